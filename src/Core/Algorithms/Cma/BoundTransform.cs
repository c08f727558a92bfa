using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Cma;

/// <summary>
/// Maps the whole line onto an interval: unchanged inside, bent by a parabola near each end, and mirrored beyond. The
/// search then needs no bounds, and an optimum on one becomes an ordinary smooth minimum.
/// </summary>
internal static class BoundTransform
{
    /// <summary>How far the bends reach to each side of an end, as a share of the focus.</summary>
    private const double Reach = 0.05;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Into(Span<Vector<double>> lanes, double low, double high, double width)
    {
        double a = Reach * width;
        Vector<double> innerLow = new(low + a), innerHigh = new(high - a), bottom = new(low - a), top = new(high + a);
        (Vector<double> end, double inward) = -low > 1e3 * Math.Max(Math.Abs(high), width) ? (top, -1) : (bottom, 1);
        double period = 2 * (high - low + (2 * a));
        foreach (ref Vector<double> x in lanes)
        {
            if (Vector.GreaterThanOrEqualAll(x, innerLow) && Vector.LessThanOrEqualAll(x, innerHigh))
            {
                continue;
            }

            // Mirroring at the nearer end keeps the digits, where the other is very far away.
            Vector<double> offset = x - end;
            Vector<double> mirrored = end + (inward * Vector.Abs(offset - (period * Vector.Round(offset / period))));
            Vector<long> beyond = Vector.LessThan(x, bottom) | Vector.GreaterThan(x, top);
            Vector<double> g = Vector.ConditionalSelect(beyond, mirrored, x);
            Vector<double> nearLow = new Vector<double>(low) + ((g - bottom) / (4 * a) * (g - bottom));
            Vector<double> nearHigh = new Vector<double>(high) - ((top - g) / (4 * a) * (top - g));
            x = Vector.ConditionalSelect(Vector.GreaterThan(g, innerHigh), nearHigh, g);
            x = Vector.ConditionalSelect(Vector.LessThan(g, innerLow), nearLow, x);
        }
    }

    /// <summary>The place nearest to the box that <see cref="Into"/> maps to a position.</summary>
    public static double[] OutOf(double[] position, SearchSpace space) =>
        [.. position.Select((x, j) => OutOf(x, space.Lower[j], space.Upper[j], space.Width[j]))];

    private static double OutOf(double x, double low, double high, double width)
    {
        double a = Reach * width;
        return x < low + a ? low - a + (2 * a * Math.Sqrt((x - low) / a))
            : x > high - a ? high + a - (2 * a * Math.Sqrt((high - x) / a))
            : x;
    }
}
