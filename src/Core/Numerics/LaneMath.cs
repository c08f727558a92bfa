using System.Numerics;
using System.Runtime.CompilerServices;

namespace ChaosOpt.Numerics;

/// <summary>
/// Elementary functions of every lane, within two units in the last place unless stated, with IEEE's special cases.
/// Unlike <see cref="Vector.Exp(Vector{double})"/> and its kin, they give a lane the same bits whatever its
/// neighbours and the vector's width. The polynomials interpolate at Chebyshev nodes.
/// These are the quick ones, for inner loops. Their last bit can differ from that of <see cref="PortableMath"/>, whose
/// vector forms are <see cref="Exponentials"/> and <see cref="Trigonometry"/>, so never finish a loop with the other.
/// </summary>
internal static class LaneMath
{
    /// <summary>Adding 1.5 × 2^52 rounds to a whole number and leaves that number in the low bits.</summary>
    public const double Rounder = 6755399441055744.0;

    public const double TwoTo600 = 4.149515568880993e+180;

    private const double TwoTo52 = 4503599627370496.0;
    private const double LeastNormal = 2.2250738585072014e-308;

    /// <summary>The leading 32 bits of ln 2, so that its product with an exponent is exact.</summary>
    private const double Ln2High = 0.6931471803691238;

    private const double Ln2Low = 1.9082149292705877e-10;

    public static Vector<double> SignBit => new(-0.0);

    private static Vector<double> LargestAngle => new(QuarterTurns.LargestOrdinaryAngle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        x = Vector.ConditionalSelect(Vector.GreaterThan(x, new(710.0)), new Vector<double>(710.0), x);
        x = Vector.ConditionalSelect(Vector.LessThan(x, new(-746.0)), new Vector<double>(-746.0), x);
        Vector<double> rounded = (x * 1.4426950408889634) + new Vector<double>(Rounder);
        Vector<double> n = rounded - new Vector<double>(Rounder);
        Vector<double> r = x - (n * Ln2High) - (n * Ln2Low);

        Vector<double> z = r * r;
        Vector<double> p = Line(r, 2.7620088445409746e-07, 2.510038549551032e-08);
        p = (p * z) + Line(r, 2.4801521295954376e-05, 2.7557268459997064e-06);
        p = (p * z) + Line(r, 0.0013888888917213717, 0.00019841269863053618);
        p = (p * z) + Line(r, 0.04166666666662413, 0.008333333333330062);
        p = (p * z) + Line(r, 0.5000000000000001, 0.16666666666666669);
        p = (p * z) + r + Vector<double>.One;

        // 2^n is applied as two factors, each a normal number, so that overflow and underflow round as they should.
        Vector<long> bothExponents = Vector.AsVectorInt64(rounded) + new Vector<long>(2 * 1023);
        Vector<long> first = bothExponents >>> 1;
        return p * Vector.AsVectorDouble(first << 52) * Vector.AsVectorDouble((bothExponents - first) << 52);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        Vector<double> f = Mantissa(x, out Vector<double> n) - Vector<double>.One;

        // ln(1 + f) = 2 artanh s, arranged so that the exact f carries most of the value.
        Vector<double> s = f / (f + new Vector<double>(2));
        Vector<double> z = s * s;
        Vector<double> w = z * z;
        Vector<double> p = (w * 0.14616576421644387) + Line(z, 0.18182889433757515, 0.15331711346672997);
        p = (p * w) + Line(z, 0.28571428626001427, 0.22222211130560726);
        p = (p * w) + Line(z, 0.666666666666667, 0.3999999999989945);
        Vector<double> half = f * f * 0.5;
        return WithLogSpecials(x, (n * Ln2High) + (f - (half - ((s * (half + (p * z))) + (n * Ln2Low)))));
    }

