using ChaosOpt.Algorithms;
using ChaosOpt.Algorithms.Local;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Tests.Algorithms;

/// <summary>Each descent alone, from one start, so that no other member of the portfolio can hide a fault.</summary>
public sealed class LocalSolverTests
{
    private const string Rosenbrock = "100*(b - a^2)^2 + (1 - a)^2";

    /// <summary>Problems of Hock and Schittkowski (1981) by number, each with its start and its solution.</summary>
    private static readonly Dictionary<int, Case> HockSchittkowski = new()
    {
        [1] = new(Rosenbrock, [], (-10, 10), [-2, 1], [1, 1]),
        [6] = new("(1 - a)^2", ["10*(b - a^2) == 0"], (-10, 10), [-1.2, 1], [1, 1]),
        [7] = new("log(1 + a^2) - b", ["(1 + a^2)^2 + b^2 == 4"], (-10, 10), [2, 2], [0, Math.Sqrt(3)]),
        [10] = new("a - b", ["-3*a^2 + 2*a*b - b^2 + 1 >= 0"], (-20, 20), [-10, 10], [0, 1]),
        [14] = new(
            "(a - 2)^2 + (b - 1)^2",
            ["a^2/4 + b^2 <= 1", "a - 2*b + 1 == 0"],
            (-10, 10),
            [2, 2],
            [(Math.Sqrt(7) - 1) / 2, (Math.Sqrt(7) + 1) / 4]),
        [35] = new(
            "9 - 8*a - 6*b - 4*c + 2*a^2 + 2*b^2 + c^2 + 2*a*b + 2*a*c",
            ["a + b + 2*c <= 3"],
            (0, 10),
            [0.5, 0.5, 0.5],
            [4.0 / 3, 7.0 / 9, 4.0 / 9]),
        [71] = new(
            "a*d*(a + b + c) + c",
            ["a*b*c*d >= 25", "a^2 + b^2 + c^2 + d^2 == 40"],
            (1, 5),
            [1, 5, 5, 1],
            [1, 4.7429994, 3.8211503, 1.3794082]),
    };

    public static TheoryData<int> Numbers() => [.. HockSchittkowski.Keys];

    [Theory]
    [MemberData(nameof(Numbers))]
    public async Task Sqp_solves_a_problem_of_Hock_and_Schittkowski(int number)
    {
        (string formula, string[] constraints, var box, double[] start, double[] solution) = HockSchittkowski[number];

        var objective = new FormulaObjective(formula) { Constraints = constraints };

        AssertReaches(solution, await RunAsync(NewSqp, objective, box, start), 1e-4);
        AssertReaches(solution, await RunAsync(NewSparseSqp, objective, box, start), 1e-4);
    }

    [Fact]
    public async Task Sqp_ends_infeasible_where_the_constraints_contradict_each_other()
    {
        var objective = new FormulaObjective("a^2 + b^2") { Constraints = ["a + b >= 2", "a + b <= 1"] };

        Solver run = await RunAsync(NewSqp, objective, (-5, 5), [3, 3]);

        Assert.False(run.BestFitness.IsFeasible);
    }

    [Theory]
    [InlineData(5, 5, 2, "a*b >= 25")]
    [InlineData(2, 2, 2, "a <= b", "b <= a")]
    [InlineData(0.1, 3, 2, "a <= 0.1")]
    [InlineData(0.1, 0.1, 2, "b <= a", "3*a <= 3*0.1")]
    [InlineData(5, 3, 0.1, "log(a/5) >= 0", "c^2 <= 0.1^2")]
    public Task Sqp_ends_feasible_where_the_constraints_and_bounds_leave_no_interior(
        double a, double b, double c, params string[] constraints) => FromRandomStartsAsync(async start =>
    {
        var objective = new FormulaObjective("(a - 1)^2 + (b - 3)^2 + (c - 2)^2") { Constraints = constraints };

        AssertReaches([a, b, c], await RunAsync(NewSqp, objective, (0.1, 5), start, budget: 400), 1e-5);
        AssertReaches([a, b, c], await RunAsync(NewSparseSqp, objective, (0.1, 5), start), 1e-4);
    });

    [Fact]
    public Task Sqp_soon_ends_at_the_least_violation_if_none_is_feasible() => FromRandomStartsAsync(async start =>
    {
        var objective = new FormulaObjective("a + b + c") { Constraints = ["a*b >= 30", "c^2 <= 1"] };

        Solver run = await RunAsync(NewSqp, objective, (0.1, 5), start, budget: 100);

        Assert.Equal(5, run.BestFitness.Violation, 1e-3);
    });

