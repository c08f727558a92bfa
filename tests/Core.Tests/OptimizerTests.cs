using ChaosOpt.Tests.Algorithms;

namespace ChaosOpt.Tests;

public sealed class OptimizerTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Minimizes_a_lambda()
    {
        StudyResult result = Optimizer.Minimize(
            x => Math.Pow(x[0] - 1, 2) + Math.Pow(x[1] - 20, 2), [(-5, 5), (0, 100)], seed: 3);

        Assert.Equal([1, 20], result.Best!.Variables.Vector("x").Select(x => Math.Round(x, 5)));
        Assert.Equal(20_000, result.Evaluations);
        Assert.Equal(result.ToJson(), StudyResult.FromJson(result.ToJson()).ToJson());
    }

    [Fact]
    public void A_drawn_seed_is_reported_and_gives_the_result_again()
    {
        StudyResult first = Optimizer.Minimize(x => Math.Sin(x[0]), [(0, 9)], 300);
        StudyResult again = Optimizer.Minimize(x => Math.Sin(x[0]), [(0, 9)], 300, first.Seed);

        Assert.Equal(Recorded.Timeless(first), Recorded.Timeless(again));
    }

    [Fact]
    public void A_function_that_always_throws_has_its_exception_shown()
    {
        StudyResult result = Optimizer.Minimize(x => x[7], [(0, 1)]);

        Assert.Equal(StopReason.NoValidEvaluation, result.StopReason);
        Assert.Contains(nameof(IndexOutOfRangeException), result.Message);
    }

    [Fact]
    public async Task A_time_rule_ends_a_study_with_no_budget()
    {
        Study study = Sphere("pso", 2) with { Stop = new StopRules { Time = TimeSpan.FromMilliseconds(300) } };

        StudyResult result = await Optimizer.RunAsync(study, cancellationToken: Token);

        Assert.Equal((StudyStatus.Completed, StopReason.Time, null), (result.Status, result.StopReason, result.Budget));
    }

    [Fact]
    public void Without_restarts_an_algorithm_ends_by_its_own_rule()
    {
        Study study = Sphere("pso", 3);
        var options = new Dictionary<string, object> { ["restart"] = false, ["iterations"] = 9 };

        StudyResult result =
            Optimizer.Run(study with { Search = study.Search with { Options = options } }, null, Token);

        Assert.Equal((StopReason.Converged, 3 * 30 * 10), (result.StopReason, result.Evaluations));
    }

    [Theory]
    [InlineData("pso", 1, 1e-20)]
    [InlineData("pso", 2, 1e-10)]
    [InlineData("pso", 16, 1e-2)]
    [InlineData("chaos-pso", 1, 1e-9)]
    public void Swarms_solve_a_shifted_sphere_on_a_ring_of_any_size(string algorithm, int islands, double error) =>
        Assert.InRange(Optimizer.Run(Sphere(algorithm, islands), null, Token).Best!.Value, 0, error);

    [Fact]
    public void Uniform_sampling_is_uniform_on_each_kind_of_variable()
    {
        Variable[] variables = [Variable.Real("k", 1e6, 1e14) with { Scale = Scale.Log }, Variable.Whole("n", 0, 3)];
        Point[] points =
            [.. Recorded.Run(Recorded.Study("random", 1, 40_000, variables), _ => 0).Calls.Select(c => c.Point)];

        Assert.Equal(0.5, points.Count(p => p["k"] < 1e10) / 40_000.0, 0.01);
        Assert.All(points.CountBy(p => p["n"]), count => Assert.Equal(0.25, count.Value / 40_000.0, 0.01));
    }

    [Theory]
    [InlineData(Goal.Minimize, 1e6)]
    [InlineData(Goal.Maximize, 1e14)]
    public void The_ends_of_a_log_scale_decode_exactly(Goal goal, double end)
    {
        Study study = Recorded.Study("pso", 1, 2000, Variable.Real("k", 1e6, 1e14) with { Scale = Scale.Log });

        StudyResult result =
            Optimizer.Run(study with { Objective = new FormulaObjective("k") { Goal = goal } }, null, Token);

        Assert.Equal(end, result.Best!.Value);
    }

    [Fact]
    public void A_formula_allocates_nothing_for_each_evaluation()
    {
        long Allocated(long budget)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Optimizer.Run(
                Sphere("pso", 1) with { Stop = new() { Evaluations = budget } }, new() { Threads = 1 }, Token);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The smallest object has 24 bytes; what is left is the reports of rounds and the swarms of restarts.
        Assert.InRange((Allocated(3_000_000) - Allocated(1_000_000)) / 2e6, -1, 6);
    }

    private static Study Sphere(string algorithm, int islands) => Recorded.Study(algorithm, islands, 60_000) with
    {
        Objective = new BenchmarkObjective("sphere") { Dimension = 10, Shift = 7 },
    };
}
