using ChaosOpt.Comparisons;
using static ChaosOpt.Tests.Comparisons.SampleRuns;

namespace ChaosOpt.Tests.Comparisons;

public sealed class ComparisonTests
{
    [Fact]
    public void Successes_rank_by_evaluations_then_errors_then_violations_then_failures()
    {
        double[] ranks = Ranks(
            Run("quick", 9e-9, at: 10), Run("slow", 0, at: 20), Run("near", 1), Run("rounded", 1 + 1e-14),
            Run("far", 2), Run("close", 500) with { Violation = 1 }, Run("off", 400) with { Violation = 2 },
            Run("failed", null));

        Assert.Equal([1, 2, 3.5, 3.5, 5, 6, 7, 8], ranks);
    }

    [Fact]
    public void Higher_values_are_better_where_a_problem_is_maximized()
    {
        RunRecord[] runs = [.. new double[] { 1, 2, 3, 4, 5 }.SelectMany(value => new[]
        {
            Run("low", value, optimum: null, goal: Goal.Maximize),
            Run("high", value + 10, optimum: null, goal: Goal.Maximize),
        })];

        Comparison comparison = Of(runs);

        AlgorithmSummary high = comparison.Problems[0].Algorithms[1];
        Assert.Equal(new Quartiles(15, 14, 13, 12, 11), high.Quartiles);
        Assert.Equal((1, null, null), (high.Rank, high.SuccessRate, high.TargetShare));
        Assert.Equal(
            ["'high' ranks first, and is significantly better than 'low' (p=0.0079)."], Findings.Of(comparison));
    }

    [Fact]
    public void Runs_without_a_feasible_point_stay_in_the_quartiles_as_the_worst()
    {
        Comparison comparison =
            Of(Run("a", 1), Run("a", 2), Run("a", 3), Run("a", 200) with { Violation = 1 }, Run("a", null));

        Assert.Equal(new Quartiles(1, 2, 3, null, null), comparison.Problems[0].Algorithms[0].Quartiles);
        Assert.Collection(
            Findings.Caveats(comparison),
            caveat => Assert.StartsWith("1 of 5 runs failed", caveat),
            caveat => Assert.StartsWith("1 of 5 runs found no feasible point", caveat));
    }

    [Fact]
    public void The_expected_running_time_charges_the_unsolved_runs()
    {
        IReadOnlyList<AlgorithmSummary> summaries =
            Of(Run("a", 0, at: 100), Run("a", 0, at: 300), Run("a", 1), Run("b", 1)).Problems[0].Algorithms;

        Assert.Equal(((100 + 300 + 2000) / 2, 2 / 3.0), (summaries[0].ExpectedRunningTime, summaries[0].SuccessRate));
        Assert.Equal((null, 0), (summaries[1].ExpectedRunningTime, summaries[1].SuccessRate));
    }

    [Fact]
    public void The_share_of_targets_weighs_problems_alike_and_ends_with_the_budget()
    {
        // An error of 1 reaches 11 targets. The budget is 1,000 × D.
        AlgorithmStanding standing = Of(
            Run("a", 1, "f", at: 200), Run("a", 0, "g", at: 201), Run("a", null, "g"), Run("a", 5, "h", optimum: null))
            .Overall.Algorithms[0];

        Assert.Equal(0, standing.TargetShareAt(10));
        Assert.Equal(11 / 51.0 / 2, standing.TargetShareAt(100));
        Assert.Equal(((11 / 51.0) + 0.5) / 2, standing.TargetShareAt(1000));
        Assert.Equal(standing.TargetShare, standing.TargetCurve[^1].Share);
        Assert.Null(standing.TargetShareAt(10_000));
    }

    [Fact]
    public void One_function_in_many_dimensions_is_no_evidence_about_others()
    {
        Comparison comparison = Of([.. Enumerable.Range(2, 20).SelectMany(dimension =>
            new[] { Run("a", 1) with { Dimension = dimension }, Run("b", 2) with { Dimension = dimension } })]);

        Assert.Null(comparison.Overall.Friedman);
        Assert.Empty(comparison.Overall.Pairs);
    }

    [Fact]
    public void A_problem_that_an_algorithm_lacks_is_left_out_of_the_standings()
    {
        Comparison comparison = Of(Run("a", 2), Run("b", 1), Run("a", 0, "easy"));

        Assert.Equal([(2, 0), (1, 0)], comparison.Overall.Algorithms.Select(each => (each.MeanRank, each.SuccessRate)));
        Assert.StartsWith("On 1 of 2 problems some algorithm has no runs", Findings.Caveats(comparison).First());
    }

    [Theory]
    [InlineData(0, 0, 0, "No run has finished.")]
    [InlineData(1, 9, 9, "There is one algorithm")]
    [InlineData(2, 1, 1, "Too few runs to show a difference: each algorithm needs 4 or more.")]
    [InlineData(2, 1, 2, "'a0' leads so far. 4 seeds would settle it, if it always beats 'a1'")]
    [InlineData(3, 2, 1, "'a0' leads so far. It takes at least 5 seeds to settle it on each problem.")]
    [InlineData(2, 5, 9, "needs 6 or more of them")]
    [InlineData(2, 6, 1, "'a0' ranks first, and is significantly better than 'a1' (p=0.031).")]
    [InlineData(3, 24, 1, "better than every other (p<0.001).")]
    public void The_findings_claim_what_the_size_of_the_experiment_bears(
        int algorithms, int problems, int seeds, string expected)
    {
        Comparison comparison = Of(Grid(algorithms, problems, seeds, algorithm => algorithm + 1));

        Assert.Contains(expected, Findings.Of(comparison)[^1]);
    }

