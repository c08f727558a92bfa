using ChaosOpt.Benchmarks;
using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Benchmarks;

/// <summary>What holds for every function in the catalogue.</summary>
public sealed class BenchmarkContractTests
{
    private static readonly int[] Dimensions = [1, 2, 3, 7, 16, 41];

    public static TheoryData<string> Names => [.. BenchmarkCatalogue.All.Select(entry => entry.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_minimizer_has_the_minimum_and_no_point_near_it_is_lower(string name)
    {
        var random = new RandomStream(1);
        foreach (BenchmarkInstance instance in Variants(name))
        {
            double minimum = instance.Minimum!.Value;
            double noise = name == "noisy-quartic" ? 1 : 0;
            Assert.InRange(instance.At(instance.Minimizer!), minimum - 1e-10, minimum + 1e-10 + noise);

            double[][] near = [.. instance.Draw(60, random).Select((x, k) =>
                x.Zip(instance.Minimizer!, (far, best) => double.Lerp(best, far, Math.Pow(10, -k % 10))).ToArray())];
            Assert.InRange(instance.AtEach(near).Min(), minimum - 1e-10, double.MaxValue);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_value_does_not_depend_on_the_batch_or_the_thread(string name)
    {
        var random = new RandomStream(2);
        foreach (BenchmarkInstance instance in Variants(name))
        {
            double[][] points = instance.Draw(37, random);
            points[3][0] = double.NaN;
            points[5][^1] = 1e200;
            points[6] = instance.Minimizer!;
            double[] alone = [.. points.Select(instance.At)];

            Assert.Equal(double.NaN, alone[3]);
            Parallel.ForEach(
                [2, 5, 12, 37], size => Assert.Equal(alone, points.Chunk(size).SelectMany(instance.AtEach)));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Evaluating_allocates_nothing_once_warm(string name)
    {
        foreach (BenchmarkInstance instance in Variants(name))
        {
            var points = new LaneMatrix(instance.Dimension, 20);
            var outputs = new LaneMatrix(1, 20);
            instance.Function.Evaluate(points, 20, outputs);

            long before = GC.GetAllocatedBytesForCurrentThread();
            instance.Function.Evaluate(points, 20, outputs);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    private static IEnumerable<BenchmarkInstance> Variants(string name) =>
        from objective in Dimensions.Select(dimension => BenchmarkEvaluation.Objective(name, dimension)).Distinct()
        let moved = BenchmarkCatalogue.Find(name).HasInstances
            ? objective with { Instance = 2 }
            : objective with { Shift = 2 }
        from variant in new[] { objective, moved }
        select BenchmarkCatalogue.Create(variant);
}
