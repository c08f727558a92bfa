using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ChaosOpt.Numerics;

/// <summary>Views and selections for code that holds one point in each lane of a vector.</summary>
internal static class Lanes
{
    /// <summary>Padded numbers as vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(Span<double> numbers) => MemoryMarshal.Cast<double, Vector<double>>(numbers);

    /// <summary>Clamps each lane; NaN becomes the lower end. The processors' own min and max disagree on NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Clamp(Vector<double> x, Vector<double> low, Vector<double> high)
    {
        x = Vector.ConditionalSelect(Vector.GreaterThanOrEqual(x, low), x, low);
        return Vector.ConditionalSelect(Vector.LessThanOrEqual(x, high), x, high);
    }
}
