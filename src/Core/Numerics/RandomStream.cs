using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace ChaosOpt.Numerics;

/// <summary>A seeded stream of random numbers (Blackman and Vigna's xoshiro256++) that saves with its owner.</summary>
internal sealed class RandomStream
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    [JsonInclude]
    private ulong s0, s1, s2, s3;

    /// <summary>Stream number <paramref name="stream"/> of a seed. Different pairs give unrelated streams.</summary>
    public RandomStream(long seed, long stream = 0)
    {
        ulong first = Mix((ulong)seed + Golden);
        ulong second = Mix((ulong)stream + Golden + first);
        s0 = Mix(first + second);
        s1 = Mix(second + Golden);
        s2 = Mix(s0 + Golden);
        s3 = Mix(s1 + Golden);
    }

    [JsonConstructor]
    private RandomStream()
    {
    }

    /// <summary>
    /// SplitMix64's finalizer: a bijection in which every bit of the input affects all of the output.
    /// </summary>
    public static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>Takes an unrelated stream off this one.</summary>
    public RandomStream Split() => new((long)NextBits(), (long)NextBits());

    /// <summary>A stream that goes on as this one will.</summary>
    public RandomStream Copy() => (RandomStream)MemberwiseClone();

    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform on (0, 1), never either end.</summary>
    public double NextDouble() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    public double NextDouble(double low, double high) => low + ((high - low) * NextDouble());

    /// <summary>Standard normal. For many at once, <see cref="RandomLanes"/> is far quicker.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double NextNormal() =>
        Math.Sqrt(-2 * LaneMath.Log(new(NextDouble()))[0]) * LaneMath.CosTwoPi(new(NextDouble()))[0];

    /// <summary>Standard Cauchy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double NextCauchy()
    {
        // tan π(u − ½) is sin π(u − ½) / sin πu, and one vector holds both sines.
        Vector<double> sines = LaneMath.SinPi(new Vector<double>(NextDouble()) - (Vector<double>.Indices * 0.5));
        return sines[1] / sines[0];
    }

    /// <summary>Uniform on 0 to <paramref name="count"/> − 1.</summary>
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);
}
