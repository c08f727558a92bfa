using ChaosOpt.Rounds;

namespace ChaosOpt.Tests.Algorithms;

/// <summary>Bounds that are far too wide, or missing, cost the default solver little.</summary>
public sealed class WideBoundsTests
{
    private const string Valley = "5 + 40*(v - 0.5*u^2)^2 + (u - 2)^2";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Measuring_the_scales_takes_no_memory_for_variables_that_a_constraint_does_not_read()
    {
        const int Size = 3000;
        Study study = StudyFile.Parse($$"""
            objective.formula = "sum(i, 1, {{Size}}, (x[i] - 1)^2)"
            objective.constraints = ["all(i, 1, {{Size}}, x[i] <= 2)"]
            variables.x = { min = -1e9, max = 1e9, size = {{Size}} }
            stop.evaluations = {{Size}}
            """);
        var run = new LocalRun(StudyPlan.Create(study with { Seed = 1 }));
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.True(run.RunAsync(Token).IsCompletedSuccessfully);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, sizeof(double) * Size * Size / 2);
    }

    [Theory]
    [InlineData("{ min = -1e9, max = 1e9, start = -1 }", "{ min = -1e9, max = 1e9, start = 3 }")]
    [InlineData("[-1e9, 1e9]", "[-1e9, 1e9]")]
    [InlineData("[-1e100, 1e100]", "[-5, 5]")]
    [InlineData("[1e-3, 1e12]", "[0, 1e12]")]
    [InlineData("{}", "{}")]
    [InlineData("{ start = -1 }", "{ start = 0 }")]
    [InlineData("{ start = 1e-6 }", "{ start = 1e6 }")]
    [InlineData("[0, inf]", "[-inf, 3]")]
    [InlineData("{ min = 1 }", "{ max = 1e4 }")]
    [InlineData("{ scale = \"log\" }", "{ scale = \"log\", start = 1e5 }")]
    [InlineData("{ type = \"integer\" }", "{ type = \"integer\", min = 0 }")]
    public void A_valley_is_solved_whatever_its_bounds(string u, string v)
    {
        for (int seed = 1; seed <= 5; seed++)
        {
            Solution best = Run($"formula = \"{Valley}\"", $"u = {u}\nv = {v}", seed, 3000).Best!;

            Assert.Equal(5, best.Value, 1e-9);
        }
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("[-1e15, 1e15]")]
    public void Each_variable_gets_its_own_scale(string range)
    {
        Seeded.ForSeeds(8, random =>
        {
            double[] sizes = [.. Enumerable.Range(0, 3).Select(_ => Math.Pow(10, random.Next(-7, 8)))];
            string formula = FormattableString.Invariant(
                $"1 + (a/{sizes[0]} - 3)^2 + 10*(b/{sizes[1]} + a/{sizes[0]})^2 + (c/{sizes[2]} - b/{sizes[1]})^4");

            Solution best = Run($"formula = \"{formula}\"", $"a = {range}\nb = {range}\nc = {range}", 1, 10_000).Best!;

            Assert.Equal(1, best.Value, 1e-8);
        });
    }

    [Fact]
    public void Many_basins_are_searched_at_their_own_scale()
    {
        const string Rastrigin = "sum(i, 1, 5, (x[i] - 10*i)^2 + 10 - 10*cos(2*pi*(x[i] - 10*i)))";

        Solution best = Run($"formula = \"{Rastrigin}\"", "x = { min = -1e9, max = 1e9, size = 5 }", 1, 10_000).Best!;

        Assert.Equal(0, best.Value, 1e-9);
    }

    [Fact]
    public void Equalities_are_met_in_a_wide_box()
    {
        const string Objective = "formula = \"x + y\"\nconstraints = [\"x^2 + y^2 == 2\"]\ntolerance = 1e-9";

        Solution best = Run(Objective, "x = [-1e8, 1e8]\ny = {}", 1, 2000).Best!;

        Assert.True(best.Feasible);
        Assert.Equal(-2, best.Value, 1e-6);
    }

    [Fact]
    public void A_region_where_the_objective_is_defined_is_found_far_from_the_first_samples()
    {
        Solution best = Run("formula = \"x/1e4 - log(x - 5000)\"", "x = {}", 1, 10_000).Best!;

        Assert.Equal(15_000, best.Variables["x"], 0.1);
    }

    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(1e9)]
    public async Task The_models_follow_a_start_to_an_optimum_outside_their_first_box(double bound)
    {
        var study = new Study
        {
            Seed = 1,
            Objective = new ExternalObjective(),
            Variables = [Variable.Real("a", -bound, bound) with { Size = 2, Start = [1] }],
            Stop = new StopRules { Evaluations = 60 },
        };

        StudyResult result = await Optimizer.RunAsync(
            study,
            point => Math.Pow(point.Vector("a")[0] - 25, 2) + Math.Pow(point.Vector("a")[1] + 3, 2),
            cancellationToken: Token);

        Assert.InRange(result.Best!.Value, 0, 1e-3);
    }

    [Theory]
    [InlineData("x + y^2", "{}")]
    [InlineData("x + y^2", "{ type = \"integer\", max = 0 }")]
    [InlineData("y^2 - log(x)", "[1, inf]")]
    public void An_objective_with_no_minimum_gets_a_warning(string formula, string x)
    {
        StudyResult result = Run($"formula = \"{formula}\"", $"y = {{}}\nx = {x}", 1, 20_000);

        Assert.Matches("^x has reached .* may have no optimum", result.Message);
    }

    [Fact]
    public void A_fit_needs_only_its_starts_or_nothing()
    {
        var data = FitData.FromColumns(
            ("x", [0, 1, 2, 3, 4, 5, 6, 7]), ("y", [6.028, 3.983, 2.633, 1.69, 1.197, 0.862, 0.546, 0.385]));
        foreach (Value[] start in new Value[][] { [], [1] })
        {
            var study = new Study
            {
                Seed = 1,
                Objective = new FitObjective("y ~ a*exp(-x/tau)", data),
                Variables =
                    [Variable.Real("a"), Variable.Real("tau", 0, double.PositiveInfinity) with { Start = start }],
            };

            StudyResult result = Optimizer.Run(study, null, Token);

            // From SciPy's curve_fit.
            Assert.Equal(2.45278, result.Best!.Variables["tau"], 1e-5);
            Assert.Equal(0.01626589, result.Best.Value, 1e-8);
            Assert.Empty(result.Fit!.Warnings);
        }
    }

    [Fact]
    public void CMA_ES_needs_no_bounds_and_an_algorithm_that_does_says_so()
    {
        Study study = Parse($"formula = \"{Valley}\"", "u = [-5, 5]\nv = { max = 100 }", 1, 3000);

        StudyResult result = Optimizer.Run(study with { Search = new() { Algorithm = "cma-es" } }, null, Token);
        StudyException refusal = Assert.Throws<StudyException>(
            () => Optimizer.Run(study with { Search = new() { Algorithm = "pso" } }, null, Token));

        Assert.Equal(5, result.Best!.Value, 1e-9);
        Assert.Equal("variables.v", refusal.Key);
        Assert.Contains("pso needs a min and a max", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{ min = 0, step = 0.5 }", "needs both a min and a max")]
    [InlineData("[inf, inf]", "For no bound, leave it out")]
    [InlineData("[0, nan]", "For no bound, leave it out")]
    [InlineData("{ scale = \"log\", start = -1 }", "not above 0")]
    [InlineData("{ scale = \"log\", max = -1 }", "needs a max above 0")]
    [InlineData("{ start = 1e200 }", "too large")]
    public void What_cannot_be_searched_is_refused(string x, string cause)
    {
        StudyException refusal = Assert.Throws<StudyException>(() => Run("formula = \"x\"", $"x = {x}", 1, 10));

        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    private static StudyResult Run(string objective, string variables, int seed, int budget) =>
        Optimizer.Run(Parse(objective, variables, seed, budget), null, Token);

    private static Study Parse(string objective, string variables, int seed, int budget) => StudyFile.Parse(
        $"seed = {seed}\n[objective]\n{objective}\n[variables]\n{variables}\n[stop]\nevaluations = {budget}");
}
