using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace ChaosOpt.Trials;

/// <summary>Names a trial by 128 bits of a hash, so that a journal's entry is small for any point.</summary>
internal static class TrialKey
{
    /// <summary>The key of a decoded point, where equal points are one trial.</summary>
    public static Guid Of(ReadOnlySpan<double> slots)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(MemoryMarshal.AsBytes(slots), hash);
        return new Guid(hash[..16]);
    }

    /// <summary>The key of one call of a noisy objective.</summary>
    public static Guid Of(ReadOnlySpan<double> slots, long round, int island, long call) =>
        Of([.. slots, round, island, call]);
}
