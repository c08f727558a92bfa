using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>
/// A few points laid end to end, as a thread's working space. A step by coordinates runs over them as one array, so
/// its vectors are full even for a single point, where one point to a lane would leave most lanes idle. Sums run in
/// the order of the coordinates, and so do not depend on the vector width.
/// </summary>
internal sealed class PackedPoints
{
    /// <summary>The most points held at once.</summary>
    public const int Capacity = 16;

    private double[] data = [];
    private double[] spare = [];
    private int paddedLength;

    public int Dimension { get; private set; }

    public int Count { get; private set; }

    /// <summary>All coordinates of all points. Lanes past the last point mean nothing.</summary>
    public Span<Vector<double>> Vectors
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => VectorsOf(data, 0);
    }

    /// <summary>The coordinate after each of <see cref="Vectors"/>. After a point's last, it is junk.</summary>
    public ReadOnlySpan<Vector<double>> Successors
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => VectorsOf(data, 1);
    }

    /// <summary>Room for a step's intermediate results, as long as <see cref="Vectors"/>.</summary>
    public Span<Vector<double>> Spare
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => VectorsOf(spare, 0);
    }

    /// <summary>A point's first coordinate.</summary>
    public ref double this[int point] => ref data[point * Dimension];

    /// <summary>Repeats a number for each coordinate, to line up with <see cref="Vectors"/>.</summary>
    public static Vector<double>[] Tile(double[] byCoordinate)
    {
        double[] repeated = [.. Enumerable.Repeat(byCoordinate, Capacity).SelectMany(numbers => numbers)];
        return MemoryMarshal.Cast<double, Vector<double>>(repeated.AsSpan()).ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Point(int point) => data.AsSpan(point * Dimension, Dimension);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset(int dimension, int count)
    {
        // One vector more, for the reads and writes that overhang the last point.
        int room = (Capacity * dimension) + Vector<double>.Count;
        if (data.Length < room)
        {
            data = new double[room];
            spare = new double[room];
        }

        Dimension = dimension;
        Count = count;
        paddedLength = LaneMatrix.VectorsFor(dimension * count) * Vector<double>.Count;

        // UntriedPoints could drift into subnormal numbers, which some processors are slow with.
        Vector<double>.Zero.CopyTo(data, dimension * count);
        Vector<double>.Zero.CopyTo(spare, dimension * count);
    }

    /// <summary>Takes <see cref="Count"/> columns, starting at <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(LaneMatrix points, int first)
    {
        double[] source = points.Data;
        int stride = points.Stride;
        for (int point = 0; point < Count; point++)
        {
            int index = first + point;
            foreach (ref double coordinate in Point(point))
            {
                coordinate = source[index];
                index += stride;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackedPoints Apply(LinearMap map)
    {
        map.Apply(data, spare, Count);
        (data, spare) = (spare, data);
        return this;
    }

    /// <summary>Sums each point's coordinates into <paramref name="sums"/>.</summary>
    public PackedPoints Sum(PackedPoints sums) => SumFirst(Dimension, sums);

    /// <summary>Sums terms that were made of a coordinate and its successor, of which a point has one fewer.</summary>
    public PackedPoints SumPairs(PackedPoints sums) => SumFirst(Dimension - 1, sums);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(ReadOnlySpan<double> terms)
    {
        double sum = 0;
        foreach (double term in terms)
        {
            sum += term;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PackedPoints SumFirst(int terms, PackedPoints sums)
    {
        for (int point = 0; point < Count; point++)
        {
            sums[point] = Sum(data.AsSpan(point * Dimension, terms));
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> VectorsOf(double[] numbers, int start) =>
        MemoryMarshal.Cast<double, Vector<double>>(numbers.AsSpan(start, paddedLength));
}
