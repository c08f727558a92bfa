using System.Runtime.CompilerServices;

namespace ChaosOpt.Chaos;

/// <summary>Masuda and Aihara's skew tent on the integers 1 to M, with its peak at A. It is a bijection.</summary>
internal static class SkewTent
{
    /// <summary>M. Its square fits a signed 64-bit integer.</summary>
    public const long States = int.MaxValue;

    /// <summary>A. With it, one cycle holds 91% of the states.</summary>
    public const long Peak = 1018661720;

    /// <summary>⌈M·X / A⌉ up to the peak, and ⌊M·(M − X) / (M − A)⌋ + 1 beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Next(long x, long states = States, long peak = Peak)
    {
        // Both are computed because the choice is a coin toss, which a branch predictor loses.
        long rising = ((states * x) + peak - 1) / peak;
        long falling = (states * (states - x) / (states - peak)) + 1;
        return rising + ((falling - rising) & ((peak - x) >> 63));
    }
}
