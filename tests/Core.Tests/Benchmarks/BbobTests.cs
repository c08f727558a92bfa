using System.Globalization;
using ChaosOpt.Benchmarks;
using ChaosOpt.Benchmarks.Bbob;
using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Benchmarks;

public sealed class BbobTests
{
    [Fact]
    public void Every_function_gives_COCOs_values()
    {
        string? path = BesideCheckout.Find("shared/bbob/bbob-values.csv");
        Assert.SkipWhen(path is null, "The table of COCO's values is not beside the checkout.");

        string[][] rows = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(24, rows.DistinctBy(row => row[0]).Count());
        Assert.All(rows, row =>
        {
            BenchmarkInstance problem = Create((int)Number(row[0]), (int)Number(row[1]), (int)Number(row[2]));
            double expected = Number(row[4]);
            double actual = problem.At([.. row[3].Split(' ').Select(Number)]);
            Assert.Equal(expected, actual, 1e-9 * Math.Max(1, Math.Abs(expected)));
        });
    }

    [Fact]
    public void The_random_numbers_are_COCOs()
    {
        Assert.Equal([0.5316335449608199, 0.3554052111485066], BbobRandom.Uniform(10001, 2), Near);
        Assert.Equal([-0.9474704485589506, -0.08244698345807867], BbobRandom.Normal(10001, 2), Near);
        Assert.Equal([0.9773319308815471, 0.21171276975975556], BbobRandom.Rotation(1010010, 2)[0], Near);
        Assert.Equal([4, 0, 3, 1, 2], BbobRandom.Order(10021, 5));
    }

    [Fact]
    public void The_default_instance_is_the_first()
    {
        BenchmarkInstance sphere = BenchmarkCatalogue.Create(new("bbob-f1") { Dimension = 2 });
        Assert.Equal(79.48, sphere.Minimum);
        Assert.Equal([0.2528, -1.1568], sphere.Minimizer!, Near);
    }

    [Fact]
    public void The_product_of_f23_stays_finite_in_the_greatest_dimension_and_instance()
    {
        BenchmarkInstance problem = Create(23, BbobSuite.GreatestInstance, BbobSuite.GreatestDimension);
        double minimum = problem.Minimum!.Value;
        Assert.Equal(minimum, problem.At(problem.Minimizer!));
        Assert.All(problem.AtEach(problem.Draw(5, new RandomStream(1))), f => Assert.InRange(f - minimum, 1e-3, 1e3));
    }

    private static BenchmarkInstance Create(int function, int instance, int dimension) =>
        BenchmarkCatalogue.Create(new($"bbob-f{function}") { Instance = instance, Dimension = dimension });

    private static bool Near(double a, double b) => Math.Abs(a - b) <= 1e-14;

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
