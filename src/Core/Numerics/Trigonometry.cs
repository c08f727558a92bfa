using System.Numerics;
using System.Runtime.CompilerServices;
using static ChaosOpt.Numerics.LaneMath;
using Doubles = System.Numerics.Vector<double>;

namespace ChaosOpt.Numerics;

/// <summary>
/// The circular functions and their inverses of every lane, with IEEE's special cases. They sum Taylor series in
/// <see cref="LanePair"/>s and round once.
/// </summary>
internal static class Trigonometry
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Optimize = MethodImplOptions.AggressiveOptimization;

    /// <summary>The series of sin r from its term in r⁵ on.</summary>
    private static ReadOnlySpan<double> SineTerms =>
    [
        1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000,
        1.0 / 355687428096000,
    ];

    /// <summary>The series of cos r from its term in r⁴ on.</summary>
    private static ReadOnlySpan<double> CosineTerms =>
    [
        1.0 / 24, -1.0 / 720, 1.0 / 40320, -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000,
        -1.0 / 6402373705728000,
    ];

    /// <summary>The series of arctan r from its term in r³ on.</summary>
    private static ReadOnlySpan<double> ArctangentTerms => [-1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9, -1.0 / 11, 1.0 / 13];

    [MethodImpl(Optimize)]
    public static Doubles Sin(Doubles x) => SinAfterQuarterTurns(Vector.Abs(x), 0) ^ (x & SignBit);

    [MethodImpl(Optimize)]
    public static Doubles Cos(Doubles x) => SinAfterQuarterTurns(Vector.Abs(x), 1);

    [MethodImpl(Optimize)]
    public static Doubles Tan(Doubles x)
    {
        LanePair sin = SinAndCos(QuarterTurns.Remove(Vector.Abs(x), out Vector<long> turns), out LanePair cos);
        Vector<long> even = Vector.Equals(turns & Vector<long>.One, Vector<long>.Zero);
        return (LanePair.Select(even, sin, cos) / LanePair.Select(even, cos, -sin)).Round() ^ (x & SignBit);
    }

    [MethodImpl(Optimize)]
    public static Doubles Asin(Doubles x) => Vector.CopySign(Angle(Vector.Abs(x), OtherLeg(x), Doubles.One), x);

    [MethodImpl(Optimize)]
    public static Doubles Acos(Doubles x) => Angle(OtherLeg(x), Vector.Abs(x), x);

    [MethodImpl(Optimize)]
    public static Doubles Atan(Doubles x) => Atan2(x, Doubles.One);

    [MethodImpl(Optimize)]
    public static Doubles Atan2(Doubles y, Doubles x)
    {
        // Only the ratio counts, so the sides are scaled to where the arithmetic of pairs stays in range.
        Doubles rise = Vector.Abs(y), run = Vector.Abs(x), size = rise + run;
        Doubles scale = Vector.ConditionalSelect(
            Vector.LessThan(size, new Doubles(1e100)), new Doubles(TwoTo600), new Doubles(0.25));
        Doubles steep = Vector.IsPositiveInfinity(rise), flat = Vector.IsPositiveInfinity(run);
        flat |= Vector.Equals<double>(size, Doubles.Zero);
        Doubles extreme = Vector.AndNot(steep | flat, Vector.IsNaN(size));
        rise = Vector.ConditionalSelect(extreme, steep & Doubles.One, rise * scale);
        run = Vector.ConditionalSelect(extreme, flat & Doubles.One, run * scale);
        return Vector.CopySign(Angle(rise, run, x), y);
    }

    [MethodImpl(Optimize)]
    private static Doubles SinAfterQuarterTurns(Doubles x, long more)
    {
        LanePair sin = SinAndCos(QuarterTurns.Remove(x, out Vector<long> turns), out LanePair cos);
        turns += new Vector<long>(more);
        Vector<long> even = Vector.Equals(turns & Vector<long>.One, Vector<long>.Zero);
        return Vector.ConditionalSelect(even, sin.High, cos.High) ^ (Vector.AsVectorDouble(turns << 62) & SignBit);
    }

    /// <summary>For |r| up to π/4.</summary>
    [MethodImpl(Inline)]
    private static LanePair SinAndCos(LanePair r, out LanePair cos)
    {
        LanePair z = r * r, third = MathTables.Third;
        cos = Doubles.One + (z * LanePair.QuickSum(new Doubles(-0.5), z.High * Polynomial(z.High, CosineTerms)));
        Doubles rest = (z.High * Polynomial(z.High, SineTerms)) - (third.Low * 0.5);
        return r + (r * z * LanePair.QuickSum(third.High * -0.5, rest));
    }

    /// <summary>√(1 − x²).</summary>
    [MethodImpl(Optimize)]
    private static LanePair OtherLeg(Doubles x) =>
        (LanePair.QuickSum(Doubles.One, -x) * LanePair.QuickSum(Doubles.One, x)).Sqrt();

    /// <summary>The angle from 0 to π of the point (±run, rise), where ± is the sign of the side.</summary>
    [MethodImpl(Optimize)]
    private static Doubles Angle(LanePair rise, LanePair run, Doubles side)
    {
        Vector<long> steep = Vector.GreaterThan(rise.High, run.High);
        LanePair angle = Arctangent(LanePair.Select(steep, run, rise) / LanePair.Select(steep, rise, run));
        Vector<long> left = Vector.LessThan(Vector.AsVectorInt64(side), Vector<long>.Zero);
        LanePair quarter = MathTables.HalfPi, half = new(quarter.High * 2, quarter.Low * 2);
        LanePair axis = LanePair.Select(steep, quarter, LanePair.Select(left, half, default));
        return (axis + LanePair.Select(steep ^ left, -angle, angle)).High;
    }

    /// <summary>For t from 0 to 1: arctan c + arctan((t − c) / (1 + tc)), where c is the nearest sixteenth.</summary>
    [MethodImpl(Inline)]
    private static LanePair Arctangent(LanePair t)
    {
        Doubles rounded = (t.High * 16) + new Doubles(Rounder), c = (rounded - new Doubles(Rounder)) * (1.0 / 16);
        LanePair r = LanePair.QuickSum(t.High - c, t.Low) / (Doubles.One + (t * c));
        Doubles z = r.High * r.High;
        return LanePair.Lookup(MathTables.Arctangents, Vector.AsVectorInt64(rounded) & new Vector<long>(31))
            + new LanePair(r.High, r.Low + (r.High * z * Polynomial(z, ArctangentTerms)));
    }

    [MethodImpl(Inline)]
    private static Doubles Polynomial(Doubles x, ReadOnlySpan<double> terms)
    {
        var sum = new Doubles(terms[^1]);
        for (int k = terms.Length - 2; k >= 0; k--)
        {
            sum = (sum * x) + new Doubles(terms[k]);
        }

        return sum;
    }
}
