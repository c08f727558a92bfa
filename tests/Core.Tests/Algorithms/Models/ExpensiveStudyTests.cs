using System.Globalization;
using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Algorithms.Models;

/// <summary>What the models achieve in few calls of a worker, alone and in the default solver.</summary>
public sealed class ExpensiveStudyTests
{
    private static readonly Variable[] Plane = [Variable.Real("x", -2, 3), Variable.Real("y", -1, 4)];

    public static TheoryData<string, int> Searches => new() { { "gp", 1 }, { "auto", 1 }, { "auto", 4 } };

    [Theory, MemberData(nameof(Searches))]
    public async Task Mixed_variables_are_tuned(string algorithm, int concurrency)
    {
        Variable[] variables =
        [
            Variable.Real("rate", 1e-5, 1) with { Scale = Scale.Log }, Variable.Whole("depth", 1, 20),
            Variable.Choice("kind", "a", "b", "c"),
        ];

        StudyResult result = await RunAsync(
            Study(algorithm, 60, concurrency) with { Variables = variables },
            p => Math.Pow(Math.Log10(p["rate"] * p["depth"] / 0.07), 2) + Math.Pow(Math.Log(p["depth"] / 7), 2)
                + (p.Text("kind") == "b" ? 0 : 0.3));

        Assert.InRange(result.Best!.Value, 0, 1e-3);
    }

    [Theory, MemberData(nameof(Searches))]
    public async Task Two_active_constraints_are_met_with_six_digits(string algorithm, int concurrency)
    {
        StudyResult result = await RunAsync(
            Study(algorithm, 40, concurrency),
            p => new Answer(Round(Bowl(p), 6), Round(p["x"] + p["y"] - 2, 6), Round(Math.Exp(p["y"] - 2) - 1, 6), -1));

        Assert.True(result.Best!.Feasible);
        Assert.InRange(result.Best.Value, Bowl(0, 2) - 1e-5, Bowl(0, 2) + 1e-2);
    }

    [Theory]
    [InlineData("gp", double.NaN)]
    [InlineData("auto", double.NaN)]
    [InlineData("auto", 1e10)]
    public async Task An_optimum_on_the_edge_of_a_failing_region_is_approached(string algorithm, double failure)
    {
        StudyResult result = await RunAsync(Study(algorithm, 60), p => p["y"] > 2 ? failure : Bowl(p));

        Assert.InRange(result.Best!.Value, Bowl(0.6, 2), Bowl(0.6, 2) + 0.05);
    }

    [Fact]
    public async Task A_study_that_begins_with_failures_looks_elsewhere()
    {
        foreach (int seed in Enumerable.Range(1, 8))
        {
            StudyResult result = await RunAsync(
                Study("auto", 40) with { Seed = seed }, p => p["x"] > 1.5 && p["y"] > 2.5 ? Bowl(p) : double.NaN);

            Assert.Equal(StudyStatus.Completed, result.Status);
        }
    }

    [Theory]
    [InlineData("gp")]
    [InlineData("auto")]
    public async Task Known_results_replace_the_first_calls(string algorithm)
    {
        Study study = Study(algorithm, 4);
        IEnumerable<Value[]> grid =
            from x in Enumerable.Range(-2, 6) from y in Enumerable.Range(-1, 6) select new Value[] { x, y, Bowl(x, y) };
        KnownResults known = KnownResults.FromRows(["x", "y", "value"], [.. grid]);

        StudyResult result = await RunAsync(study with { Search = study.Search with { Known = known } }, p => Bowl(p));

        Assert.InRange(result.Best!.Value, 0, 1e-3);
    }

    [Fact]
    public async Task Exact_output_is_polished_to_the_last_digits() =>
        Assert.InRange((await RunAsync(Study("auto", 200), p => Bowl(p))).Best!.Value, 0, 1e-13);

    [Theory]
    [InlineData(5, 0)]
    [InlineData(17, 1e-4)]
    public async Task Rough_output_gets_no_finite_differences(int digits, double jitter)
    {
        List<Point> calls = [];
        var random = new RandomStream(1);

        StudyResult result = await RunAsync(Study("auto", 300), p =>
        {
            calls.Add(p);
            return Round(Bowl(p) + 1 + (jitter * random.NextDouble()), digits);
        });

        // One is the probe that finds the roughness.
        Assert.Single(calls.Index(), each => Bowl(each.Item) > 0.01 && calls.Take(each.Index).Any(
            earlier => Math.Abs(earlier["x"] - each.Item["x"]) + Math.Abs(earlier["y"] - each.Item["y"]) < 1e-5));
        Assert.InRange(result.Best!.Value, 1, 1.0002);
    }

