using ChaosOpt.Benchmarks;
using ChaosOpt.Benchmarks.Classic;
using ChaosOpt.Numerics;
using CsCheck;
using static System.Math;

namespace ChaosOpt.Tests.Benchmarks;

public sealed class ClassicFunctionTests
{
    /// <summary>The formulas as the literature writes them.</summary>
    private static readonly Dictionary<string, Func<double[], double>> Plain = new()
    {
        ["sphere"] = x => x.Sum(Sq),
        ["rastrigin"] = x => x.Sum(v => Sq(v) - (10 * Cos(2 * PI * v)) + 10),
        ["griewank"] = x => (x.Sum(Sq) / 4000) - Product(x.Select((v, i) => Cos(v / Sqrt(i + 1)))) + 1,
        ["ackley"] = x => 20 + E - (20 * Exp(-0.2 * Sqrt(x.Average(Sq)))) - Exp(x.Average(v => Cos(2 * PI * v))),
        ["rosenbrock"] = x => Pairs(x, (a, b) => (100 * Sq(b - Sq(a))) + Sq(1 - a)),
        ["schwefel-2.26"] = x => -x.Average(v => v * Sin(Sqrt(Abs(v)))),
        ["schwefel-1.2"] = x => x.Select((_, i) => Sq(x[..(i + 1)].Sum())).Sum(),
        ["schwefel-2.22"] = x => x.Sum(Abs) + Product(x.Select(Abs)),
        ["step"] = x => x.Sum(v => Sq(Floor(v + 0.5))),
        ["penalized-1"] = x => Penalized1([.. x.Select(v => 1 + ((v + 1) / 4))]) + Penalty(x, 10),
        ["penalized-2"] = x => Penalty(x, 5) + (0.1 * (Sq(Sin(3 * PI * x[0]))
            + Pairs(x, (a, b) => Sq(a - 1) * (1 + Sq(Sin(3 * PI * b))))
            + (Sq(x[^1] - 1) * (1 + Sq(Sin(2 * PI * x[^1])))))),
        ["styblinski-tang"] = x => x.Average(v => Pow(v, 4) - (16 * Sq(v)) + (5 * v)),
        ["styblinski-tang-100"] = x => x.Sum(v => Pow(v, 4) - (16 * Sq(v)) + (5 * v)) / 100,
        ["alpine-1"] = x => x.Sum(v => Abs((v * Sin(v)) + (0.1 * v))),
        ["cosine-mixture"] = x => x.Sum(v => Sq(v) - (0.1 * Cos(5 * PI * v))),
        ["dixon-price"] = x => Sq(x[0] - 1) + x.Skip(1).Select((v, i) => (i + 2) * Sq((2 * Sq(v)) - x[i])).Sum(),
        ["inverted-cosine-wave"] = x => -Pairs(x, (a, b) => CosineWave(Sq(a) + Sq(b) + (0.5 * a * b))),
        ["six-hump-camel"] = x => Pairs(x, (a, b) =>
            ((4 - (2.1 * Sq(a)) + (Pow(a, 4) / 3)) * Sq(a)) + (a * b) + (((4 * Sq(b)) - 4) * Sq(b))),
        ["schaffer"] = x => ((Sq(Sin(Sqrt(x.Sum(Sq)))) - 0.5) / Sq(1 + (0.001 * x.Sum(Sq)))) - 0.5,
        ["goldstein-price"] = x => Pairs(x, (a, b) =>
            (1 + (Sq(a + b + 1) * (19 - (14 * a) + (3 * a * a) - (14 * b) + (6 * a * b) + (3 * b * b))))
            * (30 + (Sq((2 * a) - (3 * b)) * (18 - (32 * a) + (12 * a * a) + (48 * b) - (36 * a * b) + (27 * b * b))))),
    };

    public static TheoryData<string> Names => [.. ClassicSuite.All.Select(entry => entry.Name)];

    public static TheoryData<string> NoiselessNames =>
        [.. ClassicSuite.All.Select(entry => entry.Name).Where(name => name != "noisy-quartic")];

