using System.Buffers;
using System.Numerics;

namespace ChaosOpt.Comparisons.RankTests;

/// <summary>Mann and Whitney's two-sided test of whether one sample tends to be lower than another.</summary>
internal sealed class RankSumTest
{
    /// <summary>The largest product of the samples' sizes for which every split of the values is counted.</summary>
    private const int LargestExact = 400;

    private readonly int first;
    private readonly int second;
    private readonly Ranking ranking;

    /// <summary>U less its mean: a multiple of a half, and negative where the first sample is lower.</summary>
    private readonly double shift;

    public RankSumTest(IReadOnlyList<double> a, IReadOnlyList<double> b)
    {
        (first, second) = (a.Count, b.Count);
        ranking = Ranking.Of(a.Concat(b));
        shift = ranking.Ranks.Take(first).Sum() - (first * (Total + 1) / 2);
    }

    /// <summary>The chance that a value of the first sample is below one of the second; a tie counts half.</summary>
    public double ChanceLower => 0.5 - (shift / Pairs);

    /// <summary>U as a normal score, allowing for ties. Negative where the first sample is lower.</summary>
    public double Score => shift == 0 ? 0 : shift / Math.Sqrt(Variance);

    public bool IsExact => Pairs <= LargestExact;

    private double Total => first + second;

    private double Pairs => (double)first * second;

    private double Variance => Pairs / 12 * (Total + 1 - (ranking.TieTerm / (Total * (Total - 1))));

    /// <summary>
    /// Half a step of U. Where most values are equal, U moves by the gap between that tie's rank and the next, and the
    /// usual half would call 4 of 25 against 0 of 25 significant (p = 0.04, where the exact one is 0.11).
    /// </summary>
    private double Continuity => 2 * ranking.Ties.Max() > Total
        ? ranking.Ties.Zip(ranking.Ties.Skip(1), (below, above) => below + above).Max() / 4.0
        : 0.5;

    /// <summary>The fewest values in each sample with which one of so many tests can be significant.</summary>
    public static int SizeNeeded(int tests) => Enumerable.Range(1, 64)
        .First(size => 2.0 * tests / Splits(size) <= Significance.Level);

    /// <summary>
    /// Noether's estimate of the values in each sample with which one of so many tests finds, four times in five, that
    /// a value of one sample is the lower with this chance.
    /// </summary>
    public static double SizeToFind(double chance, int tests)
    {
        double scores = Significance.NormalScore(Significance.Level / tests) + Significance.NormalScore(2 * 0.2);
        return Math.Max(SizeNeeded(tests), Math.Ceiling(scores * scores / (6 * (chance - 0.5) * (chance - 0.5))));
    }

    public double P() => shift == 0 ? 1
        : IsExact ? ExactP()
        : Significance.NormalTails(Math.Abs(shift) - Continuity, Variance);

    /// <summary>The ways to split values into two samples of this size.</summary>
    private static double Splits(int size) =>
        Enumerable.Range(1, size).Aggregate(1.0, (ways, k) => ways * (size + k) / k);

    private static void AddScaled(ReadOnlySpan<double> source, double factor, Span<double> sum)
    {
        int i = 0;
        for (; i <= source.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(sum[i..]) + (new Vector<double>(source[i..]) * factor)).CopyTo(sum[i..]);
        }

        for (; i < source.Length; i++)
        {
            sum[i] += source[i] * factor;
        }
    }

    /// <summary>Deals the values to the samples tie by tie, and counts the ways to each U.</summary>
    private double ExactP()
    {
        // The test is symmetric, and the table is smallest with a row for each count of the smaller sample.
        int few = Math.Min(first, second), many = Math.Max(first, second), width = (2 * few * many) + 1;
        using var table = MemoryPool<double>.Shared.Rent((few + 1) * width);
        Span<double> ways = table.Memory.Span[..((few + 1) * width)];
        ways.Clear();
        ways[0] = 1;
        int dealt = 0;
        foreach (int tie in ranking.Ties)
        {
            // Row a holds the ways to each 2U with a of the dealt values in the smaller sample. Going down, a row is
            // read before anything is added to it, and stays as it is for the case that it takes none of the tie.
            for (int a = Math.Min(dealt, few); a >= Math.Max(0, dealt - many); a--)
            {
                int b = dealt - a;
                double choices = 1;
                for (int taken = 1; taken <= Math.Min(tie, few - a); taken++)
                {
                    choices = choices * (tie - taken + 1) / taken;
                    if (b + tie - taken <= many)
                    {
                        int start = ((a + taken) * width) + (taken * ((2 * b) + tie - taken));
                        AddScaled(ways.Slice(a * width, (2 * a * b) + 1), choices, ways[start..]);
                    }
                }
            }

            dealt += tie;
        }

        double all = 0, asFar = 0;
        for (int twiceU = 0; twiceU < width; twiceU++)
        {
            double count = ways[(few * width) + twiceU];
            all += count;
            asFar += Math.Abs(twiceU - Pairs) >= Math.Abs(2 * shift) ? count : 0;
        }

        return asFar / all;
    }
}
