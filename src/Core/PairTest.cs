using ChaosOpt.Comparisons.RankTests;

namespace ChaosOpt;

/// <summary>A two-sided rank test of two algorithms: over the runs of a problem, or over problems.</summary>
public sealed record PairTest
{
    /// <summary>One algorithm's label.</summary>
    public required string First { get; init; }

    /// <summary>The other's.</summary>
    public required string Second { get; init; }

    /// <summary>The chance that a run of the first beats one of the second; a tie counts half.</summary>
    public required double WinChance { get; init; }

    /// <summary>The p-value of this test alone.</summary>
    public required double P { get; init; }

    /// <summary>With Holm's correction for all the pairs that were tested with it.</summary>
    public double AdjustedP { get; init; }

    /// <summary>Whether the p-value is counted, rather than approximated.</summary>
    public required bool Exact { get; init; }

    /// <summary>The algorithm that is significantly better; null where neither is.</summary>
    public string? Better => AdjustedP > Significance.Level ? null : FirstLeads ? First : Second;

    internal string? Worse => Better is null ? null : FirstLeads ? Second : First;

    /// <summary>The side to which the test's own statistic leans.</summary>
    internal bool FirstLeads { get; init; }

    /// <summary>Tests every pair of so many algorithms, always in one order, and corrects for their number.</summary>
    internal static PairTest[] Family(int algorithms, Func<int, int, PairTest> test)
    {
        PairTest[] pairs = [.. Enumerable.Range(0, algorithms)
            .SelectMany(first => Enumerable.Range(first + 1, algorithms - first - 1), test)];
        double[] adjusted = Significance.Holm(Array.ConvertAll(pairs, pair => pair.P));
        return [.. pairs.Zip(adjusted, (pair, p) => pair with { AdjustedP = p })];
    }

    /// <summary>Where a pair stands in its <see cref="Family"/>.</summary>
    internal static int Place(int algorithms, int first, int second) =>
        (first * ((2 * algorithms) - first - 1) / 2) + second - first - 1;
}