    [Theory]
    [MemberData(nameof(NoiselessNames))]
    public void Agrees_with_the_plain_formula(string name) =>
        Gen.Select(Gen.Int[1, 40], Gen.Long, Gen.Int[0, 10].Select(halvings => ScaleB(2, -halvings))).Sample(
            (dimension, seed, scale) =>
            {
                BenchmarkInstance instance = BenchmarkCatalogue.Create(BenchmarkEvaluation.Objective(name, dimension));
                double[] x = [.. instance.Draw(1, new RandomStream(seed))[0].Select(v => v * scale)];
                double expected = Plain[name](x);
                Assert.Equal(expected, instance.At(x), 1e-11 * Max(1, Abs(expected)));
            },
            seed: "0000000000001", iter: 200, threads: 1);

    [Fact]
    public void The_quartics_noise_is_uniform_even_between_neighbouring_points()
    {
        BenchmarkInstance quartic = BenchmarkCatalogue.Create(new("noisy-quartic") { Dimension = 3 });
        double[][] points = [.. Enumerable.Range(0, 10_000).Select(i => new[] { 1, 0.5 + ScaleB(i, -53), -1 })];
        double[] noise = [.. quartic.AtEach(points).Select(value => value - (1 + (2 * 0.0625) + 3))];

        Assert.All(noise, value => Assert.InRange(value, 0, 1));
        Assert.All(noise.CountBy(value => (int)(10 * value)), tenth => Assert.InRange(tenth.Value, 880, 1120));
        Assert.Equal(1.0 / 3, noise.Zip(noise.Skip(1), (a, b) => Abs(a - b)).Average(), 0.02);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_shift_moves_the_optimum_into_the_central_part_and_nothing_falls_below_it(string name)
    {
        BenchmarkObjective objective = BenchmarkEvaluation.Objective(name, 2);
        BenchmarkInstance usual = BenchmarkCatalogue.Create(objective);
        for (int shift = -3; shift <= 3; shift++)
        {
            (double, double)? bounds = shift == 0 ? (3 * usual.Max, 13 * usual.Max) : null;
            BenchmarkInstance moved = BenchmarkCatalogue.Create(objective with { Shift = shift, Bounds = bounds });

            Assert.Equal(usual.Minimum, moved.Minimum);
            Assert.Equal(usual.At(usual.Minimizer!), moved.At(moved.Minimizer!));
            Assert.All(moved.Minimizer!, x => Assert.InRange((x - moved.Min) / (moved.Max - moved.Min), 0.1, 0.9));
            Assert.True(moved.AtEach(moved.Draw(2000, new RandomStream(shift))).Min() >= moved.Minimum);
        }
    }

    [Theory]
    [MemberData(nameof(NoiselessNames))]
    public void A_shift_keeps_the_shape(string name)
    {
        BenchmarkObjective objective = BenchmarkEvaluation.Objective(name, 5);
        BenchmarkInstance usual = BenchmarkCatalogue.Create(objective);
        BenchmarkInstance moved = BenchmarkCatalogue.Create(objective with { Shift = 7 });
        foreach (double[] x in usual.Draw(20, new RandomStream(1)))
        {
            double[] there = [.. x.Select((v, i) => v - usual.Minimizer![i] + moved.Minimizer![i])];
            Assert.Equal(usual.At(x), moved.At(there), 1e-10 * Max(1, Abs(usual.At(x))));
        }
    }

    private static double Sq(double x) => x * x;

    private static double Product(IEnumerable<double> factors) => factors.Aggregate(1.0, (a, b) => a * b);

    private static double Pairs(double[] x, Func<double, double, double> term) => x.Zip(x.Skip(1), term).Sum();

    private static double Penalty(double[] x, double bound) => 100 * x.Sum(v => Pow(Max(0, Abs(v) - bound), 4));

    private static double CosineWave(double q) => Exp(-q / 8) * Cos(4 * Sqrt(q));

    private static double Penalized1(double[] y) => PI / y.Length
        * ((10 * Sq(Sin(PI * y[0]))) + Pairs(y, (a, b) => Sq(a - 1) * (1 + (10 * Sq(Sin(PI * b))))) + Sq(y[^1] - 1));
}
