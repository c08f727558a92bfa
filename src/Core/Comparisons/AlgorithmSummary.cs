using ChaosOpt.Experiments;

namespace ChaosOpt.Comparisons;

/// <summary>How one algorithm did on one problem.</summary>
internal sealed record AlgorithmSummary
{
    public required string Algorithm { get; init; }

    /// <summary>Its place among the algorithms, from 1, by the mean rank of its runs among all the problem's.</summary>
    public required double Rank { get; init; }

    public required int Runs { get; init; }

    public required int InfeasibleRuns { get; init; }

    /// <summary>The runs with no valid point.</summary>
    public required int FailedRuns { get; init; }

    /// <summary>Null where the problem has neither an optimum nor a target.</summary>
    public required int? Successes { get; init; }

    public double? SuccessRate => (double?)Successes / Runs;

    /// <summary>
    /// The evaluations of all runs, each up to its success, for each success: what restarting until one succeeds would
    /// cost. Null where none did.
    /// </summary>
    public required double? ExpectedRunningTime { get; init; }

    /// <summary>The share of the targets that its runs reached; null where the optimum is unknown.</summary>
    public required double? TargetShare { get; init; }

    /// <summary>Of the problem's <see cref="Measure"/>.</summary>
    public required Quartiles Quartiles { get; init; }

    public static AlgorithmSummary Of(RunRecord[] runs, double rank, Measure measure)
    {
        int successes = runs.Count(run => run.EvaluationsToSuccess is not null);
        double spent = runs.Sum(run => (double)(run.EvaluationsToSuccess ?? run.Evaluations));
        return new AlgorithmSummary
        {
            Algorithm = runs[0].Algorithm,
            Rank = rank,
            Runs = runs.Length,
            InfeasibleRuns = runs.Count(run => run is { Value: not null, Feasible: false }),
            FailedRuns = runs.Count(run => run.Value is null),
            Successes = runs.Any(run => (run.Target ?? run.Optimum) is not null) ? successes : null,
            ExpectedRunningTime = successes == 0 ? null : spent / successes,
            TargetShare = measure == Measure.Error
                ? runs.Average(run => run.EvaluationsToTargets.Count) / ErrorTargets.Count
                : null,
            Quartiles = measure == Measure.Error
                ? Quartiles.Of(Array.ConvertAll(runs, run => run.Error), Goal.Minimize)
                : Quartiles.Of(Array.ConvertAll(runs, run => run.Feasible ? run.Value : null), runs[0].Goal),
        };
    }
}
