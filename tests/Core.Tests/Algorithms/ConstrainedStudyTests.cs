namespace ChaosOpt.Tests.Algorithms;

/// <summary>The default solver on many constraints, and on worst cases.</summary>
public sealed class ConstrainedStudyTests
{
    private const int Size = 400;

    private static readonly Variable Many = Variable.Real("x", -2, 2) with { Size = Size };

    [Fact]
    public void It_follows_hundreds_of_constraints_on_a_function_that_it_cannot_see_into()
    {
        // The nearest rising sequence to a falling one is its mean.
        var objective = new FunctionObjective(
            point => point.Vector("x").Select((x, i) => Math.Pow(x + (i / (Size - 1.0)), 2)).Sum())
        {
            Constraints = [$"all(i, 2, {Size}, x[i - 1] <= x[i])"],
        };

        Solution best = Solve(objective, 20 * Size, Many);

        Assert.True(best.Feasible);
        Assert.All(best.Variables.Vector("x"), x => Assert.Equal(-0.5, x, 1e-4));
    }

    [Fact]
    public void A_budget_that_is_too_short_to_converge_still_ends_on_a_curved_equality()
    {
        var objective = new FormulaObjective($"sum(i, 1, {Size}, x[i]*cos(i))")
        {
            Constraints = [$"sum(i, 1, {Size}, i*x[i]^2) == 100"],
        };
        double least = -10 * Math.Sqrt(Enumerable.Range(1, Size).Sum(i => Math.Pow(Math.Cos(i), 2) / i));

        Solution best = Solve(objective, 25 * Size, Many);

        Assert.True(best.Feasible);
        Assert.InRange(best.Value, least - 1e-6, least / 2);
    }

    [Fact]
    public void It_packs_six_circles_by_their_least_distance()
    {
        IEnumerable<string> distances =
            from i in Enumerable.Range(1, 6)
            from j in Enumerable.Range(i + 1, 6 - i)
            select $"(x[{i}] - x[{j}])^2 + (x[{i + 6}] - x[{j + 6}])^2";
        var objective = new FormulaObjective($"sqrt(min({string.Join(", ", distances)}))") { Goal = Goal.Maximize };

        Solution best = Solve(objective, 10_000, Variable.Real("x", 0, 1) with { Size = 12 });

        Assert.Equal(Math.Sqrt(13) / 6, best.Value, 1e-9);
    }

    [Fact]
    public void Lets_with_countless_paths_to_a_kink_are_solved_without_it()
    {
        Dictionary<string, string> lets =
            Enumerable.Range(0, 60).ToDictionary(n => $"v{n}", n => $"max(v{n + 1} - 1, v{n + 1} + 0)");
        lets["v60"] = "(x - 1)^2";

        Assert.Equal(0, Solve(new FormulaObjective("v0") { Let = lets }, 500, Variable.Real("x", -3, 3)).Value, 1e-10);
    }

    private static Solution Solve(Objective objective, long budget, Variable variable) => Optimizer.Run(
        Recorded.Study("auto", 1, budget, variable) with { Objective = objective },
        null,
        TestContext.Current.CancellationToken).Best!;
}
