using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace ChaosOpt.Measurements.Slow;

/// <summary>
/// The numbers of Python's <c>random.Random(text)</c>, a Mersenne Twister. The peers ran in Python, and this gives
/// the very instances that they saw.
/// </summary>
internal sealed class PythonRandom
{
    private const int Size = 624;

    private readonly uint[] words = new uint[Size];
    private int next;

    public PythonRandom(string seed)
    {
        words[0] = 19650218;
        for (uint k = 1; k < Size; k++)
        {
            words[k] = (1812433253 * (words[k - 1] ^ (words[k - 1] >> 30))) + k;
        }

        uint[] key = Key(seed);
        int i = 1;
        for (int k = 0; k < Math.Max(Size, key.Length); k++)
        {
            Stir(1664525, key[k % key.Length] + (uint)(k % key.Length));
        }

        for (int k = 1; k < Size; k++)
        {
            Stir(1566083941, (uint)-i);
        }

        words[0] = 0x80000000;

        void Stir(uint factor, uint term)
        {
            words[i] = (words[i] ^ ((words[i - 1] ^ (words[i - 1] >> 30)) * factor)) + term;
            (words[0], i) = i + 1 == Size ? (words[i], 1) : (words[0], i + 1);
        }
    }

    /// <summary>Uniform on [0, 1).</summary>
    public double Uniform() => (((NextWord() >> 5) * 67108864.0) + (NextWord() >> 6)) / 9007199254740992.0;

    public double Normal() => double.CosPi(2 * Uniform()) * Math.Sqrt(-2 * Math.Log(1 - Uniform()));

    /// <summary>The text and its hash as one large number, the least significant word first.</summary>
    private static uint[] Key(string seed)
    {
        byte[] text = Encoding.UTF8.GetBytes(seed);
        byte[] bytes = [.. new byte[-text.Length & 3], .. text, .. SHA512.HashData(text)];
        return [.. bytes.Chunk(4).Select(word => BinaryPrimitives.ReadUInt32BigEndian(word)).Reverse()];
    }

    private uint NextWord()
    {
        uint y = (words[next] & 0x80000000) | (words[(next + 1) % Size] & 0x7FFFFFFF);
        y = words[next] = words[(next + 397) % Size] ^ (y >> 1) ^ ((y & 1) * 0x9908B0DF);
        next = (next + 1) % Size;
        y ^= y >> 11;
        y ^= (y << 7) & 0x9D2C5680;
        y ^= (y << 15) & 0xEFC60000;
        return y ^ (y >> 18);
    }
}
