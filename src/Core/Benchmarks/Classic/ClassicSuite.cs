using static ChaosOpt.Benchmarks.Classic.AlgebraicFunctions;
using static ChaosOpt.Benchmarks.Classic.WavyFunctions;

namespace ChaosOpt.Benchmarks.Classic;

/// <summary>The test functions of the swarm literature, with their usual bounds and their optima.</summary>
internal static class ClassicSuite
{
    private const double StyblinskiTangPlace = -2.903534027771177;
    private const double StyblinskiTangTerm = -78.33233140754282;

    private static readonly Optimum Origin = Everywhere("0 at the origin", 0, 0);
    private static readonly Optimum Ones = Everywhere("0 at all 1", 0, 1);

    public static IReadOnlyList<Benchmark> All { get; } =
    [
        Entry("sphere", "sum x^2", 100, Sphere, 2, Origin),
        Entry("rastrigin", "sum x^2 - 10 cos(2 pi x) + 10", 5.12, Rastrigin, 25, Origin),
        Entry("griewank", "sum x^2 / 4000 - prod cos(x[i] / sqrt i) + 1", 600, Griewank, 25, Origin),
        Entry("ackley", "20 + e - 20 exp(-0.2 sqrt(mean x^2)) - exp(mean cos(2 pi x))", 32, Ackley, 25, Origin),
        Entry("rosenbrock", "sum 100 (x[i+1] - x[i]^2)^2 + (1 - x[i])^2", 30, Rosenbrock, 8, Ones)
            with { LeastDimension = 2 },
        Entry(
            "schwefel-2.26", "-mean x sin(sqrt |x|)", SchwefelBound, Schwefel226, 30,
            Everywhere("-418.9829 at all 420.9687", -418.9828872724337, 420.96874635998205), ConfinedSchwefel226),
        Entry("schwefel-1.2", "sum (x[1] + ... + x[i])^2", 100, Schwefel12, 3, Origin),
        Entry("schwefel-2.22", "sum |x| + prod |x|", 10, Schwefel222, 3, Origin),
        Entry(
            "noisy-quartic", "sum i x[i]^4, plus noise from 0 to 1", 1.28, NoisyQuartic, 8,
            Origin with { Text = "0 plus noise at the origin" }),
        Entry("step", "sum floor(x + 0.5)^2", 100, Step, 4, Origin),
        Entry(
            "penalized-1", "squares weighted by sines, with a penalty past 10", 50, Penalized1, 35,
            Everywhere("0 at all -1", 0, -1)),
        Entry("penalized-2", "squares weighted by sines, with a penalty past 5", 50, Penalized2, 35, Ones),
        Entry(
            "styblinski-tang", "mean x^4 - 16 x^2 + 5 x", 5, StyblinskiTang, 6,
            Everywhere("-78.33233 at all -2.903534", StyblinskiTangTerm, StyblinskiTangPlace)),
        Fixed(4, Entry(
            "styblinski-tang-100", "sum (x^4 - 16 x^2 + 5 x) / 100", 10, StyblinskiTang100, 6,
            Everywhere("-3.1332933 at all -2.903534", 4 * StyblinskiTangTerm / 100, StyblinskiTangPlace))),
        Entry("alpine-1", "sum |x sin x + 0.1 x|", 10, Alpine1, 25, Origin),
        Entry(
            "cosine-mixture", "sum x^2 - 0.1 cos(5 pi x)", 1, CosineMixture, 25,
            new("-0.1 n at the origin", n => -n / 10.0, _ => 0)),
        Entry(
            "dixon-price", "(x[1] - 1)^2 + sum (i + 1) (2 x[i+1]^2 - x[i])^2", 10, DixonPrice, 6,
            new("0 at x[i] = 2^(2^(1-i) - 1)", _ => 0, DixonPricePlace)),
        Entry(
            "inverted-cosine-wave", "-sum exp(-q / 8) cos(4 sqrt q), q = x[i]^2 + x[i+1]^2 + x[i] x[i+1] / 2", 5,
            InvertedCosineWave, 55, new("1 - n at the origin", n => 1 - n, _ => 0))
            with { LeastDimension = 2 },
        Fixed(2, Entry(
            "six-hump-camel", "(4 - 2.1 x^2 + x^4 / 3) x^2 + x y + (4 y^2 - 4) y^2", 10, SixHumpCamel, 7,
            At("-1.0316285 at (0.0898, -0.7127) and its negative", -1.0316284534898774,
                [0.08984201310031806, -0.7126564030207396]))),
        Fixed(2, Entry(
            "schaffer", "(sin(sqrt s)^2 - 0.5) / (1 + 0.001 s)^2 - 0.5, s = x^2 + y^2", 4, Schaffer, 17,
            Everywhere("-1 at the origin", -1, 0))),
        Fixed(2, Entry(
            "goldstein-price", "a product of two quartics, with four local minima", 2, GoldsteinPrice, 12,
            At("3 at (0, -1)", 3, [0, -1]))),
    ];

    private static Benchmark Entry(
        string name, string summary, double bound, LaneFormula formula, double costOfCoordinate, Optimum optimum,
        LaneFormula? confined = null)
    {
        return new Benchmark { Name = name, Summary = summary, Max = bound, Minimum = optimum.Text, Build = Build };

        Landscape Build(int dimension, int instance)
        {
            double[] minimizer = [.. Enumerable.Range(0, dimension).Select(optimum.Coordinate)];
            var function = new LaneFunction(formula, dimension, costOfCoordinate);
            return new Landscape(function, optimum.Value(dimension), minimizer)
            {
                Confined = confined is null ? null : new LaneFunction(confined, dimension, costOfCoordinate),
            };
        }
    }

    private static Benchmark Fixed(int dimension, Benchmark entry) =>
        entry with { LeastDimension = dimension, GreatestDimension = dimension };

    private static Optimum Everywhere(string text, double value, double coordinate) =>
        new(text, _ => value, _ => coordinate);

    private static Optimum At(string text, double value, double[] place) => new(text, _ => value, i => place[i]);

    /// <summary>By square roots, which unlike powers are the same on every machine. They settle at ½.</summary>
    private static double DixonPricePlace(int index) =>
        Enumerable.Range(0, Math.Min(index, 64)).Aggregate(1.0, (previous, _) => Math.Sqrt(previous / 2));

    /// <param name="Text">The optimum in words.</param>
    /// <param name="Value">The least value in a dimension.</param>
    /// <param name="Coordinate">A coordinate of its place, by an index from 0.</param>
    private sealed record Optimum(string Text, Func<int, double> Value, Func<int, double> Coordinate);
}
