using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>Transforms the points <paramref name="z"/> in place, and leaves each one's value.</summary>
internal delegate void PackedFormula(PackedPoints z, PackedPoints values);

/// <summary>Applies a BBOB formula to a batch, and adds the penalty and the optimum's value.</summary>
internal sealed class BbobFunction(PackedFormula formula, int dimension, double fOpt, double penalty, double cost)
    : IBatchFunction
{
    /// <summary>The box is ± this in every coordinate.</summary>
    public const double Bound = 5;

    [ThreadStatic]
    private static PackedPoints? threadPoints;

    [ThreadStatic]
    private static PackedPoints? threadValues;

    public int OutputCount => 1;

    public double Cost => cost;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(LaneMatrix points, int count, LaneMatrix outputs)
    {
        PackedPoints z = threadPoints ??= new PackedPoints();
        PackedPoints values = threadValues ??= new PackedPoints();
        for (int first = 0; first < count; first += PackedPoints.Capacity)
        {
            Span<double> results =
                outputs.Row(OutputRows.Value)[first..Math.Min(count, first + PackedPoints.Capacity)];
            z.Reset(dimension, results.Length);
            values.Reset(1, results.Length);
            z.Load(points, first);

            bool penalized = penalty != 0 && AnyOutside(z);
            for (int point = 0; point < results.Length; point++)
            {
                results[point] = penalized ? penalty * SquaredExcess(z.Point(point)) : 0;
            }

            formula(z, values);
            for (int point = 0; point < results.Length; point++)
            {
                results[point] = values[point] + results[point] + fOpt;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AnyOutside(PackedPoints points)
    {
        Vector<long> outside = Vector<long>.Zero;
        foreach (Vector<double> x in points.Vectors)
        {
            outside |= Vector.GreaterThan(Vector.Abs(x), new Vector<double>(Bound));
        }

        return outside != Vector<long>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SquaredExcess(ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach (double x in point)
        {
            double excess = Math.Max(0, Math.Abs(x) - Bound);
            sum += excess * excess;
        }

        return sum;
    }
}