    /// <summary>The m between √½ and √2 for which a positive x is 2^n m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Mantissa(Vector<double> x, out Vector<double> n)
    {
        const long RootHalfBits = 0x3FE6A09E667F3BCD;
        const long OneBits = 0x3FF0000000000000;

        Vector<double> subnormal = Vector.LessThan<double>(x, new(LeastNormal));
        Vector<long> bits = Vector.AsVectorInt64(Vector.ConditionalSelect(subnormal, x * TwoTo52, x));
        bits += new Vector<long>(OneBits - RootHalfBits);
        n = (Vector.AsVectorDouble(bits >>> 52) | new Vector<double>(TwoTo52))
            - new Vector<double>(TwoTo52 + 1023) - (subnormal & new Vector<double>(52));
        bits = (bits & new Vector<long>((1L << 52) - 1)) + new Vector<long>(RootHalfBits);
        return Vector.AsVectorDouble(bits);
    }

    /// <summary>A logarithm of x, put right where x is not positive and finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> WithLogSpecials(Vector<double> x, Vector<double> result)
    {
        Vector<double> special = Vector.Equals<double>(x, Vector<double>.Zero)
            & new Vector<double>(double.NegativeInfinity);
        special |= x | Vector.LessThan<double>(x, Vector<double>.Zero);
        Vector<double> ordinary = Vector.GreaterThan<double>(x, Vector<double>.Zero)
            & Vector.LessThan<double>(x, new(double.PositiveInfinity));
        return Vector.ConditionalSelect(ordinary, result, special);
    }

