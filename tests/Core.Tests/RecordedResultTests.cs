using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using ChaosOpt.Algorithms;
using ChaosOpt.Benchmarks;
using ChaosOpt.Chaos;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Numerics;
using ChaosOpt.Space;
using ChaosOpt.Tests.Formulas;

namespace ChaosOpt.Tests;

/// <summary>
/// Checks that this machine computes the bits in recorded-results.txt. After a change that is meant to move results:
/// <c>CHAOSOPT_RECORD=1 dotnet test tests/Core.Tests -c Release --filter RecordedResultTests</c>
/// </summary>
public sealed class RecordedResultTests
{
    private const string Switch = "CHAOSOPT_RECORD";

    private static readonly Dictionary<string, Study> Studies = new()
    {
        ["real"] = new() { Objective = new BenchmarkObjective("rastrigin") { Dimension = 5, Shift = 1 } },
        ["mixed"] = new()
        {
            Objective = new FormulaObjective("log(rate/0.02)^2 + abs(n - 17.3)^1.5 + sin(3*x) + (kind == 'b')"),
            Variables =
            [
                Variable.Real("rate", 1e-6, 10) with { Scale = Scale.Log }, Variable.Whole("n", 1, 60),
                Variable.Real("x", -2, 2), Variable.Choice("kind", "a", "b", "c"),
            ],
        },
        ["constrained"] = new()
        {
            Objective = new FormulaObjective("exp(x) + y^2 + tanh(z)")
            {
                Constraints = ["hypot(x - 1, y - 1) <= 1", "x + y*z >= 0.5"],
            },
            Variables = [Variable.Real("x", -3, 3), Variable.Real("y", -3, 3), Variable.Real("z", -3, 3)],
        },
        ["fit"] = new()
        {
            Objective = new FitObjective(
                "y ~ a*t^p*exp(-t/tau)",
                FitData.FromColumns(
                    ("t", [1, 2, 3, 4, 5, 6, 7, 8, 9]), ("y", [2, 3.3, 4, 4.1, 3.7, 3.4, 2.8, 2.3, 2]))),
            Variables =
            [
                Variable.Real("a", 0, 10), Variable.Real("p", 0, 3),
                Variable.Real("tau", 0.1, 100) with { Scale = Scale.Log },
            ],
        },
    };

    [Fact]
    public void Every_result_has_the_recorded_bits()
    {
        string path = Path.Combine(BesideCheckout.Checkout!.FullName, "tests", "Core.Tests", "recorded-results.txt");
        string[] lines = [.. Searches().Concat(Functions()).Concat(Benchmarks()).Concat(Maps())];
        if (Environment.GetEnvironmentVariable(Switch) == "1")
        {
            File.WriteAllText(path, string.Concat(lines.Select(line => line + "\n")));
        }

        string[] recorded = File.ReadAllLines(path);
        string[] differences =
        [
            .. lines.Except(recorded).Select(line => line + " (computed)")
                .Concat(recorded.Except(lines).Select(line => line + " (recorded)")).Order(StringComparer.Ordinal),
        ];
        Assert.True(
            differences is [],
            $"If these results were meant to change, run this test with {Switch}=1.\n{string.Join('\n', differences)}");
    }

    private static IEnumerable<string> Searches()
    {
        foreach (Algorithm algorithm in AlgorithmCatalogue.All)
        {
            foreach ((string kind, Study study) in Studies)
            {
                yield return Search(algorithm.Name, kind, study, 600);
            }
        }

        // Long enough for restarts, and for every member of the portfolio.
        foreach (string name in new[] { "auto", "cma-es", "shade" })
        {
            yield return Search(name, "long", Studies["real"], 30_000);
        }

        // Short enough for the thorough models.
        foreach ((string kind, Study study) in Studies)
        {
            yield return Search("gp", $"short {kind}", study, 60);
        }
    }

    private static string Search(string algorithm, string kind, Study study, long evaluations)
    {
        StudyResult result = Optimizer.Run(study with
        {
            Seed = 1,
            Search = new SearchSettings { Algorithm = algorithm },
            Stop = new StopRules { Evaluations = evaluations },
        });
        return Line(
            $"algorithm {algorithm} {kind}",
            [
                result.Evaluations, result.Best!.Value, .. result.Best.Variables.Slots,
                .. result.History.SelectMany(point => new[] { point.Evaluations, point.Value }),
                .. result.Fit?.StandardErrors.Values.Select(error => error ?? double.NaN) ?? [],
            ]);
    }

    private static IEnumerable<string> Functions()
    {
        var random = new RandomStream(1);
        var points = new LaneMatrix(SampleStudy.Point.Length, 2048);
        double[] specials = [0, -0.0, 1, -1, 2, double.Epsilon, double.MaxValue, double.NegativeInfinity, double.NaN];
        foreach (ref double x in points.Data.AsSpan())
        {
            x = random.NextIndex(8) switch
            {
                0 => specials[random.NextIndex(specials.Length)],
                1 => Math.ScaleB(random.NextDouble(-1, 1), random.NextIndex(2100) - 1075),
                _ => Math.ScaleB(random.NextDouble(-1, 1), random.NextIndex(12) - 2),
            };
        }

        string[] arguments = ["a", "b", "radius"];
        return Operation.Functions
            .Select(function => $"{function.Key}({string.Join(',', arguments[..function.Value.Arity])})")
            .Append("cos(2*pi*a)")
            .Select(formula => Line($"function {formula}", Values(SampleStudy.Compile(formula), points)));
    }

    private static IEnumerable<string> Benchmarks() => BenchmarkCatalogue.All.Select(benchmark =>
    {
        int dimension = Math.Clamp(7, benchmark.LeastDimension, benchmark.GreatestDimension);
        var random = new RandomStream(1);
        var points = new LaneMatrix(dimension, 64);
        foreach (ref double x in points.Data.AsSpan())
        {
            x = random.NextDouble(benchmark.Min, benchmark.Max);
        }

        var objective = new BenchmarkObjective(benchmark.Name) { Dimension = dimension };
        return Line($"benchmark {benchmark.Name}", Values(BenchmarkCatalogue.Create(objective).Function, points));
    });

    private static IEnumerable<string> Maps() => ChaoticMap.Named.Select(map =>
    {
        var values = new LaneMatrix(5, 2000);
        new Orbits(map, values.Rows, new RandomStream(1)).Fill(values, values.Stride);
        return Line($"map {map.Kind}", values.Data);
    });

    private static double[] Values(IBatchFunction function, LaneMatrix points)
    {
        var outputs = new LaneMatrix(function.OutputCount, points.Stride);
        function.Evaluate(points, points.Stride, outputs);
        return outputs.Data;
    }

    /// <summary>The numbers are hashed as text, which keeps every bit except those of a NaN.</summary>
    private static string Line(string name, double[] numbers)
    {
        string text = string.Join(' ', numbers.Select(x => x.ToString("R", CultureInfo.InvariantCulture)));
        return $"{name} {Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 8)}";
    }
}
