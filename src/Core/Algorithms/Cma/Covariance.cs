using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Cma;

/// <summary>The shape C = AAᵀ of the search distribution.</summary>
[JsonDerivedType(typeof(FullCovariance), "full")]
[JsonDerivedType(typeof(DiagonalCovariance), "diagonal")]
internal abstract class Covariance
{
    /// <summary>The square root of C's diagonal.</summary>
    public abstract double Deviation(int j);

    /// <summary>y = Az for the first columns.</summary>
    public abstract void Shape(LaneMatrix z, LaneMatrix y, int count);

    /// <summary>y ← A⁻¹y.</summary>
    public abstract void Unshape(Span<double> y);

    /// <summary>C ← keep·C + Σ w·yyᵀ. False where rounding has made C unusable.</summary>
    /// <param name="keep">What stays of the old C.</param>
    /// <param name="steps">A row for each y.</param>
    /// <param name="weights">The w of each row.</param>
    /// <param name="rate">c1 + cμ: how quickly C changes.</param>
    public abstract bool TryLearn(double keep, LaneMatrix steps, ReadOnlySpan<double> weights, double rate);
}

/// <summary>
/// A full matrix. A is its Cholesky factor, which serves as well as the symmetric root (Krause, Arbonès and Igel,
/// 2016) and costs a small part of an eigendecomposition.
/// </summary>
internal sealed class FullCovariance : Covariance
{
    private double[]? factors;

    /// <summary>C's lower triangle.</summary>
    public required LaneMatrix Matrix { get; init; }

    public required LaneMatrix Factor { get; init; }

    /// <summary>How much C has changed since it was last factored.</summary>
    public double Staleness { get; set; }

    public static FullCovariance Identity(int n) => new() { Matrix = Dense.Identity(n), Factor = Dense.Identity(n) };

    public override double Deviation(int j) => Math.Sqrt(Math.Max(0, Matrix[j, j]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Shape(LaneMatrix z, LaneMatrix y, int count)
    {
        int padded = LaneMatrix.Pad(count);
        for (int i = 0; i < Factor.Rows; i++)
        {
            Span<double> row = y.Row(i)[..padded];
            row.Clear();
            Dense.AddRows(row, 1, Factor.Row(i)[..(i + 1)], z, first: 0);
        }
    }

    public override void Unshape(Span<double> y) => Dense.SolveLower(Factor, y);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryLearn(double keep, LaneMatrix steps, ReadOnlySpan<double> weights, double rate)
    {
        double[] weighted = factors ??= new double[weights.Length];
        for (int i = 0; i < Matrix.Rows; i++)
        {
            for (int k = 0; k < weighted.Length; k++)
            {
                weighted[k] = weights[k] * steps[k, i];
            }

            Span<double> row = Matrix.Row(i)[..LaneMatrix.Pad(i + 1)];
            foreach (ref Vector<double> part in Lanes.Of(row))
            {
                part *= keep;
            }

            Dense.AddRows(row, 1, weighted, steps, first: 0);
        }

        // Factoring only now and then keeps the cost of an evaluation quadratic in the dimension.
        Staleness += rate * Matrix.Rows;
        if (Staleness < 0.5)
        {
            return true;
        }

        Staleness = 0;
        return Dense.TryCholesky(Matrix, Factor);
    }
}

/// <summary>Only the diagonal (Ros and Hansen, 2008): linear time and memory, for many variables.</summary>
internal sealed class DiagonalCovariance : Covariance
{
    private double[]? change;

    public required double[] Deviations { get; init; }

    public static DiagonalCovariance Identity(int n) => new() { Deviations = [.. Enumerable.Repeat(1.0, n)] };

    public override double Deviation(int j) => Deviations[j];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Shape(LaneMatrix z, LaneMatrix y, int count)
    {
        for (int j = 0; j < Deviations.Length; j++)
        {
            Span<Vector<double>> from = z.Vectors(j), to = y.Vectors(j);
            for (int v = 0; v < to.Length; v++)
            {
                to[v] = Deviations[j] * from[v];
            }
        }
    }

    public override void Unshape(Span<double> y)
    {
        for (int j = 0; j < y.Length; j++)
        {
            y[j] /= Deviations[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryLearn(double keep, LaneMatrix steps, ReadOnlySpan<double> weights, double rate)
    {
        change ??= new double[steps.Stride];
        Array.Clear(change);
        Span<Vector<double>> sums = Lanes.Of(change);
        for (int k = 0; k < weights.Length; k++)
        {
            Span<Vector<double>> y = steps.Vectors(k);
            for (int v = 0; v < sums.Length; v++)
            {
                sums[v] += weights[k] * y[v] * y[v];
            }
        }

        bool usable = true;
        for (int j = 0; j < Deviations.Length; j++)
        {
            double variance = Deviations[j] * Deviations[j];
            Deviations[j] = Math.Sqrt(Math.Max(0.25 * variance, (keep * variance) + change[j]));
            usable &= Deviations[j] is > 1e-100 and < 1e100;
        }

        return usable;
    }
}
