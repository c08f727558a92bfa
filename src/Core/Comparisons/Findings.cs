using ChaosOpt.Comparisons.RankTests;
using ChaosOpt.Experiments;
using ChaosOpt.Text;
using static System.FormattableString;
using static ChaosOpt.Comparisons.Outlook;

namespace ChaosOpt.Comparisons;

/// <summary>A comparison in sentences, which claim no more than its tests bear.</summary>
internal static class Findings
{
    private const int MostNames = 6;
    private const int MostEffects = 12;

    /// <summary>What the whole comparison shows.</summary>
    public static IReadOnlyList<string> Of(Comparison comparison) => comparison switch
    {
        { Runs: [] } => ["No run has finished."],
        { Algorithms: [_] } => ["There is one algorithm, so nothing is ranked or tested."],
        { Overall.Problems: 0 } => ["No problem has runs of every algorithm, so there is no overall ranking."],
        { Problems: [var only] } => [Of(only)],
        { Overall.Problems: 1 } => WithOutlook(
            ["One problem allows no test over problems. The runs are tested in each dimension on its own."],
            comparison),
        _ => [.. WithOutlook(Of(comparison.Overall), comparison), .. Of(OptionEffect.Of(comparison))],
    };

    /// <summary>What the tests over problems show; nothing where there are none.</summary>
    public static IReadOnlyList<string> Of(Standings standings)
    {
        if (standings is not { Friedman: { } test, Problems: var problems, Pairs: var pairs })
        {
            return [];
        }

        int needed = SignedRankTest.SizeNeeded(pairs.Count);
        string verdict = test.P <= Significance.Level ? "differ significantly" : "do not differ significantly";
        return
        [
            Invariant($"Over {problems:N0} problems the ranks {verdict} (Friedman's test, {P(test.P)})."),
            problems < needed
                ? Invariant($"A test of a pair over problems needs {needed} or more of them to show a difference.")
                : Lead([.. standings.Algorithms.Select(each => (each.Algorithm, each.MeanRank))], pairs),
        ];
    }

    /// <summary>What the tests on a problem with two or more algorithms show.</summary>
    public static string Of(ProblemComparison problem) => HasTooFewRuns(problem)
        ? Invariant($"Too few runs to show a difference: each algorithm needs {RunsNeeded(problem)} or more. ")
            + Outlook.Of(problem)
        : Lead([.. problem.Algorithms.Select(each => (each.Algorithm, each.Rank))], problem.Pairs);

    /// <summary>What a reader must know before trusting the figures.</summary>
    public static IEnumerable<string> Caveats(Comparison comparison)
    {
        (IReadOnlyList<RunRecord> runs, IReadOnlyList<ProblemComparison> problems) =
            (comparison.Runs, comparison.Problems);
        string cause = runs.FirstOrDefault(run => run.Message is not null) is { } failed
            ? $" {Wording.Quote(failed.Algorithm)} on {Wording.Quote(failed.Problem)}: {failed.Message}"
            : "";
        (int Count, string What)[] ofRuns =
        [
            (runs.Count(run => run.Value is null), $"failed or found no valid point. Such runs rank last.{cause}"),
            (runs.Count(run => run is { Value: not null, Feasible: false }),
                "found no feasible point. Such runs rank after the feasible ones."),
        ];
        (int Count, string What)[] ofProblems =
        [
            (problems.Count(problem => problem.Algorithms.Count < comparison.Algorithms.Count),
                "some algorithm has no runs, so they are left out of the figures over problems."),
            (problems.Count(problem => problem.Algorithms.DistinctBy(each => each.Runs).Skip(1).Any()),
                "the algorithms have different numbers of runs."),
            (problems.Count(problem => problem.Samples.SelectMany(each => each).Select(run => run.Budget)
                .OfType<long>().Distinct().Skip(1).Any()), "the runs had different budgets."),
            (problems.Count(problem => problem.Measure == Measure.Value),
                "the optimum is unknown, so values are compared and there is no share of targets."),
            (problems.Count(problem => problem.Samples.Any(sample => sample.Any(StoppedShort))),
                "runs stopped at the problem's own target, which lowers their share of the 51 targets."),
            (problems.Count(problem => problem.Samples.Any(sample => sample.Any(BeatOptimum))),
                "a run beat the stated optimum, which is therefore not the best value."),
            (problems.Count > 1 ? problems.Count(HasTooFewRuns) : 0,
                "there are too few runs to show a difference: each algorithm needs "
                + Invariant($"{problems.Where(HasTooFewRuns).Max(problem => (int?)RunsNeeded(problem))} or more.")),
        ];
        return ofRuns.Where(each => each.Count > 0)
            .Select(each => Invariant($"{each.Count:N0} of {runs.Count:N0} runs {each.What}"))
            .Concat(ofProblems.Where(each => each.Count > 0).Select(each => $"On {Some(each.Count)} {each.What}"));

        string Some(int count) => problems.Count == 1 ? "this problem"
            : count == problems.Count ? "every problem"
            : Invariant($"{count:N0} of {problems.Count:N0} problems");
    }