    [Theory]
    [InlineData("gp")]
    [InlineData("auto")]
    public async Task Without_restarts_a_rounded_study_converges(string algorithm)
    {
        // The members that need thousands of calls are left out. The descents stay in, and must not be waited for.
        Study study = Study(algorithm, 2000);
        string[] off = algorithm == "gp" ? ["restart"] : ["restart", "sweep", "large_cma", "shade"];
        Dictionary<string, object> options = off.ToDictionary(name => name, _ => (object)false);

        StudyResult result = await RunAsync(
            study with { Search = study.Search with { Options = options } }, p => Round(Bowl(p) + 1, 3));

        Assert.Equal((StopReason.Converged, 1), (result.StopReason, result.Best!.Value));
    }

    [Theory]
    [InlineData(20_000, true)]
    [InlineData(100, false)]
    public async Task A_long_study_and_one_without_models_begin_with_a_descent(int budget, bool models)
    {
        Study study = Study("auto", budget);

        StudyResult result = await RunAsync(
            study with
            {
                Search = study.Search with { Options = new Dictionary<string, object> { ["models"] = models } },
                Stop = study.Stop with { Target = 1e-6 },
            },
            p => Bowl(p));

        Assert.Equal("descent", result.Best!.FoundBy);
    }

    [Theory]
    [InlineData("auto", 30)]
    [InlineData("auto", 6)]
    [InlineData("random", 60)]
    public async Task The_estimate_of_a_noisy_study_is_within_two_standard_errors(string algorithm, int budget)
    {
        const int Runs = 40;
        (int covered, double bias, double luck) = (0, 0, 0);
        foreach (int seed in Enumerable.Range(1, Runs))
        {
            var random = new RandomStream(seed);
            List<(string Point, double Value)> calls = [];
            Study study = Study(algorithm, budget) with
            {
                Seed = seed,
                Objective = new ExternalObjective { Noisy = true, Goal = Goal.Maximize },
            };

            Solution best = (await RunAsync(study, p =>
            {
                calls.Add(($"{p}", random.NextNormal() - Bowl(p)));
                return calls[^1].Value;
            })).Best!;

            Assert.Contains(($"{best.Variables}", best.Value), calls);
            double error = best.Estimate!.Value + Bowl(best.Variables);
            covered += Math.Abs(error) < 2 * best.Estimate.StandardError ? 1 : 0;
            bias += error / Runs;
            luck += (calls.Max(call => call.Value) + Bowl(best.Variables)) / Runs;
            Assert.InRange(best.Estimate.StandardError, 0.02, budget < 10 ? 10 : 1.5);
        }

        Assert.InRange(covered, 0.85 * Runs, Runs);
        Assert.True(budget < 10 || Math.Abs(bias) < luck / 3, $"The estimates are off by {bias}, the best by {luck}.");
    }

    [Fact]
    public async Task Only_a_noisy_study_has_an_estimate_and_any_stop_gives_it()
    {
        var random = new RandomStream(1);
        Study study = Study("auto", 500) with { Stop = new StopRules { Evaluations = 500, Patience = 15 } };

        StudyResult exact = await RunAsync(study, p => Bowl(p) + random.NextNormal());
        StudyResult noisy = await RunAsync(
            study with { Objective = new ExternalObjective { Noisy = true } }, p => Bowl(p) + random.NextNormal());

        Assert.DoesNotContain("estimate", exact.ToJson());
        Assert.Equal(StopReason.Patience, noisy.StopReason);
        Assert.Contains("\"standardError\"", noisy.ToJson());
    }

    private static double Bowl(Point p) => Bowl(p["x"], p["y"]);

    private static double Bowl(double x, double y) => (2 * (Math.Cosh(x - 0.6) - 1)) + Math.Pow(y - 2.7, 2);

    private static double Round(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static Study Study(string algorithm, int budget, int concurrency = 1) => new()
    {
        Seed = 1,
        Objective = new ExternalObjective(),
        Variables = Plane,
        Search = new SearchSettings { Algorithm = algorithm, Concurrency = concurrency },
        Stop = new StopRules { Evaluations = budget },
    };

    private static Task<StudyResult> RunAsync(Study study, Func<Point, Answer> objective) =>
        Optimizer.RunAsync(study, objective, 1, cancellationToken: TestContext.Current.CancellationToken);
}
