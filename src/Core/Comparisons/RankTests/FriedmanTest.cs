using ChaosOpt.Numerics;

namespace ChaosOpt.Comparisons.RankTests;

/// <summary>Friedman's test of whether some columns rank better than others, over independent blocks.</summary>
/// <param name="Statistic">The χ² statistic, corrected for ties.</param>
/// <param name="DegreesOfFreedom">One less than the columns.</param>
/// <param name="P">The chance of a statistic as large, if the columns were alike.</param>
/// <param name="Exact">Whether every order within the blocks was counted.</param>
internal sealed record FriedmanTest(double Statistic, int DegreesOfFreedom, double P, bool Exact)
{
    private const double MostOrders = 1e6;

    /// <summary>Null where there are fewer than two blocks or columns.</summary>
    public static FriedmanTest? Of(IReadOnlyList<Ranking> blocks)
    {
        if (blocks is not [{ Ranks.Length: >= 2 and int columns }, _, ..])
        {
            return null;
        }

        // A block that is all ties changes neither the statistic nor its distribution.
        double[][] centred = [.. blocks.Where(block => block.Ties.Length > 1)
            .Select(block => Array.ConvertAll(block.Ranks, rank => rank - ((columns + 1) / 2.0)))];
        int degrees = columns - 1;
        double spread = Squares([.. Enumerable.Range(0, columns).Select(i => centred.Sum(block => block[i]))]);
        double statistic = spread == 0 ? 0 : degrees * spread / centred.Sum(Squares);
        if (spread == 0 || centred.Length == 1)
        {
            return new FriedmanTest(statistic, degrees, 1, Exact: true);
        }

        double factorial = Enumerable.Range(1, columns).Aggregate(1.0, (product, k) => product * k);
        double orders = PortableMath.Pow(factorial, centred.Length - 1);
        double p = orders <= MostOrders
            ? CountAsLarge(centred, 1, 0, [.. centred[0]], spread) / orders
            : Significance.ChiSquareTail(statistic, degrees);
        return new FriedmanTest(statistic, degrees, p, orders <= MostOrders);
    }

    private static double Squares(double[] values) => values.Sum(value => value * value);

    /// <summary>Tries every order of the ranks from this place on. All are halves, so the sums are exact.</summary>
    private static int CountAsLarge(double[][] blocks, int block, int column, double[] sums, double spread)
    {
        if (column == sums.Length)
        {
            return block + 1 < blocks.Length ? CountAsLarge(blocks, block + 1, 0, sums, spread)
                : Squares(sums) >= spread ? 1
                : 0;
        }

        double[] ranks = blocks[block];
        int count = 0;
        for (int other = column; other < ranks.Length; other++)
        {
            (ranks[column], ranks[other]) = (ranks[other], ranks[column]);
            sums[column] += ranks[column];
            count += CountAsLarge(blocks, block, column + 1, sums, spread);
            sums[column] -= ranks[column];
            (ranks[column], ranks[other]) = (ranks[other], ranks[column]);
        }

        return count;
    }
}
