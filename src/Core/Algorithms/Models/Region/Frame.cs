using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>The coordinates in which a trust region is the unit ball. A point in them is called a step.</summary>
/// <param name="space">The study's space.</param>
/// <param name="free">The coordinates that move. The others stay as they are at the centre.</param>
/// <param name="centre">The position of the step 0.</param>
/// <param name="metric">The region's shape.</param>
/// <param name="radius">Its size, as a share of the ranges.</param>
internal sealed class Frame(SearchSpace space, int[] free, double[] centre, Metric metric, double radius)
{
    public int Size => free.Length;

    public double Radius => radius;

    public double[] Centre => centre;

    /// <summary>The places of the discrete ones among the free coordinates.</summary>
    public IEnumerable<int> Discrete => Enumerable.Range(0, Size).Where(k => space.Axes[free[k]].IsDiscrete);

    public double[] StepTo(double[] position)
    {
        Span<double> shares = stackalloc double[Size];
        for (int k = 0; k < Size; k++)
        {
            shares[k] = OffsetOf(k, position[free[k]]);
        }

        return Dense.Multiply(metric.Inverse, shares);
    }

    /// <summary>The nearest position to a step's end that is in the box and on the grid.</summary>
    public double[] PositionOf(double[] step)
    {
        double[] position = [.. centre];
        for (int k = 0; k < Size; k++)
        {
            position[free[k]] = Coordinate(k, Snap(k, Dense.Dot(step, metric.Axes.Row(k))));
        }

        return position;
    }

    /// <summary>The centre with one free coordinate moved about that far, and at least to the next value.</summary>
    public double[] Along(int k, double length)
    {
        double column = Math.Sqrt(Enumerable.Range(0, Size).Sum(i => metric.Inverse[i, k] * metric.Inverse[i, k]));
        double offset = Snap(k, length / column);
        double[] position = [.. centre];
        position[free[k]] =
            Coordinate(k, offset == 0 && space.Axes[free[k]].IsDiscrete ? Neighbour(k, Math.Sign(length)) : offset);
        return position;
    }

    /// <summary>A free coordinate's offset from the centre is this vector's product with a step.</summary>
    public double[] Normal(int k) => [.. metric.Axes.Row(k)[..Size]];

    /// <summary>The least and the greatest offset of a free coordinate.</summary>
    public (double Low, double High) Range(int k) =>
        (Snap(k, double.NegativeInfinity), Snap(k, double.PositiveInfinity));

    /// <summary>The nearest offset that a free coordinate can take.</summary>
    public double Snap(int k, double offset)
    {
        int j = free[k];
        return OffsetOf(k, space.Axes[j].Snap(centre[j] + (offset * radius * space.Width[j])));
    }

    /// <summary>The offset of a discrete coordinate's next value in that direction, or 0 at its end.</summary>
    public double Neighbour(int k, int direction) => OffsetOf(k, space.Axes[free[k]].Step(centre[free[k]], direction));

    private double OffsetOf(int k, double coordinate) => (coordinate - centre[free[k]]) / space.Width[free[k]] / radius;

    /// <summary>A coordinate that misses a bound only by rounding is put on it.</summary>
    private double Coordinate(int k, double offset)
    {
        int j = free[k];
        double x = centre[j] + (offset * radius * space.Width[j]), slack = 1e-8 * radius * space.Width[j];
        return space.Axes[j].Snap(
            x < space.Lower[j] + slack ? space.Lower[j] : x > space.Upper[j] - slack ? space.Upper[j] : x);
    }
}
