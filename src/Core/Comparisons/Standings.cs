using ChaosOpt.Comparisons.RankTests;

namespace ChaosOpt.Comparisons;

/// <summary>
/// The algorithms over several problems: those of one dimension, or all. Only problems on which every algorithm has
/// run are counted, so that all face the same ones.
/// </summary>
internal sealed record Standings
{
    /// <summary>Null where it covers all dimensions.</summary>
    public required int? Dimension { get; init; }

    /// <summary>
    /// How many problems the ranks and tests rest on. A function in several dimensions is one, since how an algorithm
    /// does in one dimension tells much about the next.
    /// </summary>
    public required int Problems { get; init; }

    /// <summary>In the comparison's order; empty where no problem is counted.</summary>
    public required IReadOnlyList<AlgorithmStanding> Algorithms { get; init; }

    /// <summary>Null with one algorithm or one problem.</summary>
    public required FriedmanTest? Friedman { get; init; }

    /// <summary>
    /// Signed-rank tests of each problem's <see cref="PairTest.WinChance"/> against a half. Unlike errors, those have
    /// one scale on all problems; unlike ranks, they do not depend on the other algorithms. Empty with one problem.
    /// </summary>
    public required IReadOnlyList<PairTest> Pairs { get; init; }

    /// <summary>The problems on which all of so many algorithms have run, each with all its dimensions.</summary>
    public static ProblemComparison[][] Blocks(int algorithms, IEnumerable<ProblemComparison> all) =>
    [
        .. all.Where(problem => problem.Algorithms.Count == algorithms)
            .GroupBy(problem => problem.Problem, (_, same) => same.ToArray()),
    ];

    public static Standings Of(int? dimension, IReadOnlyList<string> algorithms, IEnumerable<ProblemComparison> all)
    {
        int count = algorithms.Count;
        ProblemComparison[] problems = [.. all.Where(problem => problem.Algorithms.Count == count)];
        ProblemComparison[][] blocks = Blocks(count, problems);
        Ranking[] ranks = Array.ConvertAll(blocks, block =>
            Ranking.Of(algorithms.Select((_, i) => block.Sum(problem => problem.Algorithms[i].Rank))));
        ProblemComparison[] known = [.. problems.Where(problem => problem.Measure == Measure.Error)];
        double[] budgets = TargetCurve.Budgets(known.SelectMany(problem => problem.Samples).SelectMany(runs => runs));
        return new Standings
        {
            Dimension = dimension,
            Problems = blocks.Length,
            Algorithms = blocks is [] ? [] : [.. algorithms.Select(Standing)],
            Friedman = FriedmanTest.Of(ranks),
            Pairs = blocks.Length < 2 ? [] : PairTest.Family(count, Test),
        };

        AlgorithmStanding Standing(string algorithm, int i) => new()
        {
            Algorithm = algorithm,
            MeanRank = ranks.Average(block => block.Ranks[i]),
            Runs = problems.Sum(problem => problem.Algorithms[i].Runs),
            InfeasibleRuns = problems.Sum(problem => problem.Algorithms[i].InfeasibleRuns),
            FailedRuns = problems.Sum(problem => problem.Algorithms[i].FailedRuns),
            SuccessRate = problems.Average(problem => problem.Algorithms[i].SuccessRate),
            TargetShare = problems.Average(problem => problem.Algorithms[i].TargetShare),
            TargetCurve = TargetCurve.Of(Array.ConvertAll(known, problem => problem.Samples[i]), budgets),
        };

        PairTest Test(int first, int second)
        {
            int place = PairTest.Place(count, first, second);
            double[] chances = Array.ConvertAll(blocks, block => block.Average(each => each.Pairs[place].WinChance));

            // Equal leads must tie, whichever side has them and however their means were rounded.
            var test = SignedRankTest.Of(chances.Select(chance => Math.Round(chance - 0.5, 12)));
            return new PairTest
            {
                First = algorithms[first],
                Second = algorithms[second],
                WinChance = chances.Average(),
                FirstLeads = test.Lean > 0,
                P = test.P,
                Exact = test.IsExact,
            };
        }
    }
}
