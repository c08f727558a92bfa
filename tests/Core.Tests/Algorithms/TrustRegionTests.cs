using System.Globalization;
using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Algorithms;

/// <summary>Problems with known solutions, on budgets that finite differences would use up.</summary>
public sealed class TrustRegionTests
{
    private static readonly Variable X = Variable.Real("x", -2, 3) with { Size = 4 };

    public static TheoryData<int> Seeds => [1, 2, 3];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, MemberData(nameof(Seeds))]
    public async Task It_solves_a_random_ill_conditioned_quadratic_once_it_has_seen_enough_of_it(int seed)
    {
        var random = new RandomStream(seed);
        double[][] rows = [.. Enumerable.Range(0, 16).Select(_ => random.NextNormal()).Chunk(4)];

        double[] x = await SolveAsync(seed, 70, x => rows
            .Select((row, k) => Math.Pow(10, k) * Square(Dense.Dot(row, x) - row.Sum())).Sum());

        Assert.All(x, each => Assert.Equal(1, each, 1e-4));
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task Output_with_four_digits_is_solved_to_its_last_digit(int seed)
    {
        double[] x = await SolveAsync(seed, 60, x => double.Parse(
            (20 + Bowl(x)).ToString("E3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

        Assert.InRange(Bowl(x), 0, 0.005);
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task Jitter_is_averaged_out(int seed)
    {
        double[] x = await SolveAsync(seed, 80, x => Bowl(x) + (0.01 * Math.Sin(1e9 * x.Sum())));

        Assert.InRange(Bowl(x), 0, 0.01);
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task It_ends_just_inside_a_curved_constraint(int seed)
    {
        double[] x = await SolveAsync(seed, 50, x => new Answer(-x.Sum(), x.Sum(Math.Cosh) - (4 * Math.Cosh(1))));

        Assert.InRange(x.Sum(), 4 - 1e-5, 4);
        Assert.True(x.Sum(Math.Cosh) <= 4 * Math.Cosh(1));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void It_meets_an_equality_within_the_tolerance(int seed)
    {
        StudyResult result = Optimizer.Run(
            Study(seed, 60, X) with
            {
                Objective = new FormulaObjective("sum(i, 1, 4, x[i])") { Constraints = ["sum(i, 1, 4, x[i]^2) == 4"] },
            },
            null,
            Token);

        Assert.True(result.Best!.Feasible);
        Assert.Equal(-4, result.Best.Value, 1e-4);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(1e30)]
    public async Task It_follows_the_edge_of_a_region_that_fails(double failure)
    {
        // The bowl's floor is out of reach, and the best point on the edge is at 0.5.
        double[] x = await SolveAsync(1, 120, x => x.Sum() > 2 ? failure : x.Sum(each => Square(each - 1)));

        Assert.InRange(x.Sum(each => Square(each - 1)), 1, 1.01);
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task Failures_by_chance_do_not_stop_it(int seed)
    {
        double[] x = await SolveAsync(seed, 90, x => Math.Sin(1e9 * x.Sum()) > 0.7 ? double.NaN : Bowl(x));

        Assert.InRange(Bowl(x), 0, 1e-4);
    }

    [Theory]
    [InlineData(8, 120)]
    [InlineData(32, 320)]
    public async Task With_many_trials_out_it_proposes_distinct_points_and_converges(int concurrency, int budget)
    {
        Study study = Study(1, budget, X);
        study = study with { Search = study.Search with { Concurrency = concurrency } };
        List<string> asked = [];

        StudyResult result = await RunAsync(study, point =>
        {
            asked.Add(point.ToString());
            return Bowl(point.Vector("x"));
        });

        Assert.Equal(budget, asked.Distinct().Count());
        Assert.InRange(result.Best!.Value, 0, 1e-4);
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task Whole_numbers_move_on_their_grid_and_restarts_try_other_categories(int seed)
    {
        Study study = Study(
            seed, 120, Variable.Real("x", 0, 9), Variable.Whole("n", 0, 40), Variable.Choice("c", "a", "b"));

        StudyResult result = await RunAsync(
            study, p => Square(p["x"] - (p["n"] / 4)) + (0.1 * Square(p["n"] - 7.2)) + (p.Text("c") == "a" ? 1 : 0));

        Assert.Equal((7, "b"), (result.Best!.Variables["n"], result.Best.Variables.Text("c")));
        Assert.Equal(1.75, result.Best.Variables["x"], 1e-3);
    }

    [Fact]
    public async Task Known_results_are_its_first_model()
    {
        var random = new RandomStream(1);
        IEnumerable<double[]> points = Enumerable.Range(0, 40).Select(_ => random.NextDouble(-2, 3)).Chunk(2);
        var known = KnownResults.FromRows(
            ["a", "b", "value"], [.. points.Select(x => new Value[] { x[0], x[1], Valley(x[0], x[1]) })]);
        Study study = Study(1, 5, Variable.Real("a", -2, 3), Variable.Real("b", -2, 3));

        StudyResult result = await RunAsync(
            study with { Search = study.Search with { Known = known } }, p => Valley(p["a"], p["b"]));

        Assert.InRange(result.Best!.Value, 0, 1e-6);

        static double Valley(double a, double b) => (10 * Square(a - b)) + Square(a - 1);
    }

    [Fact]
    public void Without_restarts_it_reports_convergence()
    {
        Study study = new Trials("trust-region", ("restart", false)).Study(5000, X);

        Recorded run = Recorded.Run(study, point => Bowl(point.Vector("x")));

        Assert.InRange(run.Calls.Count, 10, 200);
        Assert.InRange(run.Result.Best!.Value, 0, 1e-12);
    }

    [Fact]
    public void With_more_variables_than_a_model_holds_it_takes_some_at_a_time()
    {
        Recorded run = Recorded.Run(Study(1, 250, X with { Size = 40 }), p => p.Vector("x").Sum(x => Square(x - 1)));

        Assert.InRange(run.Result.Best!.Value, 0, 0.2 * run.Calls[0].Value);
    }

    [Theory]
    [InlineData(40, true)]
    [InlineData(2000, false)]
    public void The_default_solver_uses_it_on_a_formula_only_where_the_budget_is_short(int budget, bool isUsed)
    {
        Study study = Recorded.Study("auto", 1, budget, X);
        Study without = new Trials("auto", ("trust_region", false)).Study(budget, X);

        Recorded run = Recorded.Run(study, point => Bowl(point.Vector("x")));
        Recorded other = Recorded.Run(without, point => Bowl(point.Vector("x")));

        Assert.Equal(isUsed, run.Result.Best!.Value < other.Result.Best!.Value);
        Assert.Equal(isUsed, run.Calls.Zip(other.Calls).Any(pair => pair.First.Value != pair.Second.Value));
    }

    private static double Square(double x) => x * x;

    /// <summary>Coupled and not quadratic, with 0 at 1.</summary>
    private static double Bowl(double[] x) =>
        x.Index().Sum(each => (1 + each.Index) * (Math.Cosh(each.Item - 1) - 1)) + Square(x.Sum() - x.Length);

    private static Study Study(int seed, long budget, params Variable[] variables) =>
        Recorded.Study("trust-region", 1, budget, variables) with { Seed = seed };

    private static Task<StudyResult> RunAsync(Study study, Func<Point, Answer> function) =>
        Optimizer.RunAsync(study with { Objective = new ExternalObjective() }, function, 1, null, Token);

    private static async Task<double[]> SolveAsync(int seed, long budget, Func<double[], Answer> function) =>
        (await RunAsync(Study(seed, budget, X), point => function(point.Vector("x")))).Best!.Variables.Vector("x");
}
