using ChaosOpt.Algorithms.Papers.ChaosBfgs;
using ChaosOpt.Rounds;
using ChaosOpt.Space;

namespace ChaosOpt.Tests.Algorithms;

public sealed class ChaosBfgsTests
{
    private static readonly Trials Once = new("chaos-bfgs", ("restart", false));

    // With s = (1, 2) and y = (3, 1), (I − syᵀ/5)(I − ysᵀ/5) + ssᵀ/5 = [0.4 −0.2; −0.2 2.6].
    [Fact]
    public void One_update_gives_the_BFGS_matrix_and_negative_curvature_is_skipped()
    {
        var hessian = new InverseHessian();
        hessian.Update([1, 2], [3, 1], memory: 9);
        hessian.Update([1, 0], [-1, 5], memory: 9);

        AssertProduct(hessian, [1, 0], [0.4, -0.2]);
        AssertProduct(hessian, [0, 1], [-0.2, 2.6]);
    }

    [Theory]
    [InlineData(2, 0.5)]
    [InlineData(1, 1)]
    public void Conjugate_steps_invert_a_quadratic_as_far_as_they_are_remembered(int memory, double first)
    {
        var hessian = new InverseHessian();
        hessian.Update([1, 0], [2, 0], memory);
        hessian.Update([0, 1], [0, 8], memory);

        AssertProduct(hessian, [1, 1], [first, 0.125]);
    }

    [Fact]
    public void Screened_points_are_logistic_values_between_the_widened_bounds()
    {
        // For [−4, 4] and r = 0.1, L′ = −5 and U′ = 5.
        Recorded run = Recorded.Run(Once.Study(300, Variable.Real("x", -4, 4)), p => p["x"]);
        double[] z = [.. run.Calls.Select(call => (call.Point["x"] + 5) / 10)];

        Assert.All(z.Zip(z.Skip(1)), pair =>
        {
            double next = pair.First;
            do
            {
                next = 4 * next * (1 - next);
            }
            while (next is < 0.1 or > 0.9);

            Assert.Equal(next, pair.Second, 1e-6);
        });
    }

    [Fact]
    public void The_second_round_of_a_fine_search_fills_its_window()
    {
        // t/k = 0.0125 of U′ − L′ = 250.
        var trials = new Trials("chaos-bfgs", ("restart", false), ("fine_search", true));
        Recorded run = Recorded.Run(trials.Study(9000, Variable.Real("x", -100, 100)), p => Math.Pow(p["x"] - 30, 2));
        double[] x = [.. run.Calls.Skip(600).Take(300).Select(call => call.Point["x"])];

        Assert.InRange(x.Min(), 30 - 3.126, 30 - 3);
        Assert.InRange(x.Max(), 30 + 3, 30 + 3.126);
        Assert.Equal(StopReason.Converged, run.Result.StopReason);
    }

    [Fact]
    public void From_a_start_it_probes_both_sides_and_caps_its_first_step()
    {
        Study study = Once.Study(4, Variable.Real("x", -100, 100) with { Start = [50] });
        Recorded run = Recorded.Run(study, p => p["x"] * p["x"]);

        Assert.Equal([50, 49.99995, 50.00005, 48], run.Calls.Select(call => Math.Round(call.Point["x"], 9)));
    }

    [Theory]
    [InlineData("100*(y - x^2)^2 + (1 - x)^2", "x <= 9", 1, 1)]
    [InlineData("(x - 7)^2 + 50*(y - x/2)^2", "x <= 9", 5, 2.5)]
    [InlineData("(x - 3)^2 + (y - 3)^2", "hypot(x - 3, y - 3) <= 0.001", 3, 3)]
    [InlineData("if(x < -1.2, 0/0, (x - 2)^2 + y^2)", "x <= 9", 2, 0)]
    public void One_descent_copes_with_valleys_bounds_violations_and_failures(
        string formula, string constraint, double x, double y)
    {
        Variable[] variables =
        [
            Variable.Real("x", -5, 5) with { Start = [-1.2] },
            Variable.Real("y", -5, 5) with { Start = [1] },
            Variable.Whole("n", 0, 9),
        ];
        var objective = new FormulaObjective(formula) { Constraints = [constraint] };
        Study study = Once.Study(450, variables) with { Objective = objective };
        Solution best = Optimizer.Run(study, null, TestContext.Current.CancellationToken).Best!;

        Assert.Equal(x, best.Variables["x"], 1e-5);
        Assert.Equal(y, best.Variables["y"], 1e-5);
    }

    [Fact]
    public async Task A_long_gradient_is_taken_in_short_steps_that_survive_checkpoints()
    {
        var objective = new BenchmarkObjective("sphere") { Dimension = 400, Shift = 1 };
        var plan = StudyPlan.Create(Once.Study(100_000) with { Objective = objective });
        var order = new IslandOrder { Round = 1, Quota = 1, Limit = 100_000, StudyBest = Fitness.Failed };
        byte[]? saved = null;
        IslandReport report;
        do
        {
            var island = new Island(plan, 0, saved: saved);
            report = await island.RunAsync(order, CancellationToken.None);
            saved = island.Save();
            Assert.InRange(report.Evaluations, 1, 250);
        }
        while (!report.Finished);

        Assert.InRange(report.Best!.Fitness.Value, 0, 1e-12);
    }

    [Theory]
    [InlineData("six-hump-camel", 10, 500, 0.1, false, 90, 100)]
    [InlineData("schaffer", 4, 1500, 0, false, 32, 57)]
    [InlineData("schaffer", 4, 1500, 0.1, false, 58, 80)]
    [InlineData("six-hump-camel", 100, 500, 0.1, false, 28, 55)]
    [InlineData("six-hump-camel", 100, 500, 0.1, true, 97, 100)]
    public void Screening_and_the_fine_search_raise_the_success_rate(
        string function, double bound, int points, double screen, bool fine, int least, int most)
    {
        var trials = new Trials(
            "chaos-bfgs", ("restart", false), ("points", points), ("screen", screen), ("fine_search", fine));

        Assert.InRange(trials.Successes(function, 2, bound, 1e-4), least, most);
    }

    [Fact]
    public void Steepest_descent_caps_every_step()
    {
        Study study = new Trials("chaos-bfgs", ("descent", "steepest"))
            .Study(16, Variable.Real("x", 0, 100) with { Start = [90] });
        Recorded run = Recorded.Run(study, p => p["x"] * p["x"]);

        Assert.Equal([90, 89, 88, 87, 86, 85], run.Calls.Chunk(3).Select(calls => Math.Round(calls[0].Point["x"], 9)));
    }

    private static void AssertProduct(InverseHessian hessian, double[] vector, double[] expected)
    {
        hessian.Multiply(vector);
        Assert.Equal(expected, vector.Select(each => Math.Round(each, 12)));
    }
}
