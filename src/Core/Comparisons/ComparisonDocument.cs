using System.Text.Json.Serialization;
using ChaosOpt.Comparisons.RankTests;
using ChaosOpt.Experiments;

namespace ChaosOpt.Comparisons;

/// <summary>The keys of an experiment's result in JSON whose size does not grow with the experiment.</summary>
internal class ComparisonSummary(ExperimentResult result)
{
    /// <summary>It rises only when a name goes or changes its meaning.</summary>
    public int Format { get; } = 1;

    public string Id => result.Id;

    public string Name => result.Name;

    public StudyStatus Status => result.Status;

    public int PlannedRuns => result.PlannedRuns;

    public IReadOnlyList<string> Algorithms => Comparison.Algorithms;

    public double SignificanceLevel { get; } = Significance.Level;

    public IReadOnlyList<double> Targets { get; } = ErrorTargets.All;

    public IReadOnlyList<string> Findings => result.Findings;

    public IReadOnlyList<string> Caveats => result.Caveats;

    public Standings Overall => Comparison.Overall;

    protected Comparison Comparison => result.Comparison;
}

/// <summary>All the keys of an experiment's result in JSON.</summary>
internal sealed class ComparisonDocument(ExperimentResult result) : ComparisonSummary(result)
{
    [JsonPropertyOrder(1)]
    public IReadOnlyList<Standings> Dimensions => Comparison.Dimensions;

    [JsonPropertyOrder(1)]
    public IReadOnlyList<ProblemComparison> Problems => Comparison.Problems;

    [JsonPropertyOrder(1)]
    public IEnumerable<ComparedRun> Runs => Comparison.Runs.Select(run => new ComparedRun(run));
}

/// <summary>The keys of a run there, which are not those that are stored.</summary>
internal sealed class ComparedRun(RunRecord run)
{
    public string Algorithm => run.Algorithm;

    public string Problem => run.Problem;

    public int Dimension => run.Dimension;

    public long? Instance => run.Instance;

    public long Seed => run.Seed;

    public Goal Goal => run.Goal;

    public double? Optimum => run.Optimum;

    public double? Target => run.Target;

    public double? Value => run.Value;

    public double? Error => run.Error;

    public bool Feasible => run.Feasible;

    public double Violation => run.Violation;

    public long Evaluations => run.Evaluations;

    public long FailedEvaluations => run.FailedEvaluations;

    public long? Budget => run.Budget;

    public long? EvaluationsToSuccess => run.EvaluationsToSuccess;

    public IReadOnlyList<long> EvaluationsToTargets => run.EvaluationsToTargets;

    public double ElapsedSeconds => run.ElapsedSeconds;

    public string? Message => run.Message;
}
