using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Benchmarks.Classic;

/// <summary>One vector's worth of neighbouring points, read as if it were a single point.</summary>
internal readonly ref struct PointLanes
{
    private readonly ReadOnlySpan<Vector<double>> vectors;
    private readonly int stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointLanes(LaneMatrix points, int vector, int dimension)
    {
        vectors = MemoryMarshal.Cast<double, Vector<double>>(points.Data.AsSpan())[vector..];
        stride = points.Stride / Vector<double>.Count;
        Length = dimension;
    }

    /// <summary>The number of coordinates.</summary>
    public int Length { get; }

    public Vector<double> this[int coordinate] => vectors[coordinate * stride];
}
