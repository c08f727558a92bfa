using System.Numerics;
using System.Runtime.CompilerServices;

namespace ChaosOpt.Numerics;

/// <summary>
/// A long sum that has the same bits at any vector width, and an error that does not grow with its length: short
/// blocks are summed in eight fixed lanes, and their sums are added with compensation.
/// </summary>
internal struct OrderedSum
{
    private double sum;
    private double lost;

    public readonly double Total => double.IsFinite(sum) ? sum + lost : sum;

    /// <summary>The sum of products of two blocks whose length is a multiple of eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(Span<double> a, Span<double> b)
    {
        Span<Vector<double>> left = Lanes.Of(a), right = Lanes.Of(b);
        Eight lanes = default;
        Span<Vector<double>> parts = Lanes.Of(lanes);
        for (int part = 0; part < parts.Length; part++)
        {
            Vector<double> total = Vector<double>.Zero;
            for (int v = part; v < left.Length; v += parts.Length)
            {
                total += left[v] * right[v];
            }

            parts[part] = total;
        }

        return (lanes[0] + lanes[4] + (lanes[2] + lanes[6])) + (lanes[1] + lanes[5] + (lanes[3] + lanes[7]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double term)
    {
        // Knuth's two-sum gives the addition's rounding error exactly.
        double next = sum + term;
        double taken = next - sum;
        lost += (sum - (next - taken)) + (term - taken);
        sum = next;
    }

    [InlineArray(LaneMatrix.Padding)]
    private struct Eight
    {
        private double first;
    }
}