    /// <summary>The best line for t² on [0, 2] is 2t − ½, with an error of ½ at three points.</summary>
    [Theory]
    [InlineData("m", Goal.Minimize)]
    [InlineData("1 - 3*m", Goal.Maximize)]
    [InlineData("20*log10(m) + (b - 2)^2", Goal.Minimize)]
    [InlineData("sqrt(m)", Goal.Minimize)]
    [InlineData("m^3", Goal.Minimize)]
    [InlineData("1/(1 + m)", Goal.Maximize)]
    [InlineData("min(-m, 7)", Goal.Maximize)]
    [InlineData("max(a, a + b - 1, a + 2*b - 4) - min(a, a + b - 1, a + 2*b - 4) + abs(a + 0.5)", Goal.Minimize)]
    [InlineData("c", Goal.Minimize, "m <= c")]
    [InlineData("c", Goal.Minimize, "c > 2*m")]
    public Task Sqp_follows_the_kinks_of_a_worst_case(string formula, Goal goal, params string[] constraints) =>
        FromRandomStartsAsync(async start =>
        {
            var objective = new FormulaObjective(formula)
            {
                Goal = goal,
                Constraints = constraints,
                Let = new Dictionary<string, string> { ["m"] = "max(abs(a), abs(a + b - 1), abs(a + 2*b - 4))" },
            };
            foreach (Func<Candidate, Solver> create in new[] { NewSqp, NewSparseSqp })
            {
                Solver run = await RunAsync(create, objective, (-5, 5), start, budget: 600);

                Assert.True(run.BestFitness.IsFeasible);
                Assert.Equal([-0.5, 2], run.Best[..2], (a, b) => Math.Abs(a - b) < 1e-6);
            }
        });

