using System.Numerics;
using System.Runtime.CompilerServices;

namespace ChaosOpt.Benchmarks;

/// <summary>Shorthand that lets a test function in vectors read like its formula.</summary>
internal static class LaneArithmetic
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> All(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Square(Vector<double> x) => x * x;

    /// <summary>max(0, x), and NaN for NaN on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> PositivePart(Vector<double> x) =>
        Vector.AndNot(x, Vector.LessThan<double>(x, Vector<double>.Zero));

    /// <summary>How far x lies outside ±bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Excess(Vector<double> x, double bound) => PositivePart(Vector.Abs(x) - All(bound));
}
