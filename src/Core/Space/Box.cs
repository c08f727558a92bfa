using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Space;

/// <summary>A part of the search space between two corners. Nobody changes its arrays.</summary>
internal sealed record Box(double[] Lower, double[] Upper)
{
    public static Box Of(int dimension, Func<int, (double Low, double High)> interval)
    {
        var box = new Box(new double[dimension], new double[dimension]);
        for (int j = 0; j < dimension; j++)
        {
            (box.Lower[j], box.Upper[j]) = interval(j);
        }

        return box;
    }

    public (double Low, double High) this[int j] => (Lower[j], Upper[j]);

    public bool Equals(Box? other) =>
        other is not null && Lower.AsSpan().SequenceEqual(other.Lower) && Upper.AsSpan().SequenceEqual(other.Upper);

    public override int GetHashCode() => Lower.Length;

    public double[] Widths() => [.. Upper.Zip(Lower, (high, low) => high - low)];

    /// <summary>
    /// Clears the lanes of the points that lie outside it, or on an upper face, and says whether any lane is left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Sift(LaneMatrix points, Span<Vector<long>> lanes)
    {
        for (int j = 0; j < Lower.Length; j++)
        {
            ReadOnlySpan<Vector<double>> x = points.Vectors(j)[..lanes.Length];
            Vector<double> lower = new(Lower[j]), upper = new(Upper[j]);
            Vector<long> left = Vector<long>.Zero;
            for (int v = 0; v < lanes.Length; v++)
            {
                left |= lanes[v] &= Vector.GreaterThanOrEqual(x[v], lower) & Vector.LessThan(x[v], upper);
            }

            if (left == Vector<long>.Zero)
            {
                return false;
            }
        }

        return true;
    }
}