    [Fact]
    public void A_narrow_lead_needs_the_seeds_of_Noether_s_formula_shared_among_the_instances()
    {
        RunRecord[] runs = [Run("a", 1), Run("a", 3), Run("b", 2), Run("b", 4)];
        RunRecord[] shifted = [.. runs.Select((run, place) => run with { Instance = place % 2 })];

        // (1.960 + 0.842)² / (6 × 0.25²) = 20.9 runs.
        Assert.Contains("'a' leads so far. About 21 seeds", Findings.Of(Comparison.Of("e", runs))[0]);
        Assert.Contains("About 11 seeds", Findings.Of(Comparison.Of("e", shifted))[0]);
    }

    [Fact]
    public void An_option_that_is_varied_is_tested_within_each_algorithm()
    {
        RunRecord[] runs = [..
            from problem in Enumerable.Range(0, 12)
            from map in new[] { "gauss", "4*z*(1 - z)", "sine" }.Index()
            from run in new[]
            {
                Run($"one map={map.Item} size=3", 10 - map.Index, $"f{problem}"),
                Run($"two map={map.Item}", 20 + ((map.Index + problem) % 3), $"f{problem}"),
            }
            select run];

        Assert.Equal(
            [
                "For 'one size=3', the choice of map matters (p<0.001): 'sine' ranks first, and 'gauss' last.",
                "For 'two', the choice of map makes no significant difference (p=1).",
            ],
            Findings.Of(Comparison.Of("e", runs)).Skip(2));
    }

    [Fact]
    public void Equal_runs_show_no_difference()
    {
        Comparison comparison = Of(Grid(3, 12, 30, _ => 1));

        Assert.Equal((0, 1), (comparison.Overall.Friedman!.Statistic, comparison.Overall.Friedman.P));
        Assert.All(AllPairs(comparison), pair => Assert.Equal((0.5, 1, null), (pair.WinChance, pair.P, pair.Better)));
        Assert.StartsWith("No single pair differs", Findings.Of(comparison)[^1]);
    }

    [Theory]
    [InlineData(8, 1000, 1000)]
    [InlineData(25, 8, 1)]
    public void Algorithms_that_are_alike_are_told_apart_once_in_twenty_at_most(int seeds, int draws, int highest)
    {
        int within = 0, over = 0, friedman = 0;
        Seeded.ForSeeds(300, random =>
        {
            // With a low ceiling most runs tie, where a careless approximation finds too much.
            Comparison comparison = Of(Grid(3, 10, seeds, _ => 200 + Math.Min(random.Next(draws), highest)));
            within += comparison.Problems.Count(problem => problem.Pairs.Any(pair => pair.Better is not null));
            over += comparison.Overall.Pairs.Any(pair => pair.Better is not null) ? 1 : 0;
            friedman += comparison.Overall.Friedman!.P <= 0.05 ? 1 : 0;
        });

        // A twentieth, and two standard errors.
        Assert.InRange(within, 1, 150 + 24);
        Assert.InRange(over, 1, 15 + 8);
        Assert.InRange(friedman, 1, 15 + 8);
    }

    [Fact]
    public void Neither_the_order_of_runs_nor_the_sign_of_the_goal_changes_a_test() => Seeded.ForSeeds(100, random =>
    {
        RunRecord[] runs = Ragged(random);
        RunRecord[] mirrored = Array.ConvertAll(runs, run => run with
        {
            Goal = run.Goal == Goal.Minimize ? Goal.Maximize : Goal.Minimize,
            Value = -run.Value,
            Optimum = -run.Optimum,
            Target = -run.Target,
        });
        random.Shuffle(mirrored);

        Assert.Equal(Outcomes(runs), Outcomes(mirrored));

        static IEnumerable<(double, string?)> Outcomes(RunRecord[] runs) =>
            AllPairs(Of(runs)).Select(pair => (Math.Round(pair.AdjustedP, 10), pair.Better)).Order();
    });

    private static Comparison Of(params RunRecord[] runs) => Comparison.Of("test", runs);

    private static double[] Ranks(params RunRecord[] runs) => [.. Of(runs).Problems[0].Algorithms.Select(a => a.Rank)];

    private static IEnumerable<PairTest> AllPairs(Comparison comparison) =>
        comparison.Problems.SelectMany(problem => problem.Pairs).Concat(comparison.Overall.Pairs);

    private static RunRecord[] Grid(int algorithms, int problems, int seeds, Func<int, double> error) => [..
        from problem in Enumerable.Range(0, problems)
        from algorithm in Enumerable.Range(0, algorithms)
        from seed in Enumerable.Range(0, seeds)
        select Run($"a{algorithm}", error(algorithm), $"f{problem}")];
}
