using System.Text.Json;
using ChaosOpt.Comparisons;
using ChaosOpt.Comparisons.RankTests;
using ChaosOpt.Experiments;
using static System.FormattableString;

namespace ChaosOpt.Views;

/// <summary>
/// All that a comparison's report draws. It leaves out the runs and each problem's p-values, which would be most of the
/// file.
/// </summary>
internal sealed record ComparisonView
{
    /// <summary>Later problems have no convergence curves, so that a browser can still open the report.</summary>
    private const int MostCurves = 10_000;

    public required string Name { get; init; }

    public required int Runs { get; init; }

    public required IReadOnlyList<string> Algorithms { get; init; }

    public required IReadOnlyList<string> Findings { get; init; }

    public required IReadOnlyList<string> Caveats { get; init; }

    public double SignificanceLevel { get; } = Significance.Level;

    /// <summary>Over all problems, and then in each dimension that has standings of its own.</summary>
    public required IReadOnlyList<StandingsView> Standings { get; init; }

    public required IReadOnlyList<ProblemView> Problems { get; init; }

    /// <param name="comparison">What the runs so far show.</param>
    /// <param name="planned">How many runs the whole experiment has.</param>
    /// <param name="withProblems">False leaves the list of problems empty.</param>
    public static ComparisonView Of(Comparison comparison, int planned, bool withProblems = true)
    {
        int runs = comparison.Runs.Count;
        string[] unfinished = runs < planned
            ? [Invariant($"The experiment is not complete: this report covers {runs:N0} of its {planned:N0} runs.")]
            : [];
        return new ComparisonView
        {
            Name = comparison.Name,
            Runs = runs,
            Algorithms = comparison.Algorithms,
            Findings = Comparisons.Findings.Of(comparison),
            Caveats = [.. unfinished, .. Comparisons.Findings.Caveats(comparison)],
            Standings =
            [
                .. comparison.TellingDimensions.Prepend(comparison.Overall)
                    .Where(standings => standings.Algorithms.Count > 0)
                    .Select(standings => StandingsView.Of(standings, comparison)),
            ],
            Problems = !withProblems ? [] : [.. comparison.Problems.Select((problem, place) =>
                ProblemView.Of(problem, withCurves: place < MostCurves / comparison.Algorithms.Count))],
        };
    }

    public string ToJson() => JsonSerializer.Serialize(this, StudyResult.JsonOptions);
}

/// <summary>The algorithms over several problems, from the best mean rank to the worst.</summary>
/// <param name="Dimension">Null where it covers all dimensions.</param>
/// <param name="Problems">How many problems it rests on.</param>
/// <param name="Findings">What its tests show.</param>
/// <param name="Algorithms">Their standings.</param>
/// <param name="Pairs">The tests over problems or, where the comparison has only one, over its runs.</param>
internal sealed record StandingsView(
    int? Dimension,
    int Problems,
    IReadOnlyList<string> Findings,
    IReadOnlyList<AlgorithmStanding> Algorithms,
    IReadOnlyList<PairTest> Pairs)
{
    public static StandingsView Of(Standings standings, Comparison comparison) => new(
        standings.Dimension,
        standings.Problems,
        Comparisons.Findings.Of(standings),
        [.. standings.Algorithms.OrderBy(each => each.MeanRank)],
        comparison.PairsOf(standings));
}

/// <summary>One problem in one dimension.</summary>
/// <param name="Problem">Its label.</param>
/// <param name="Dimension">Its dimension.</param>
/// <param name="Goal">Which end of its values is the best.</param>
/// <param name="Measure">What the quartiles are of.</param>
/// <param name="Precision">The error that counts as none; null where the problem has a target of its own.</param>
/// <param name="Finding">What its tests show; null with one algorithm.</param>
/// <param name="Algorithms">From the best rank to the worst.</param>
/// <param name="Beats">For each of those, the places among them of those that it is significantly better than.</param>
/// <param name="Curves">Of the algorithms whose runs have them; null where they are left out for their size.</param>
internal sealed record ProblemView(
    string Problem,
    int Dimension,
    Goal Goal,
    Measure Measure,
    double? Precision,
    string? Finding,
    IReadOnlyList<AlgorithmSummary> Algorithms,
    IReadOnlyList<int[]> Beats,
    IReadOnlyList<ConvergenceView>? Curves)
{
    public static ProblemView Of(ProblemComparison problem, bool withCurves)
    {
        AlgorithmSummary[] ranked = [.. problem.Algorithms.OrderBy(each => each.Rank)];
        var places = ranked.Index().ToDictionary(each => each.Item.Algorithm, each => each.Index);
        ILookup<string, int> beaten = problem.Pairs.Where(pair => pair.Better is not null)
            .ToLookup(pair => pair.Better!, pair => places[pair.Worse!]);
        return new ProblemView(
            problem.Problem,
            problem.Dimension,
            problem.Goal,
            problem.Measure,
            problem.Measure == Measure.Error && problem.Samples[0][0].Target is null ? ErrorTargets.Precision : null,
            ranked.Length > 1 ? Findings.Of(problem) : null,
            ranked,
            Array.ConvertAll(ranked, each => beaten[each.Algorithm].Order().ToArray()),
            withCurves
                ? [.. problem.Samples.Select(runs => ConvergenceView.Of(runs, problem.Measure))
                    .OfType<ConvergenceView>()]
                : null);
    }
}
