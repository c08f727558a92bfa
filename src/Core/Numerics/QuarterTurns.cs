using System.Numerics;
using System.Runtime.CompilerServices;
using Doubles = System.Numerics.Vector<double>;

namespace ChaosOpt.Numerics;

/// <summary>Argument reduction: takes the nearest multiple of π/2 off an angle of any size.</summary>
internal static class QuarterTurns
{
    /// <summary>Up to here, the count of quarter turns times a 30-bit piece of π/2 is exact.</summary>
    public const double LargestOrdinaryAngle = 1e7;

    /// <summary>The pieces of π/2.</summary>
    public const double First = 1.570796325802803, Second = 9.920935791635221e-10, Third = 5.17018297889025e-19,
        Fourth = 2.9038559739793605e-28;

    /// <summary>What is left of x ≥ 0, between ±π/4. The last two bits of the turns are their count modulo 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LanePair Remove(Doubles x, out Vector<long> turns)
    {
        Doubles rounded = (x * (2 / Math.PI)) + new Doubles(LaneMath.Rounder);
        Doubles n = rounded - new Doubles(LaneMath.Rounder);
        turns = Vector.AsVectorInt64(rounded);
        LanePair rest = LanePair.Sum(x - (n * First), n * -Second) + new LanePair(n * -Third, n * -Fourth);
        return Vector.GreaterThanAny(x, new Doubles(LargestOrdinaryAngle)) ? RedoHugeAngles(x, rest, ref turns) : rest;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static LanePair RedoHugeAngles(Doubles x, LanePair rest, ref Vector<long> turns)
    {
        const long Part = (1L << 43) - 1;
        const double Unit = 1.0 / (1L << 43);
        Vector<long> huge = Vector.GreaterThan(x, new Doubles(LargestOrdinaryAngle))
            & Vector.LessThan(x, new Doubles(double.PositiveInfinity));
        Doubles high = default, middle = default, low = default;
        for (int lane = 0; lane < Doubles.Count; lane++)
        {
            if (huge[lane] != 0)
            {
                UInt128 count = CountModuloFour(x[lane]);
                turns = turns.WithElement(lane, (long)((count + (UInt128.One << 125)) >> 126));
                var fraction = (Int128)(count << 2);
                high = high.WithElement(lane, (long)(fraction >> 86) * (2 * Unit));
                middle = middle.WithElement(lane, ((long)(fraction >> 43) & Part) * (2 * Unit * Unit));
                low = low.WithElement(lane, ((long)fraction & Part) * (2 * Unit * Unit * Unit));
            }
        }

        return LanePair.Select(huge, (LanePair.Sum(high, middle) + low) * MathTables.HalfPi, rest);
    }

    /// <summary>
    /// 2x/π modulo 4, with 126 bits after the point (Payne and Hanek). Only 192 bits of 2/π matter: earlier ones add
    /// multiples of 4, and later ones too little.
    /// </summary>
    private static UInt128 CountModuloFour(double x)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(x);
        UInt128 mantissa = (bits & ((1UL << 52) - 1)) | (1UL << 52);
        int exponent = (int)(bits >> 52) - 1075;
        (int word, int shift) = Math.DivRem(exponent - 2 + 64, 64);
        return ((mantissa * Bits(word)) << 64) + (mantissa * Bits(word + 1)) + ((mantissa * Bits(word + 2)) >> 64);

        ulong Bits(int at) =>
            (ulong)(new UInt128(MathTables.TwoOverPi[at], MathTables.TwoOverPi[at + 1]) >> (64 - shift));
    }
}
