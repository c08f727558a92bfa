using System.Numerics;
using System.Runtime.CompilerServices;
using static ChaosOpt.Numerics.LaneMath;
using Doubles = System.Numerics.Vector<double>;

namespace ChaosOpt.Numerics;

/// <summary>The error function and its complement, of every lane.</summary>
internal static class ErrorFunctions
{
    public const double InverseRootPi = 0.5641895835477563;

    private const MethodImplOptions Optimize = MethodImplOptions.AggressiveOptimization;

    [MethodImpl(Optimize)]
    public static Doubles Erf(Doubles x)
    {
        Vector<long> isNear = Vector.LessThan(Vector.Abs(x), Doubles.One);
        Doubles near = x + (x * Polynomial(MathTables.Erf, x * x));
        return isNear == Vector<long>.AllBitsSet
            ? Vector.CopySign(near, x)
            : Vector.CopySign(Vector.ConditionalSelect(isNear, near, Doubles.One - Tail(Vector.Abs(x))), x);
    }

    [MethodImpl(Optimize)]
    public static Doubles Erfc(Doubles x)
    {
        Doubles tail = Tail(Vector.Abs(x));
        return Vector.ConditionalSelect(Vector.LessThan(x, Doubles.Zero), new Doubles(2) - tail, tail);
    }

    public static Doubles ErfSlope(Doubles x) => Exp(-(x * x)) * (2 * InverseRootPi);

    /// <summary>
    /// erfc x for x ≥ 0. One polynomial serves throughout: (1 + 2x) exp(x²) erfc x is smooth in x / (x + 4).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Tail(Doubles x)
    {
        x = Vector.Min(x, new Doubles(30));
        Doubles share = x / (x + new Doubles(4));
        Doubles scaled = Doubles.One + (share * Polynomial(MathTables.Erfc, Line(share, -1, 2)));

        // The exponential would magnify the square's rounding several hundred times.
        LanePair square = LanePair.Product(x, x);
        return (scaled - (scaled * square.Low)) / Line(x, 1, 2) * Exp(-square.High);
    }
}