    /// <summary>A p-value as one word, to two digits or, where those would hide its side of the level, four.</summary>
    private static string P(double p) => p < 0.001 ? "p<0.001"
        : Math.Abs(p - Significance.Level) < 0.001 ? Invariant($"p={p:g4}")
        : Invariant($"p={p:g2}");

    private static bool StoppedShort(RunRecord run) =>
        run is { Target: not null, EvaluationsToSuccess: not null, Error: > ErrorTargets.Precision }
        && run.Evaluations < (run.Budget ?? long.MaxValue);

    /// <summary>By more than the rounding of an optimum that was given to seven digits.</summary>
    private static bool BeatOptimum(RunRecord run) =>
        -run.Error > Math.Max(ErrorTargets.Precision, 1e-6 * Math.Abs(run.Optimum ?? 0));

    private static string[] WithOutlook(IReadOnlyList<string> findings, Comparison comparison) =>
        [.. findings.SkipLast(1), $"{findings[^1]} {Outlook.Of(comparison)}".TrimEnd()];

    /// <summary>Whether each option that was varied matters. Of many, the clearest are told.</summary>
    private static IEnumerable<string> Of(OptionEffect[] effects) =>
        from effect in effects.Intersect(effects.OrderBy(each => each.P).Take(MostEffects))
        let subject = $"For {Wording.Quote(effect.Algorithm)}, the choice of {effect.Option}"
        select effect.P <= Significance.Level
            ? $"{subject} matters ({P(effect.P)}): {Wording.Quote(effect.Values[0])} ranks first, and "
                + $"{Wording.Quote(effect.Values[^1])} last."
            : $"{subject} makes no significant difference ({P(effect.P)}).";

    /// <summary>Who ranks first, and whom it is shown to beat.</summary>
    private static string Lead((string Name, double Rank)[] algorithms, IReadOnlyList<PairTest> pairs)
    {
        if (pairs.All(pair => pair.Better is null))
        {
            return "No single pair differs significantly, which does not show that they are equally good.";
        }

        (string leader, double rank) = algorithms.MinBy(each => each.Rank);
        string opening = Wording.Quote(leader)
            + (algorithms.Count(each => each.Rank == rank) > 1 ? " shares the first rank" : " ranks first");
        PairTest[] won = [.. pairs.Where(pair => pair.Better == leader)];
        if (won is [])
        {
            return $"{opening}, but is not significantly better than any other.";
        }

        string[] beaten = [.. won.Select(pair => pair.Worse!)];
        string[] rest = [.. algorithms.Select(each => each.Name).Except([leader, .. beaten])];
        double highest = won.Max(pair => pair.AdjustedP);
        string p = won.Length > 1 && highest >= 0.001 ? $"largest {P(highest)}" : P(highest);
        string whom = rest is [] && won.Length > 1 ? "every other" : Names(beaten, "and");
        return $"{opening}, and is significantly better than {whom} ({p})."
            + (rest is [] ? "" : $" It has no significant lead over {Names(rest, "or")}.");
    }

    private static string Names(string[] names, string conjunction) =>
        names.Length <= MostNames ? Wording.List(names, conjunction) : Invariant($"{names.Length:N0} of the others");
}
