using ChaosOpt.Numerics;

namespace ChaosOpt.Comparisons.RankTests;

/// <summary>Wilcoxon's two-sided test of whether differences lean to one side of 0. Zeros are left out.</summary>
/// <param name="Lean">The ranks of the positive differences less those of the negative ones.</param>
/// <param name="P">The chance of a lean as large, if each sign were a coin's toss.</param>
/// <param name="IsExact">Whether every choice of signs was counted.</param>
internal readonly record struct SignedRankTest(double Lean, double P, bool IsExact)
{
    private const int LargestExact = 100;

    /// <summary>The fewest differences with which one of so many tests can be significant.</summary>
    public static int SizeNeeded(int tests) => (int)Math.Ceiling(PortableMath.Log2(2.0 * tests / Significance.Level));

    public static SignedRankTest Of(IEnumerable<double> differences)
    {
        double[] kept = [.. differences.Where(difference => difference != 0)];
        double[] ranks = Ranking.Of(kept.Select(Math.Abs)).Ranks;
        double lean = ranks.Zip(kept, Math.CopySign).Sum();
        if (kept.Length <= LargestExact)
        {
            return new SignedRankTest(lean, ExactP(ranks, lean), IsExact: true);
        }

        // One sign moves the lean by twice its rank, so the least rank is half a step, with ties or without.
        double p = Significance.NormalTails(Math.Abs(lean) - ranks.Min(), ranks.Sum(rank => rank * rank));
        return new SignedRankTest(lean, p, IsExact: false);
    }

    private static double ExactP(double[] ranks, double lean)
    {
        // The ways to each sum of doubled ranks, up to that of the lighter side.
        double[] ways = new double[(int)(ranks.Sum() - Math.Abs(lean)) + 1];
        ways[0] = 1;
        foreach (int step in ranks.Select(rank => (int)(2 * rank)))
        {
            for (int sum = ways.Length - 1; sum >= step; sum--)
            {
                ways[sum] += ways[sum - step];
            }
        }

        return Math.Min(1, Math.ScaleB(ways.Sum(), 1 - ranks.Length));
    }
}
