using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json.Serialization;

namespace ChaosOpt.Numerics;

/// <summary>
/// Random numbers in bulk: sixteen xoshiro256++ generators that advance side by side in vector registers. Their count
/// is fixed, so the numbers are the same at any vector width.
/// </summary>
internal sealed class RandomLanes
{
    private const int Lanes = 16;

    /// <summary>The four words of each generator, a word's sixteen lanes together.</summary>
    [JsonInclude]
    private readonly ulong[] words;

    public RandomLanes(RandomStream seeds)
        : this([.. Enumerable.Range(0, 4 * Lanes).Select(_ => seeds.NextBits())])
    {
    }

    [JsonConstructor]
    private RandomLanes(ulong[] words) => this.words = words;

    /// <summary>A way to read the generators' bits as numbers.</summary>
    private interface IFormat
    {
        /// <summary>How many doubles one step of all sixteen generators fills.</summary>
        static abstract int Block { get; }

        static abstract void Store(Vector<ulong> bits, ref double target);
    }

    /// <summary>Uniform on (0, 1), never either end, in steps of 2^−52.</summary>
    public void Fill(Span<double> numbers) => Fill<Fine>(numbers);

    /// <summary>Uniform on (0, 1) in steps of 2^−32, at twice the speed: enough for weights and coin tosses.</summary>
    public void FillCoarse(Span<double> numbers) => Fill<Coarse>(numbers);

    /// <summary>Standard normal, by Box and Muller's transform of pairs that lie one padding apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<double> numbers)
    {
        int whole = numbers.Length / Lanes * Lanes;
        Fill(numbers[..whole]);
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(numbers[..whole]);
        int half = Lanes / 2 / Vector<double>.Count;
        for (int block = 0; block < vectors.Length; block += 2 * half)
        {
            for (int v = block; v < block + half; v++)
            {
                Vector<double> radius = Vector.SquareRoot(-2 * LaneMath.Log(vectors[v]));
                Vector<double> turns = vectors[v + half];
                vectors[v] = radius * LaneMath.CosTwoPi(turns);
                vectors[v + half] = radius * LaneMath.CosTwoPi(turns - new Vector<double>(0.25));
            }
        }

        if (whole < numbers.Length)
        {
            Span<double> last = stackalloc double[Lanes];
            FillNormal(last);
            last[..(numbers.Length - whole)].CopyTo(numbers[whole..]);
        }
    }

    /// <summary>Standard normal to six digits and up to ±5.7, several times as fast as in doubles.</summary>
    /// <param name="numbers">A multiple of 32, which is two of the widest vectors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<float> numbers)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(numbers.Length % (2 * Lanes), 0);
        Fill<Singles>(MemoryMarshal.Cast<float, double>(numbers));
        Span<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(numbers);
        Span<Vector<float>> first = vectors[..(vectors.Length / 2)], second = vectors[first.Length..];
        foreach (ref Vector<float> u in first)
        {
            u = Vector.SquareRoot(-2 * SingleMath.Log(u));
        }

        var half = new Vector<float>(0.5f);
        for (int v = 0; v < first.Length; v++)
        {
            // The sine and cosine of half the angle give those of the whole.
            Vector<float> radius = first[v], turn = second[v] - half;
            Vector<float> sin = SingleMath.SinPi(turn), cos = SingleMath.SinPi(half - Vector.Abs(turn));
            Vector<float> scaled = (radius + radius) * sin;
            (first[v], second[v]) = (radius - (scaled * sin), scaled * cos);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> Advance(
        ref Vector<ulong> s0, ref Vector<ulong> s1, ref Vector<ulong> s2, ref Vector<ulong> s3)
    {
        Vector<ulong> sum = s0 + s3;
        Vector<ulong> result = ((sum << 23) | (sum >>> 41)) + s0;
        Vector<ulong> shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = (s3 << 45) | (s3 >>> 19);
        return result;
    }

    /// <summary>Reads 52 bits as a number in [1, 2), and moves it to the middle of its step in (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ToUnit(Vector<ulong> fraction, double halfStep) =>
        Vector.AsVectorDouble(fraction | Vector.AsVectorUInt64(Vector<double>.One)) - new Vector<double>(1 - halfStep);

    private void Fill<TFormat>(Span<double> numbers)
        where TFormat : struct, IFormat
    {
        int whole = numbers.Length / TFormat.Block * TFormat.Block;
        FillBlocks<TFormat>(numbers[..whole]);
        if (whole < numbers.Length)
        {
            Span<double> last = stackalloc double[2 * Lanes];
            FillBlocks<TFormat>(last[..TFormat.Block]);
            last[..(numbers.Length - whole)].CopyTo(numbers[whole..]);
        }
    }

    /// <summary>Runs two vectors of generators at a time, so that each hides the other's latency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBlocks<TFormat>(Span<double> numbers)
        where TFormat : struct, IFormat
    {
        int width = Vector<ulong>.Count;
        int perWord = Lanes / width;
        Span<Vector<ulong>> state = MemoryMarshal.Cast<ulong, Vector<ulong>>(words.AsSpan());
        ref double first = ref MemoryMarshal.GetReference(numbers);
        for (int v = 0; v < perWord; v += 2)
        {
            Vector<ulong> a0 = state[v], a1 = state[perWord + v];
            Vector<ulong> a2 = state[(2 * perWord) + v], a3 = state[(3 * perWord) + v];
            Vector<ulong> b0 = state[v + 1], b1 = state[perWord + v + 1];
            Vector<ulong> b2 = state[(2 * perWord) + v + 1], b3 = state[(3 * perWord) + v + 1];
            for (int at = v * width; at < numbers.Length; at += TFormat.Block)
            {
                TFormat.Store(Advance(ref a0, ref a1, ref a2, ref a3), ref Unsafe.Add(ref first, at));
                TFormat.Store(Advance(ref b0, ref b1, ref b2, ref b3), ref Unsafe.Add(ref first, at + width));
            }

            (state[v], state[perWord + v]) = (a0, a1);
            (state[(2 * perWord) + v], state[(3 * perWord) + v]) = (a2, a3);
            (state[v + 1], state[perWord + v + 1]) = (b0, b1);
            (state[(2 * perWord) + v + 1], state[(3 * perWord) + v + 1]) = (b2, b3);
        }
    }

    private readonly struct Fine : IFormat
    {
        public static int Block => Lanes;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Store(Vector<ulong> bits, ref double target) =>
            ToUnit(bits >>> 12, 0.5 / (1L << 52)).StoreUnsafe(ref target);
    }

    private readonly struct Coarse : IFormat
    {
        public static int Block => 2 * Lanes;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Store(Vector<ulong> bits, ref double target)
        {
            var upperHalfAsFraction = new Vector<ulong>(0x000FFFFFFFF00000);
            ToUnit((bits >>> 12) & upperHalfAsFraction, 0.5 / (1L << 32)).StoreUnsafe(ref target);
            ToUnit((bits << 20) & upperHalfAsFraction, 0.5 / (1L << 32)).StoreUnsafe(ref target, Lanes);
        }
    }

    /// <summary>Two floats in the place of each double, uniform on (0, 1) in steps of 2^−23.</summary>
    private readonly struct Singles : IFormat
    {
        public static int Block => Lanes;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Store(Vector<ulong> bits, ref double target)
        {
            Vector<float> fromOne = Vector.AsVectorSingle(Vector.AsVectorUInt32(bits) >>> 9) | Vector<float>.One;
            Vector.AsVectorDouble(fromOne - new Vector<float>(1 - (0.5f / (1 << 23)))).StoreUnsafe(ref target);
        }
    }
}