    /// <summary>√(a² + b²). It is NaN where either is, even if the other is infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Hypot(Vector<double> a, Vector<double> b)
    {
        // Scaling by 2^-600 or 2^600 is exact, and brings the squares of extreme numbers into range.
        Vector<double> down = new(1 / TwoTo600), up = new(TwoTo600), one = Vector<double>.One;
        Vector<double> size = Vector.Abs(a) + Vector.Abs(b);
        Vector<long> huge = Vector.GreaterThan(size, new Vector<double>(1e140));
        Vector<long> tiny = Vector.LessThan(size, new Vector<double>(1e-140));
        Vector<double> scale = Vector.ConditionalSelect(huge, down, Vector.ConditionalSelect(tiny, up, one));
        Vector<double> back = Vector.ConditionalSelect(huge, up, Vector.ConditionalSelect(tiny, down, one));
        a *= scale;
        b *= scale;
        return Vector.SquareRoot((a * a) + (b * b)) * back;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Sin(Vector<double> x)
    {
        Vector<double> size = Vector.Abs(x);
        Vector<double> result = SinAfterQuarterTurns(size, 0) ^ (x & SignBit);
        return Vector.GreaterThanAny(size, LargestAngle) ? RedoHugeAngles(x, result, false) : result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Cos(Vector<double> x)
    {
        Vector<double> size = Vector.Abs(x);
        Vector<double> result = SinAfterQuarterTurns(size, 1);
        return Vector.GreaterThanAny(size, LargestAngle) ? RedoHugeAngles(x, result, true) : result;
    }

    /// <summary>cos 2πx, within 3e-16 absolutely, and exact at multiples of a quarter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> CosTwoPi(Vector<double> x)
    {
        Vector<double> turn = Vector.Abs(x - Vector.Round(x));
        Vector<double> folded = Vector.MinNative(turn, new Vector<double>(0.5) - turn);
        Vector<double> z = folded * folded;
        Vector<double> w = z * z;
        Vector<double> p = (w * -0.016996727603987054) + Line(z, -0.4873407088543226, 0.1060149580189904);
        p = (p * w) + Line(z, -3.6639662013493894, 1.6211821050919213);
        p = (p * w) + Line(z, -3.7392088021787164, 5.112053187807241);

        // The zero at a quarter turn is factored out.
        Vector<double> root = Line(z, 1, -16);
        return (root + (root * z * p)) ^ ((new Vector<double>(0.25) - turn) & SignBit);
    }

    /// <summary>sin πx, within three units in the last place, and exact at multiples of a half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> SinPi(Vector<double> x)
    {
        Vector<double> phase = x - (Vector.Round(x * 0.5) * 2);
        Vector<double> size = Vector.Abs(phase);
        Vector<double> r = Vector.MinNative(size, Vector<double>.One - size);
        Vector<double> z = r * r;
        Vector<double> w = z * z;
        Vector<double> p = Line(z, -2.1906201655131958e-05, 7.725743030789876e-07);
        p = (p * w) + Line(z, -0.007370430719634586, 0.00046630087411496363);
        p = (p * w) + Line(z, -0.599264529320343, 0.08214588659675232);
        p = (p * w) + Line(z, -5.16771278004997, 2.55016403987734);
        Vector<double> result = r + r + (r * ((p * z) + new Vector<double>(1.1415926535897933)));
        return Vector.ConditionalSelect(Vector.GreaterThan(result, Vector<double>.One), Vector<double>.One, result)
            ^ (phase & SignBit);
    }

    /// <summary>sin(x + turns × π/2), for x from 0 to <see cref="QuarterTurns.LargestOrdinaryAngle"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SinAfterQuarterTurns(Vector<double> x, long turns)
    {
        Vector<double> rounded = (x * (2 / Math.PI)) + new Vector<double>(Rounder);
        Vector<double> n = rounded - new Vector<double>(Rounder);

        // π/2 is taken off in four pieces, and what the second subtraction rounds away is put back.
        Vector<double> first = x - (n * QuarterTurns.First);
        Vector<double> piece = n * QuarterTurns.Second;
        Vector<double> second = first - piece;
        Vector<double> lost = first - second - piece;
        Vector<double> r = second + (lost - (n * QuarterTurns.Third)) - (n * QuarterTurns.Fourth);

        Vector<double> z = r * r;
        Vector<double> w = z * z;
        Vector<double> sin = Line(z, -2.5051129896450185e-08, 1.5917988979397435e-10);
        sin = (sin * w) + Line(z, -0.00019841269836740532, 2.7557316093198404e-06);
        sin = (sin * w) + Line(z, -0.16666666666666666, 0.008333333333330936);
        sin = r + (r * z * sin);
        Vector<double> cos = Line(z, 2.087614504941318e-09, -1.138254464534925e-11);
        cos = (cos * w) + Line(z, 2.48015872987544e-05, -2.755731726587808e-07);
        cos = (cos * w) + Line(z, 0.041666666666666664, -0.0013888888888887389);
        cos = Vector<double>.One - ((z * 0.5) - (w * cos));

        Vector<long> quadrant = Vector.AsVectorInt64(rounded) + new Vector<long>(turns);
        Vector<long> even = Vector.Equals(quadrant & Vector<long>.One, Vector<long>.Zero);
        return Vector.ConditionalSelect(even, sin, cos) ^ (Vector.AsVectorDouble(quadrant << 62) & SignBit);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<double> RedoHugeAngles(Vector<double> x, Vector<double> result, bool cosine) =>
        Vector.ConditionalSelect(
            Vector.GreaterThan(Vector.Abs(x), LargestAngle),
            cosine ? Trigonometry.Cos(x) : Trigonometry.Sin(x),
            result);

    /// <summary>A polynomial with an even number of coefficients, from the constant one up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Polynomial(ReadOnlySpan<double> coefficients, Vector<double> x)
    {
        Vector<double> z = x * x, sum = Line(x, coefficients[^2], coefficients[^1]);
        for (int k = coefficients.Length - 4; k >= 0; k -= 2)
        {
            sum = (sum * z) + Line(x, coefficients[k], coefficients[k + 1]);
        }

        return sum;
    }

    /// <summary>Two terms of a polynomial. Summing in pairs halves the chain of dependent operations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Line(Vector<double> x, double constant, double slope) =>
        (x * new Vector<double>(slope)) + new Vector<double>(constant);
}
