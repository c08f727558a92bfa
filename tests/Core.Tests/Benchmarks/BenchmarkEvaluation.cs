using ChaosOpt.Benchmarks;
using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Benchmarks;

/// <summary>Evaluates plain points through a benchmark's batch interface.</summary>
internal static class BenchmarkEvaluation
{
    public static double At(this BenchmarkInstance instance, double[] point) => instance.AtEach([point])[0];

    /// <summary>The unused columns hold NaN, and the outputs have a stride of their own.</summary>
    public static double[] AtEach(this BenchmarkInstance instance, double[][] points)
    {
        var batch = new LaneMatrix(instance.Dimension, points.Length);
        Array.Fill(batch.Data, double.NaN);
        for (int column = 0; column < points.Length; column++)
        {
            batch.WriteColumn(column, points[column]);
        }

        var outputs = new LaneMatrix(1, points.Length + LaneMatrix.Padding);
        instance.Function.Evaluate(batch, points.Length, outputs);
        return outputs.Data[..points.Length];
    }

    public static double[][] Draw(this BenchmarkInstance instance, int count, RandomStream random) =>
    [
        .. Enumerable.Range(0, count).Select(_ =>
            new double[instance.Dimension].Select(_ => random.NextDouble(instance.Min, instance.Max)).ToArray()),
    ];

    /// <summary>An objective of that dimension, or of the nearest one that the function has.</summary>
    public static BenchmarkObjective Objective(string name, int dimension)
    {
        Benchmark benchmark = BenchmarkCatalogue.Find(name);
        return new(name) { Dimension = Math.Clamp(dimension, benchmark.LeastDimension, benchmark.GreatestDimension) };
    }
}
