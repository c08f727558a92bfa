using System.Numerics;
using System.Runtime.CompilerServices;
using static ChaosOpt.Numerics.LaneMath;
using Doubles = System.Numerics.Vector<double>;

namespace ChaosOpt.Numerics;

/// <summary>The sinc function and Bessel's J₀ and J₁, of every lane.</summary>
internal static class Oscillations
{
    private const MethodImplOptions Optimize = MethodImplOptions.AggressiveOptimization;

    /// <summary>Up to here a Bessel function is a polynomial, and beyond it has Hankel's form.</summary>
    private const double Near = 5;

    /// <summary>sin πx / πx.</summary>
    [MethodImpl(Optimize)]
    public static Doubles Sinc(Doubles x) => ZeroAtInfinity(x, Vector.ConditionalSelect(
        Vector.LessThan(Vector.Abs(x), new Doubles(1e-9)), Doubles.One, (SinPi(x) / (x * Math.PI)) + Doubles.Zero));

    public static Doubles SincSlope(Doubles x) => Vector.ConditionalSelect(
        Vector.LessThan(Vector.Abs(x), new Doubles(0.25)),
        x * Polynomial(MathTables.SincSlope, x * x),
        (CosTwoPi(x * 0.5) - Sinc(x)) / x);

    [MethodImpl(Optimize)]
    public static Doubles BesselJ0(Doubles x)
    {
        Vector<long> isNear = Vector.LessThan(Vector.Abs(x), new Doubles(Near));
        Doubles near = Doubles.One - (x * x * Polynomial(MathTables.J0, Line(x * x, -1, 2 / (Near * Near))));
        return isNear == Vector<long>.AllBitsSet
            ? near
            : Vector.ConditionalSelect(isNear, near, Hankel(Vector.Abs(x), MathTables.P0, MathTables.Q0, false));
    }

    [MethodImpl(Optimize)]
    public static Doubles BesselJ1(Doubles x)
    {
        Vector<long> isNear = Vector.LessThan(Vector.Abs(x), new Doubles(Near));
        Doubles near = x * Polynomial(MathTables.J1, Line(x * x, -1, 2 / (Near * Near)));
        return isNear == Vector<long>.AllBitsSet ? near : Vector.ConditionalSelect(
            isNear, near, Hankel(Vector.Abs(x), MathTables.P1, MathTables.Q1, true) ^ (x & SignBit));
    }

    public static Doubles BesselJ1Slope(Doubles x) => Vector.ConditionalSelect(
        Vector.LessThan(Vector.Abs(x), new Doubles(1e-9)), new Doubles(0.5), BesselJ0(x) - (BesselJ1(x) / x));

    /// <summary>
    /// √(2/πx) (P cos χ − Q sin χ), where χ is x less one or three eighths of a turn. That difference would round, so
    /// the sine and cosine of x itself are combined.
    /// </summary>
    [MethodImpl(Optimize)]
    private static Doubles Hankel(Doubles x, ReadOnlySpan<double> p, ReadOnlySpan<double> q, bool isFirstOrder)
    {
        Doubles r = Doubles.One / x, t = Line(r * r, -1, 2 * Near * Near), sin = Sin(x), cos = Cos(x);
        (Doubles cosChi, Doubles sinChi) = isFirstOrder ? (sin - cos, -(sin + cos)) : (sin + cos, sin - cos);
        Doubles wave = (Polynomial(p, t) * cosChi) - (r * Polynomial(q, t) * sinChi);
        return ZeroAtInfinity(x, wave * ErrorFunctions.InverseRootPi / Vector.SquareRoot(x));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles ZeroAtInfinity(Doubles x, Doubles value) =>
        Vector.ConditionalSelect(Vector.Equals(Vector.Abs(x), new(double.PositiveInfinity)), Doubles.Zero, value);
}
