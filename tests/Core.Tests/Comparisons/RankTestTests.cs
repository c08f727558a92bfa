using System.Text.Json;
using System.Text.Json.Nodes;
using ChaosOpt.Comparisons;
using ChaosOpt.Comparisons.RankTests;

namespace ChaosOpt.Tests.Comparisons;

/// <summary>The expected values are in reference.json, which reference.py computes with SciPy.</summary>
public sealed class RankTestTests
{
    private static readonly JsonNode Reference =
        JsonNode.Parse(typeof(RankTestTests).Assembly.GetManifestResourceStream("reference.json")!)!;

    [Fact]
    public void The_rank_sum_test_agrees_with_SciPy() => ForCases("rankSum", each =>
    {
        var test = new RankSumTest(Numbers(each["a"]), Numbers(each["b"]));

        AssertClose(each["p"], test.P());
        Assert.Equal((double)each["chanceLower"]!, test.ChanceLower, 1e-12);
        Assert.Equal((bool)each["exact"]!, test.IsExact);
    });

    [Fact]
    public void The_signed_rank_test_agrees_with_SciPy() => ForCases("signedRank", each =>
    {
        var test = SignedRankTest.Of(Numbers(each["differences"]));

        AssertClose(each["p"], test.P);
        Assert.Equal((bool)each["exact"]!, test.IsExact);
    });

    [Fact]
    public void Friedmans_test_agrees_with_SciPy() => ForCases("friedman", each =>
    {
        FriedmanTest test = FriedmanTest.Of([.. each["blocks"]!.AsArray().Select(row => Ranking.Of(Numbers(row)))])!;

        AssertClose(each["statistic"], test.Statistic);
        AssertClose(each["p"], test.P);
        Assert.Equal((bool)each["exact"]!, test.Exact);
    });

    [Fact]
    public void Holms_correction_agrees_with_closed_testing() =>
        ForCases("holm", each => AssertClose(each["adjusted"], Significance.Holm(Numbers(each["p"]))));

    [Fact]
    public void A_whole_experiment_agrees_with_SciPy()
    {
        JsonNode expected = Reference["experiment"]!;
        var comparison = Comparison.Of("test", [..
            from problem in expected["errors"].Deserialize<double[][][][]>()!.Index()
            from dimension in problem.Item.Index()
            from algorithm in dimension.Item.Index()
            from error in algorithm.Item
            select SampleRuns.Run($"a{algorithm.Index}", error, $"f{problem.Index}") with
            {
                Dimension = dimension.Index + 2,
            }]);

        foreach ((int i, AlgorithmSummary summary) in comparison.Problems[0].Algorithms.Index())
        {
            double[] five = Numbers(expected["quartiles"]![i]);
            Assert.Equal(new Quartiles(five[0], five[1], five[2], five[3], five[4]), summary.Quartiles);
        }

        Standings overall = comparison.Overall;
        AssertClose(expected["adjustedWithin"], comparison.Problems.SelectMany(p => p.Pairs, (_, p) => p.AdjustedP));
        AssertClose(expected["meanRanks"], overall.Algorithms.Select(each => each.MeanRank));
        AssertClose(expected["friedmanP"], overall.Friedman!.P);
        AssertClose(expected["winChances"], overall.Pairs.Select(pair => pair.WinChance));
        AssertClose(expected["adjustedOver"], overall.Pairs.Select(pair => pair.AdjustedP));
    }

    [Fact]
    public void The_exact_rank_sum_test_counts_every_split() => Seeded.ForSeeds(200, random =>
    {
        int total = random.Next(2, 11), first = random.Next(1, total), levels = random.Next(1, 12);
        double[] values = [.. Enumerable.Range(0, total).Select(_ => (double)random.Next(levels))];
        int[] leads = [.. Enumerable.Range(0, 1 << total).Where(set => int.PopCount(set) == first).Select(Lead)];

        double expected = leads.Count(lead => lead >= leads[0]) / (double)leads.Length;
        Assert.Equal(expected, new RankSumTest(values[..first], values[first..]).P(), 1e-12);

        int Lead(int set) => Math.Abs((
            from i in Enumerable.Range(0, total)
            from j in Enumerable.Range(0, total)
            where ((set >> i) & 1) > ((set >> j) & 1)
            select Math.Sign(values[i] - values[j])).Sum());
    });

    [Theory]
    [InlineData(1, 4, 6)]
    [InlineData(15, 6, 10)]
    public void The_sizes_needed_are_the_least_that_can_be_significant(int tests, int runs, int problems)
    {
        Assert.Equal((runs, problems), (RankSumTest.SizeNeeded(tests), SignedRankTest.SizeNeeded(tests)));
        Assert.InRange(Significance.Level / tests, Apart(runs), Apart(runs - 1));
        Assert.InRange(Significance.Level / tests, OneSided(problems), OneSided(problems - 1));

        static double Apart(int size) => new RankSumTest(new double[size], [.. Enumerable.Repeat(1.0, size)]).P();
        static double OneSided(int size) => SignedRankTest.Of(Enumerable.Repeat(1.0, size)).P;
    }

    private static double[] Numbers(JsonNode? list) => list.Deserialize<double[]>()!;

    private static void ForCases(string name, Action<JsonNode> check)
    {
        Assert.NotEmpty(Reference[name]!.AsArray());
        Assert.All(Reference[name]!.AsArray(), each => check(each!));
    }

    private static void AssertClose(JsonNode? expected, double actual) =>
        Assert.Equal((double)expected!, actual, 1e-9 * (double)expected!);

    private static void AssertClose(JsonNode? expected, IEnumerable<double> actual) =>
        Assert.Equal(Numbers(expected), actual, (a, b) => Math.Abs(a - b) <= 1e-9 * a);
}
