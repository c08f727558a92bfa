using System.Numerics;
using System.Runtime.CompilerServices;

namespace ChaosOpt.Numerics;

/// <summary>
/// Functions for shaping random numbers, where six digits will do: twice the lanes of <see cref="LaneMath"/>, half
/// the terms and no special cases. Like its functions, they give a lane the same bits at any vector width.
/// </summary>
internal static class SingleMath
{
    /// <summary>Adding 1.5 × 2^23 rounds to a whole number and leaves that number in the low bits.</summary>
    private const float Rounder = 12582912f;

    /// <summary>e^x, for |x| up to 80.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Exp(Vector<float> x)
    {
        Vector<float> power = x * 1.442695041f, rounded = power + new Vector<float>(Rounder);
        Vector<float> f = power - (rounded - new Vector<float>(Rounder)), z = f * f;
        Vector<float> p = (Line(f, 0.009676031918f, 0.001339086336f) * z) + Line(f, 0.2402210749f, 0.05550357114f);
        p = (p * z) + Line(f, 1.000000075f, 0.693147188f);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(p) + (Vector.AsVectorInt32(rounded) << 23));
    }

    /// <summary>ln x, for a positive normal x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Log(Vector<float> x)
    {
        const int RootHalfBits = 0x3F3504F3;

        // x = 2^n (1 + f), with 1 + f between √½ and √2.
        Vector<int> bits = Vector.AsVectorInt32(x), n = (bits - new Vector<int>(RootHalfBits)) >> 23;
        Vector<float> f = Vector.AsVectorSingle(bits - (n << 23)) - Vector<float>.One, z = f * f;
        Vector<float> low = (Line(f, 0.3333460602f, -0.2496890696f) * z) + Line(f, 0.9999999681f, -0.5000037506f);
        Vector<float> high = (Line(f, 0.1612624791f, -0.09895350737f) * z) + Line(f, 0.1991334788f, -0.1727820607f);
        return (Vector.ConvertToSingle(n) * 0.6931471806f) + (f * (low + (high * (z * z))));
    }

    /// <summary>sin πx, for |x| up to a half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> SinPi(Vector<float> x)
    {
        Vector<float> z = x * x, w = z * z;
        Vector<float> p = (w * 0.07765591228f) + Line(z, 2.550077387f, -0.5982904113f);
        return x * ((p * w) + Line(z, 3.14159264f, -5.167710077f));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Line(Vector<float> x, float constant, float slope) =>
        (x * new Vector<float>(slope)) + new Vector<float>(constant);
}
