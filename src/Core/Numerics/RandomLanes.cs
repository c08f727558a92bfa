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
    private const ulong ExponentOfOne = 0x3FF0000000000000;
    private const ulong UpperHalfAsFraction = 0x000FFFFFFFF00000;

    /// <summary>The four words of each generator, a word's sixteen lanes together.</summary>
    [JsonInclude]
    private readonly ulong[] words;

    public RandomLanes(RandomStream seeds)
        : this([.. Enumerable.Range(0, 4 * Lanes).Select(_ => seeds.NextBits())])
    {
    }

    [JsonConstructor]
    private RandomLanes(ulong[] words) => this.words = words;

    /// <summary>Uniform on (0, 1), never either end, in steps of 2^−52.</summary>
    public void Fill(Span<double> numbers) => Fill(numbers, coarse: false);

    /// <summary>Uniform on (0, 1) in steps of 2^−32, at twice the speed: enough for weights and coin tosses.</summary>
    public void FillCoarse(Span<double> numbers) => Fill(numbers, coarse: true);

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
        Vector.AsVectorDouble(fraction | new Vector<ulong>(ExponentOfOne)) - new Vector<double>(1 - halfStep);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<ulong> bits, ref double target, bool coarse)
    {
        if (coarse)
        {
            var mask = new Vector<ulong>(UpperHalfAsFraction);
            ToUnit((bits >>> 12) & mask, 0.5 / (1L << 32)).StoreUnsafe(ref target);
            ToUnit((bits << 20) & mask, 0.5 / (1L << 32)).StoreUnsafe(ref target, Lanes);
        }
        else
        {
            ToUnit(bits >>> 12, 0.5 / (1L << 52)).StoreUnsafe(ref target);
        }
    }

    private void Fill(Span<double> numbers, bool coarse)
    {
        int block = coarse ? 2 * Lanes : Lanes;
        int whole = numbers.Length / block * block;
        FillBlocks(numbers[..whole], block, coarse);
        if (whole < numbers.Length)
        {
            Span<double> last = stackalloc double[2 * Lanes];
            FillBlocks(last[..block], block, coarse);
            last[..(numbers.Length - whole)].CopyTo(numbers[whole..]);
        }
    }

    /// <summary>Runs two vectors of generators at a time, so that each hides the other's latency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBlocks(Span<double> numbers, int block, bool coarse)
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
            for (int at = v * width; at < numbers.Length; at += block)
            {
                Store(Advance(ref a0, ref a1, ref a2, ref a3), ref Unsafe.Add(ref first, at), coarse);
                Store(Advance(ref b0, ref b1, ref b2, ref b3), ref Unsafe.Add(ref first, at + width), coarse);
            }

            (state[v], state[perWord + v]) = (a0, a1);
            (state[(2 * perWord) + v], state[(3 * perWord) + v]) = (a2, a3);
            (state[v + 1], state[perWord + v + 1]) = (b0, b1);
            (state[(2 * perWord) + v + 1], state[(3 * perWord) + v + 1]) = (b2, b3);
        }
    }
}
