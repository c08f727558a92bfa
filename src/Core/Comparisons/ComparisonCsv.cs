using System.Globalization;
using System.Text;
using ChaosOpt.Experiments;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Comparisons;

/// <summary>Writes a comparison as tables for a spreadsheet. Columns have the names that the JSON has.</summary>
internal static class ComparisonCsv
{
    private const double Targets = ErrorTargets.Count;

    private static readonly (string Suffix, Func<Comparison, IEnumerable<string>> Lines)[] Tables =
        [("", Runs), ("-problems", Problems), ("-algorithms", Algorithms), ("-pairs", Pairs)];

    /// <summary>
    /// Writes a row for each run to the path, and the summaries beside it: for <c>out.csv</c>, to
    /// <c>out-problems.csv</c>, <c>out-algorithms.csv</c> and <c>out-pairs.csv</c>.
    /// </summary>
    /// <returns>The paths that were written.</returns>
    /// <exception cref="IOException">A file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">A file may not be written.</exception>
    public static IReadOnlyList<string> Save(Comparison comparison, string path)
    {
        string[] paths = Paths(path);

        // Excel needs the mark to read other letters than ASCII's, and some scripts trip over it.
        bool marked = comparison.Runs.Any(run =>
            !(Ascii.IsValid(run.Algorithm) && Ascii.IsValid(run.Problem) && Ascii.IsValid(run.Message)));
        for (int i = 0; i < paths.Length; i++)
        {
            File.WriteAllLines(paths[i], Tables[i].Lines(comparison), new UTF8Encoding(marked));
        }

        return paths;
    }

    /// <summary>The files that <see cref="Save"/> writes.</summary>
    public static string[] Paths(string path)
    {
        string extension = Path.GetExtension(path);
        return Array.ConvertAll(Tables, table => path[..^extension.Length] + table.Suffix + extension);
    }

    private static IEnumerable<string> Runs(Comparison comparison) => Table(
        comparison.Runs,
        ("algorithm", run => run.Algorithm),
        ("problem", run => run.Problem),
        ("dimension", run => run.Dimension),
        ("instance", run => run.Instance),
        ("seed", run => run.Seed),
        ("goal", run => run.Goal),
        ("optimum", run => run.Optimum),
        ("target", run => run.Target),
        ("value", run => run.Value),
        ("error", run => run.Error),
        ("feasible", run => run.Feasible),
        ("violation", run => run.Value is null ? null : run.Violation),
        ("evaluations", run => run.Evaluations),
        ("failedEvaluations", run => run.FailedEvaluations),
        ("budget", run => run.Budget),
        ("evaluationsToSuccess", run => run.EvaluationsToSuccess),
        ("targetShare", run => run.Optimum is null ? null : run.EvaluationsToTargets.Count / Targets),
        ("elapsedSeconds", run => run.ElapsedSeconds),
        ("message", run => run.Message));

    private static IEnumerable<string> Problems(Comparison comparison) => Table(
        comparison.Problems.SelectMany(problem => problem.Algorithms, (problem, summary) => (problem, summary)),
        ("problem", row => row.problem.Problem),
        ("dimension", row => row.problem.Dimension),
        ("algorithm", row => row.summary.Algorithm),
        ("rank", row => row.summary.Rank),
        ("runs", row => row.summary.Runs),
        ("infeasibleRuns", row => row.summary.InfeasibleRuns),
        ("failedRuns", row => row.summary.FailedRuns),
        ("successes", row => row.summary.Successes),
        ("successRate", row => row.summary.SuccessRate),
        ("expectedRunningTime", row => row.summary.ExpectedRunningTime),
        ("targetShare", row => row.summary.TargetShare),
        ("goal", row => row.problem.Goal),
        ("measure", row => row.problem.Measure),
        ("best", row => row.summary.Quartiles.Best),
        ("betterQuartile", row => row.summary.Quartiles.BetterQuartile),
        ("median", row => row.summary.Quartiles.Median),
        ("worseQuartile", row => row.summary.Quartiles.WorseQuartile),
        ("worst", row => row.summary.Quartiles.Worst));

    private static IEnumerable<string> Algorithms(Comparison comparison) => Table(
        AllStandings(comparison).SelectMany(all => all.Algorithms, (all, one) => (All: all, One: one)),
        [
            ("dimension", row => row.All.Dimension),
            ("algorithm", row => row.One.Algorithm),
            ("problems", row => row.All.Problems),
            ("meanRank", row => row.One.MeanRank),
            ("friedmanP", row => row.All.Friedman?.P),
            ("runs", row => row.One.Runs),
            ("infeasibleRuns", row => row.One.InfeasibleRuns),
            ("failedRuns", row => row.One.FailedRuns),
            ("successRate", row => row.One.SuccessRate),
            ("targetShare", row => row.One.TargetShare),
            .. TargetCurve.Milestones.Select(Milestone),
        ]);

    private static (string, Func<(Standings All, AlgorithmStanding One), object?>) Milestone(int budget) =>
        (Invariant($"targetShareAt{budget}D"), row => row.One.TargetShareAt(budget));

    private static IEnumerable<string> Pairs(Comparison comparison) => Table(
        AllStandings(comparison)
            .SelectMany(all => all.Pairs, (all, pair) => (Problem: (string?)null, all.Dimension, pair))
            .Concat(comparison.Problems.SelectMany(
                one => one.Pairs,
                (one, pair) => (Problem: (string?)one.Problem, Dimension: (int?)one.Dimension, pair))),
        ("test", row => row.Problem is null ? "signed-rank" : "rank-sum"),
        ("problem", row => row.Problem),
        ("dimension", row => row.Dimension),
        ("first", row => row.pair.First),
        ("second", row => row.pair.Second),
        ("winChance", row => row.pair.WinChance),
        ("p", row => row.pair.P),
        ("adjustedP", row => row.pair.AdjustedP),
        ("exact", row => row.pair.Exact),
        ("better", row => row.pair.Better));

    private static IEnumerable<Standings> AllStandings(Comparison comparison) =>
        comparison.Dimensions.Prepend(comparison.Overall);

    private static IEnumerable<string> Table<T>(
        IEnumerable<T> rows, params (string Name, Func<T, object?> Of)[] columns) => rows
        .Select(row => string.Join(',', columns.Select(column => Cell(column.Of(row)))))
        .Prepend(string.Join(',', columns.Select(column => column.Name)));

    private static string? Cell(object? value) => value switch
    {
        string text => CsvCell.Of(text),
        bool or Enum => value.ToString()!.ToLowerInvariant(),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
