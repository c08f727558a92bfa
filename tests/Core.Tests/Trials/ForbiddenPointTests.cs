using ChaosOpt.Algorithms;

namespace ChaosOpt.Tests.Trials;

/// <summary>No worker is asked for a point that breaks an inequality on the variables alone.</summary>
public sealed class ForbiddenPointTests
{
    private static readonly Variable[] Plane = [Variable.Real("x", -5, 5), Variable.Real("y", -5, 5)];

    private static readonly Dictionary<string, (Variable[] Variables, string Constraint, Func<Point, bool> Holds)>
        Regions = new()
        {
            ["straight"] = (Plane, "x + y <= 3", p => p["x"] + p["y"] <= 3),
            ["tiny"] = (Plane, "abs(x - 3) + abs(y + 4) <= 1e-4",
                p => Math.Abs(p["x"] - 3) + Math.Abs(p["y"] + 4) <= 1e-4),
            ["curved"] = (Plane, "abs(x*x + y*y - 9) <= 0.05",
                p => Math.Abs((p["x"] * p["x"]) + (p["y"] * p["y"]) - 9) <= 0.05),
            ["pass or fail"] = (Plane, "(x > 2)*(y < -1) >= 1", p => p["x"] > 2 && p["y"] < -1),
            ["undefined outside"] = (Plane, "sqrt(x - 1) <= 1", p => Math.Sqrt(p["x"] - 1) <= 1),
            ["discrete"] = (
                [Variable.Whole("x", -20, 20), Variable.Whole("y", -20, 20), Variable.Choice("alloy", "tin", "zinc")],
                "x + y + 25*(alloy == 'tin') <= -7",
                p => p["x"] + p["y"] + (p.Text("alloy") == "tin" ? 25 : 0) <= -7),
            ["forbidden start"] = (
                [.. Plane.Select(each => each with { Start = [4] })], "x + y <= 3", p => p["x"] + p["y"] <= 3),
        };

    public static TheoryData<string> RegionNames => [.. Regions.Keys];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(RegionNames))]
    public async Task Every_algorithm_spends_its_whole_budget_on_allowed_points(string region)
    {
        (Variable[] variables, string constraint, Func<Point, bool> holds) = Regions[region];
        foreach (Algorithm algorithm in AlgorithmCatalogue.All)
        {
            (StudyResult result, List<Point> asked) = await RunAsync(
                Limited(variables, constraint) with { Search = new() { Algorithm = algorithm.Name, Islands = 2 } });

            Assert.Equal(
                (algorithm.Name, 60, 60, 60, true),
                (algorithm.Name, result.Evaluations, asked.Count, asked.Count(holds), result.Best!.Feasible));
        }
    }

    [Theory]
    [MemberData(nameof(RegionNames))]
    public async Task A_sweep_goes_on_where_several_of_its_points_are_moved_to_one(string region)
    {
        (Variable[] variables, string constraint, Func<Point, bool> holds) = Regions[region];
        string[] others = ["models", "descent", "hop", "small_cma", "large_cma", "shade", "belief_box", "tabu"];

        (StudyResult result, List<Point> asked) = await RunAsync(Limited(variables, constraint) with
        {
            Search = new() { Options = others.ToDictionary(member => member, object (_) => false) },
        });

        Assert.Equal((60, 60), (result.Evaluations, asked.Count(holds)));
    }

    [Fact]
    public async Task A_program_that_rejects_bad_geometry_never_fails_and_the_optimum_on_the_limit_is_found()
    {
        for (int seed = 1; seed <= 5; seed++)
        {
            Study study = Limited(Plane, "x + y <= 3") with { Seed = seed };

            StudyResult result = await Optimizer.RunAsync(
                study, p => p["x"] + p["y"] <= 3 ? Distance(p) : Answer.Failed("Bad geometry."), 1, null, Token);

            Assert.Equal((StudyStatus.Completed, 0), (result.Status, result.FailedEvaluations));
            Assert.InRange(result.Best!.Value, 12.5 - 1e-9, 12.501);
        }
    }

    [Fact]
    public async Task A_few_allowed_points_are_each_asked_for_once_and_then_the_study_ends()
    {
        (StudyResult result, List<Point> asked) =
            await RunAsync(Limited([Variable.Whole("x", 0, 9), Variable.Whole("y", 0, 9)], "x + y <= 2"));

        Assert.Equal((StopReason.Exhausted, 6, 18), (result.StopReason, asked.Count, result.Best!.Value));
    }

    [Theory]
    [InlineData(5, "x + y >= 11")]
    [InlineData(5, "sqrt(-1 - x*x) <= 1")]
    [InlineData(-5, "x + y >= 0")]
    public async Task Where_no_point_is_allowed_the_study_fails_and_names_the_constraint(double max, string constraint)
    {
        (StudyResult result, List<Point> asked) = await RunAsync(
            Limited([Variable.Real("x", -5, max), Variable.Real("y", -5, max)], constraint));

        Assert.Equal((StudyStatus.Failed, 0, 0), (result.Status, result.Evaluations, asked.Count));
        Assert.Contains($"meets '{constraint}'", result.Message);
    }

    [Fact]
    public async Task An_equality_and_a_constraint_on_the_answer_forbid_nothing()
    {
        (_, List<Point> asked) = await RunAsync(Limited(Plane, "x == y", "value + x <= 3"));

        Assert.Contains(asked, p => Math.Abs(p["x"] - p["y"]) > 0.1);
        Assert.Contains(asked, p => Distance(p) + p["x"] > 3);
    }

    private static double Distance(Point point) => Math.Pow(point["x"] - 4, 2) + Math.Pow(point["y"] - 4, 2);

    private static Study Limited(Variable[] variables, params string[] constraints) => new()
    {
        Seed = 1,
        Objective = new ExternalObjective { Constraints = constraints },
        Variables = variables,
        Stop = new StopRules { Evaluations = 60 },
    };

    private static async Task<(StudyResult Result, List<Point> Asked)> RunAsync(Study study)
    {
        List<Point> asked = [];
        return (await Optimizer.RunAsync(study, Note, 1, null, Token), asked);

        Answer Note(Point point)
        {
            asked.Add(point);
            return Distance(point);
        }
    }
}