    [Theory]
    [InlineData(false, 10, 200)]
    [InlineData(true, 30, 100)]
    public async Task Sqp_hangs_a_chain_the_same_way_if_it_is_saved_after_each_step(bool isSparse, int links, int steps)
    {
        (Problem problem, double[] start, double least) = Chain(links);
        Func<Candidate, Solver> create = isSparse ? NewSparseSqp : NewSqp;

        Solver run = await RunAsync(create, problem, start, steps * start.Length);
        Solver saved = await RunAsync(create, problem, start, steps * start.Length, isSaved: true);

        Assert.True(run.BestFitness.IsFeasible);
        Assert.Equal(least, run.BestFitness.Value, 1e-3);
        Assert.Equal(run.Best, saved.Best);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_minimum_beyond_the_box_is_met_on_its_bound(bool limitedMemory)
    {
        Solver run = await RunAsync(
            limitedMemory ? NewLimitedBfgs : NewSqp, new FormulaObjective(Rosenbrock), (-2, 0.5), [-1.2, 0.3]);

        AssertReaches([0.5, 0.25], run, 1e-6);
    }

    [Fact]
    public async Task Limited_BFGS_follows_a_curved_valley() => AssertReaches(
        [1, 1], await RunAsync(NewLimitedBfgs, new FormulaObjective(Rosenbrock), (-5, 5), [-1.2, 1]), 1e-4);

    [Fact]
    public async Task Limited_BFGS_solves_a_quadratic_with_more_variables_than_it_remembers_steps()
    {
        var objective = new FormulaObjective("sum(i, 1, 200, i*(x[i] - i/100)^2)");
        var problem = Problem.Create(objective, [Variable.Real("x", -5, 5) with { Size = 200 }]);

        Solver run = await RunAsync(NewLimitedBfgs, problem, new double[200], 100_000);

        AssertReaches([.. Enumerable.Range(1, 200).Select(i => i / 100.0)], run, 1e-5);
    }

    [Fact]
    public async Task Limited_BFGS_enters_the_feasible_region_and_finds_the_minimum_inside()
    {
        var objective = new FormulaObjective("(a - 1)^2 + 3*(b - 2)^2") { Constraints = ["a^2 + b^2 <= 16"] };

        AssertReaches([1, 2], await RunAsync(NewLimitedBfgs, objective, (-10, 10), [8, -7]), 1e-5);
    }

    [Theory]
    [InlineData(10, 2.2, 0.6)]
    [InlineData(1, 1, 51.0 / 55)]
    public async Task Levenberg_Marquardt_finds_the_least_squares_line_in_the_box(double bound, double a, double b)
    {
        var fit = new FitObjective("y ~ a + b*x", Fits.SampleFits.Five);

        AssertReaches([a, b], await RunAsync(NewLevenbergMarquardt, fit, (-bound, bound), [0, 0]), 1e-6);
    }

    [Fact]
    public async Task Levenberg_Marquardt_recovers_the_parameters_of_exact_data_in_few_evaluations()
    {
        var random = new Random(1);
        double[] x = [.. Enumerable.Range(0, 30).Select(row => row / 5.0)];
        for (int trial = 0; trial < 20; trial++)
        {
            double[] p = Fits.SampleFits.Draw(random, 3, 0.5, 3);
            var data = FitData.FromColumns(("x", x), ("y", x.Select(each => (p[0] * Math.Exp(-p[1] * each)) + p[2])));
            var fit = new FitObjective("y ~ a*exp(-b*x) + c", data);

            AssertReaches(p, await RunAsync(NewLevenbergMarquardt, fit, (0, 10), [1, 1, 1], budget: 300), 1e-7);
        }
    }

    [Fact]
    public async Task Levenberg_Marquardt_leaves_a_parameter_without_effect_where_it_is()
    {
        var fit = new FitObjective("y ~ a + b*x + 0*c", Fits.SampleFits.Five);

        AssertReaches([2.2, 0.6, 7], await RunAsync(NewLevenbergMarquardt, fit, (-10, 10), [0, 0, 7]), 1e-6);
    }

    private static Solver NewSqp(Candidate from) => new Sqp { Best = [.. from.Position], Current = from };

    private static Solver NewSparseSqp(Candidate from) => new SparseSqp { Best = [.. from.Position], Current = from };

    private static Solver NewLimitedBfgs(Candidate from) =>
        new LimitedBfgs { Best = [.. from.Position], Current = from };

    private static Solver NewLevenbergMarquardt(Candidate from) =>
        new LevenbergMarquardt { Best = [.. from.Position], Current = from };

    /// <summary>Links of length 1, whose slopes rise evenly when they hang. Those slopes give the span.</summary>
    private static (Problem Problem, double[] Start, double Least) Chain(int links)
    {
        double[] angles = [.. Enumerable.Range(1, links).Select(k => Math.Atan((k - ((links + 1) / 2.0)) / 3))];
        double span = angles.Sum(Math.Cos);
        var objective = new FormulaObjective("sum(i, 1, n, y[i])")
        {
            Constraints =
            [
                "x[1]^2 + y[1]^2 == 1",
                "all(i, 2, n, (x[i] - x[i - 1])^2 + (y[i] - y[i - 1])^2 == 1)",
                FormattableString.Invariant($"(x[n] - {span})^2 + y[n]^2 == 1"),
            ],
            Let = new Dictionary<string, string> { ["n"] = $"{links - 1}" },
        };
        Variable[] variables = [Variable.Real("x", 0, span), Variable.Real("y", -links, 0)];
        var problem = Problem.Create(objective, [.. variables.Select(each => each with { Size = links - 1 })]);
        var random = new RandomStream(1);
        double least = Enumerable.Range(1, links - 1).Sum(joint => angles[..joint].Sum(Math.Sin));
        return (problem, [.. problem.Space.Lower.Zip(problem.Space.Upper, random.NextDouble)], least);
    }

    private static async Task FromRandomStartsAsync(Func<double[], Task> check)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 10; trial++)
        {
            await check(Fits.SampleFits.Draw(random, 3, 0.1, 5));
        }
    }

    private static void AssertReaches(double[] solution, Solver run, double tolerance)
    {
        Assert.True(run.BestFitness.IsFeasible);
        Assert.Equal(solution, run.Best, (a, b) => Math.Abs(a - b) <= tolerance);
    }

    /// <summary>The variables are a, b and so on, all with the same bounds.</summary>
    private static Task<Solver> RunAsync(
        Func<Candidate, Solver> create, Objective objective, (double, double) box, double[] start, int budget = 2000)
    {
        Variable[] variables = [.. start.Select((_, j) => Variable.Real($"{(char)('a' + j)}", box.Item1, box.Item2))];
        return RunAsync(create, Problem.Create(objective, variables), start, budget);
    }

    /// <summary>Runs a solver until it stops by its own rule, which it must do within the budget.</summary>
    private static async Task<Solver> RunAsync(
        Func<Candidate, Solver> create, Problem problem, double[] start, int budget, bool isSaved = false)
    {
        var counters = new RoundCounters(long.MaxValue, TestContext.Current.CancellationToken);
        var random = new RandomStream(1);
        var context = new SearchContext
        {
            Space = problem.Space,
            Evaluator = new Evaluator(new IslandRecord(problem, double.NegativeInfinity) { Counters = counters }),
            Random = random,
            RandomLanes = new RandomLanes(random),
            Island = 0,
            Islands = 1,
            Budget = budget,
            IsOpenEnded = false,
            Restarts = 0,
            Start = null,
        };
        Candidate first = await context.Evaluator.MeasureAsync([.. start]);
        Solver solver = create(first);
        solver.BestFitness = first.Fitness;
        while (await solver.StepAsync(context) == StepOutcome.Searching)
        {
            Assert.InRange(context.Evaluator.Used, 0, budget);
            solver = isSaved ? StateJson.Read<Solver>(StateJson.Write(solver)) : solver;
        }

        return solver;
    }

    private sealed record Case(
        string Formula, string[] Constraints, (double, double) Box, double[] Start, double[] Solution);
}
