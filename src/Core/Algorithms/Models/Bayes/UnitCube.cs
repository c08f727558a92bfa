using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>
/// The coordinates in which Gaussian processes see a point. An ordered variable runs from 0 to 1 in the focus, and a
/// categorical one is the number of its choice. Every difference is capped at 1, so all choices are equally far apart.
/// </summary>
internal sealed class UnitCube(SearchSpace space)
{
    public int Dimension => space.Dimension;

    public Axis[] Axes => space.Axes;

    public static double SquaredDistance(double[] a, double[] b, double[]? weights = null)
    {
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            double square = (a[j] - b[j]) * (a[j] - b[j]);
            sum += (square < 1 ? square : 1) * (weights?[j] ?? 1);
        }

        return sum;
    }

    /// <summary>The point of a position. Positions that decode alike have the same one.</summary>
    public double[] PointOf(double[] position) => [.. position.Select((x, j) => FromAxis(j, Axes[j].Snap(x)))];

    public double[] PositionOf(double[] point) => [.. point.Select((u, j) => Axes[j].Snap(ToAxis(j, u)))];

    /// <summary>The nearest coordinate that stands for a value of the variable.</summary>
    public double Snap(int j, double u) => Axes[j].IsDiscrete ? Step(j, u, 0) : u;

    /// <inheritdoc cref="Axis.Step"/>
    public double Step(int j, double u, double steps) => FromAxis(j, Axes[j].Step(ToAxis(j, u), steps));

    /// <summary>A uniform coordinate between those ends. Any choice may be drawn, unless the ends are equal.</summary>
    public double Draw(int j, RandomStream random, double low, double high) =>
        Axes[j].IsUnordered && low < high
            ? random.NextIndex((int)Axes[j].Levels)
            : Snap(j, random.NextDouble(low, high));

    private double FromAxis(int j, double x) =>
        Axes[j].IsUnordered ? x : (x - space.Focus.Lower[j]) / space.Width[j];

    private double ToAxis(int j, double u) =>
        Axes[j].IsUnordered ? u : u >= 1 ? space.Focus.Upper[j] : space.Focus.Lower[j] + (u * space.Width[j]);
}
