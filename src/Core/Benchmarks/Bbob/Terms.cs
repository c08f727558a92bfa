using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using static ChaosOpt.Benchmarks.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>Steps that replace each coordinate by its term in one of BBOB's sums.</summary>
internal static class Terms
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints RastriginTerms(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            z = (10 * (Lanes.One - LaneMath.CosTwoPi(z))) + Square(z);
        }

        return points;
    }

    /// <summary>10 (1 − cos 2πz).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints CosineTerms(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            z = 10 * (Lanes.One - LaneMath.CosTwoPi(z));
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints RosenbrockTerms(this PackedPoints points)
    {
        Span<Lanes> z = points.Vectors;
        ReadOnlySpan<Lanes> next = points.Successors;
        for (int k = 0; k < z.Length; k++)
        {
            z[k] = (100 * Square(Square(z[k]) - next[k])) + Square(z[k] - Lanes.One);
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints GriewankTerms(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            z = (z / 4000) - LaneMath.Cos(z);
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints SchafferTerms(this PackedPoints points)
    {
        Span<Lanes> z = points.Vectors;
        ReadOnlySpan<Lanes> next = points.Successors;
        Span<Lanes> logs = points.Spare;
        for (int k = 0; k < z.Length; k++)
        {
            z[k] = Square(z[k]) + Square(next[k]);
            logs[k] = LaneMath.Log(z[k]);
        }

        for (int k = 0; k < z.Length; k++)
        {
            Lanes wave = LaneMath.SinPi(50 / Math.PI * LaneMath.Exp(0.1 * logs[k]));
            z[k] = Vector.SquareRoot(Vector.SquareRoot(z[k])) * (Lanes.One + Square(wave));
        }

        return points;
    }

    /// <summary>The sine term, and a penalty past ±500 that the mean over the coordinates must not shrink.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints SchwefelTerms(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            Lanes wave = LaneMath.SinPi(Vector.SquareRoot(Vector.Abs(z)) * (1 / Math.PI));
            z = (points.Dimension * Square(Excess(z, 500))) - (z * wave);
        }

        return points;
    }

    /// <summary>W(z) − W(0), which is the sum of 2^−k (1 − cos 2π3^k z) for k from 0 to 11.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints WeierstrassTerms(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            z = FourWaves(z) + (FourWaves(81 * z) * (1.0 / 16)) + (FourWaves(6561 * z) * (1.0 / 256));
        }

        return points;
    }

    /// <summary>The distances from z to the nearest multiples of 2^−j, summed for j from 1 to 32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PackedPoints KatsuuraTerms(this PackedPoints points)
    {
        foreach (ref Lanes z in points.Vectors)
        {
            // Each distance follows exactly from the one before, by folding it into half the spacing.
            Lanes distance = Vector.Abs(z - Vector.Round(z));
            Lanes spacing = All(0.5);
            Lanes sum = Lanes.Zero;
            for (int j = 1; j <= 32; j++)
            {
                distance = Vector.MinNative(distance, spacing - distance);
                sum += distance;
                spacing *= 0.5;
            }

            z = sum;
        }

        return points;
    }

    /// <summary>
    /// Four of Weierstrass's terms from one cosine. Tripling the angle can multiply the error by nine, which is why
    /// one cosine does not serve for all twelve.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes FourWaves(Lanes z)
    {
        Lanes first = LaneMath.CosTwoPi(z);
        Lanes second = TripleAngle(first);
        Lanes third = TripleAngle(second);
        return All(1.875) - (first + (0.5 * second) + (0.25 * third) + (0.125 * TripleAngle(third)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes TripleAngle(Lanes cosine) => cosine * ((4 * Square(cosine)) - All(3));
}
