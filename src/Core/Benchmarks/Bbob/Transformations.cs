using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using static ChaosOpt.Benchmarks.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>
/// The steps by coordinates that BBOB's functions share. Each works in place. An array of vectors is a
/// <see cref="PackedPoints.Tile"/>.
/// </summary>
internal static class Transformations
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints Subtract(this PackedPoints points, Lanes[] offsets)
    {
        Span<Lanes> z = points.Vectors;
        for (int k = 0; k < z.Length; k++)
        {
            z[k] -= offsets[k];
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints Scale(this PackedPoints points, Lanes[] factors)
    {
        Span<Lanes> z = points.Vectors;
        for (int k = 0; k < z.Length; k++)
        {
            z[k] *= factors[k];
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints ScaleBySign(this PackedPoints points, Lanes[] positive, Lanes[] negative)
    {
        Span<Lanes> z = points.Vectors;
        for (int k = 0; k < z.Length; k++)
        {
            z[k] *= Vector.ConditionalSelect(Vector.GreaterThan(z[k], Lanes.Zero), positive[k], negative[k]);
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints Linear(this PackedPoints points, double slope, double constant)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            z = (z * slope) + All(constant);
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints Squared(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            z *= z;
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints Positive(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            z = PositivePart(z);
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints Root(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            z = Vector.SquareRoot(z);
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints Exp(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            z = LaneMath.Exp(z);
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints LogOfSize(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            z = LaneMath.Log(Vector.Abs(z));
        }

        return points;
    }

    /// <summary>T_osz: ripples that are alike at every scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints Oscillate(this PackedPoints points)
    {
        // Short passes let the processor overlap the long chains of neighbouring vectors.
        Span<Lanes> z = points.Vectors;
        Span<Lanes> h = points.Spare;
        for (int k = 0; k < z.Length; k++)
        {
            h[k] = LaneMath.Log(Vector.ConditionalSelect(Vector.Equals(z[k], Lanes.Zero), Lanes.One, Vector.Abs(z[k])));
        }

        for (int k = 0; k < z.Length; k++)
        {
            Vector<long> positive = Vector.GreaterThan(z[k], Lanes.Zero);
            Lanes first = Vector.ConditionalSelect(positive, All(10 / Math.PI), All(5.5 / Math.PI));
            Lanes second = Vector.ConditionalSelect(positive, All(7.9 / Math.PI), All(3.1 / Math.PI));
            h[k] = 0.049 * (LaneMath.SinPi(first * h[k]) + LaneMath.SinPi(second * h[k]));
        }

        for (int k = 0; k < z.Length; k++)
        {
            z[k] *= LaneMath.Exp(h[k]);
        }

        return points;
    }

    /// <summary>T_asy: raises a positive z to the power 1 + strength × √z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints Skew(this PackedPoints points, Lanes[] strengths)
    {
        Span<Lanes> z = points.Vectors;
        Span<Lanes> exponents = points.Spare;
        for (int k = 0; k < z.Length; k++)
        {
            Lanes positive = Vector.ConditionalSelect(Vector.GreaterThan(z[k], Lanes.Zero), z[k], Lanes.One);
            exponents[k] = strengths[k] * Vector.SquareRoot(positive) * LaneMath.Log(positive);
        }

        for (int k = 0; k < z.Length; k++)
        {
            z[k] *= LaneMath.Exp(exponents[k]);
        }

        return points;
    }

    /// <summary>Rounds to whole numbers, or near zero to tenths. Halves go up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints Terrace(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            Vector<long> large = Vector.GreaterThan(Vector.Abs(z), All(0.5));
            z = Vector.ConditionalSelect(large, Vector.Floor(z + All(0.5)), Vector.Floor((10 * z) + All(0.5)) / 10);
        }

        return points;
    }
}
