using System.Text.Json.Serialization;
using ChaosOpt.Comparisons.RankTests;

namespace ChaosOpt.Comparisons;

/// <summary>What a problem's runs are compared by.</summary>
internal enum Measure
{
    /// <summary>The distance to the known optimum.</summary>
    Error,

    /// <summary>The objective's value.</summary>
    Value,
}

/// <summary>The algorithms on one problem in one dimension, over its instances and seeds.</summary>
internal sealed record ProblemComparison
{
    public required string Problem { get; init; }

    public required int Dimension { get; init; }

    public required Goal Goal { get; init; }

    public required Measure Measure { get; init; }

    /// <summary>Those that have runs on it, in the comparison's order.</summary>
    public required IReadOnlyList<AlgorithmSummary> Algorithms { get; init; }

    /// <summary>Rank-sum tests: two algorithms' runs with one seed have too little in common to be paired.</summary>
    public required IReadOnlyList<PairTest> Pairs { get; init; }

    /// <summary>The runs of each of <see cref="Algorithms"/>.</summary>
    [JsonIgnore]
    public IReadOnlyList<RunRecord[]> Samples { get; private init; } = [];

    /// <param name="samples">The runs of each algorithm that has any.</param>
    public static ProblemComparison Of(RunRecord[][] samples)
    {
        RunRecord[] runs = [.. samples.SelectMany(sample => sample)];
        Measure measure = runs.All(run => run.Optimum is not null) ? Measure.Error : Measure.Value;
        double[] pooled = Ranking.Of(RunOrder.Levels(runs, measure)).Ranks;
        double[][] ranks = new double[samples.Length][];
        for (int i = 0, start = 0; i < samples.Length; start += samples[i++].Length)
        {
            ranks[i] = pooled[start..(start + samples[i].Length)];
        }

        double[] places = Ranking.Of(ranks.Select(each => each.Average())).Ranks;
        return new ProblemComparison
        {
            Problem = runs[0].Problem,
            Dimension = runs[0].Dimension,
            Goal = runs[0].Goal,
            Measure = measure,
            Algorithms = [.. samples.Zip(places, (sample, place) => AlgorithmSummary.Of(sample, place, measure))],
            Pairs = PairTest.Family(samples.Length, Test),
            Samples = samples,
        };

        PairTest Test(int first, int second)
        {
            var test = new RankSumTest(ranks[first], ranks[second]);
            return new PairTest
            {
                First = samples[first][0].Algorithm,
                Second = samples[second][0].Algorithm,
                WinChance = test.ChanceLower,
                FirstLeads = test.ChanceLower > 0.5,
                P = test.P(),
                Exact = test.IsExact,
            };
        }
    }
}
