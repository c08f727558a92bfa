using System.Text.Json.Nodes;
using ChaosOpt.Rounds;
using ChaosOpt.Views;

namespace ChaosOpt.Tests.Views;

public sealed class LandscapeTests
{
    private static readonly Variable[] Square = [Variable.Real("x", -1, 1), Variable.Real("y", -1, 1)];

    [Fact]
    public async Task Cells_hold_the_objective_on_log_and_whole_axes_past_a_pinned_variable()
    {
        Viewed study = await Viewed.RunAsync(
            new FormulaObjective("c*k + n") { Goal = Goal.Maximize },
            Variable.Real("k", 0.01, 100) with { Scale = Scale.Log },
            Variable.Real("c", 3, 3),
            Variable.Whole("n", 2, 5));

        LandscapeView landscape = study.View.Landscape!;
        Surface surface = landscape.Surface!;
        double[] ks = [.. surface.XEdges.Zip(surface.XEdges.Skip(1), (low, high) => Math.Sqrt(low * high))];
        Assert.Equal(("k", "n"), (landscape.X.Name, landscape.Y.Name));
        Assert.Equal([1.5, 2.5, 3.5, 4.5, 5.5], surface.YEdges);
        Assert.Equal(4 * ks.Length, surface.Values!.Length);
        Assert.All(surface.Values, (value, cell) =>
            Assert.Equal((3 * ks[cell % ks.Length]) + 2 + (cell / ks.Length), value, 1e-9));
        Solution best = study.Result.Best!;
        Assert.Equal(new Mark(best.Variables["k"], 5, best.Value, true), landscape.Best);
        Assert.All(landscape.Path, mark => Assert.Equal((3 * mark.X) + mark.Y, mark.Value, 1e-9));
        Assert.NotEmpty(landscape.Path);
    }

    [Fact]
    public async Task A_close_up_shows_a_tenth_of_each_range_around_the_best_and_inside_the_bounds()
    {
        Viewed study = await Viewed.RunAsync(new FormulaObjective("x + (y - 0.5)^2"), Square);

        CloseUp near = study.View.Landscape!.CloseUp!;
        double[] ends = [near.X.Min, near.X.Max, near.Y.Min, near.Y.Max];
        double half = 0.1 / (near.Surface.XEdges.Length - 1);
        Assert.Equal([-1, -0.8, 0.4, 0.6], ends.Select(end => Math.Round(end, 3)));
        Assert.Equal(-1 + half + Math.Pow(near.Y.Min + half - 0.5, 2), near.Surface.Values![0], 1e-12);
    }

    [Fact]
    public async Task Choices_stand_at_their_labels()
    {
        Viewed study = await Viewed.RunAsync(
            new FormulaObjective("if(metal == \"tin\", 0, 100) + abs(size - 8)"),
            Variable.Choice("metal", "iron", "lead", "tin"),
            Variable.Choice("size", 30, 8, 2));

        LandscapeView landscape = study.View.Landscape!;
        Assert.Equal(["iron", "lead", "tin"], landscape.X.Labels!);
        Assert.Equal(["2", "8", "30"], landscape.Y.Labels!);
        Assert.Equal([106, 106, 6, 100, 100, 0, 122, 122, 22], landscape.Surface!.Values!);
        Assert.Equal(new Mark(2, 1, 0, true), landscape.Best);
    }

    [Fact]
    public async Task Failed_and_infeasible_cells_are_marked_and_an_equality_is_a_line()
    {
        Viewed half = await Viewed.RunAsync(new FormulaObjective("sqrt(x)") { Constraints = ["y <= 0.5"] }, Square);
        Viewed line = await Viewed.RunAsync(new FormulaObjective("x") { Constraints = ["y == 0.3"] }, Square);

        Surface surface = half.View.Landscape!.Surface!;
        Assert.All(surface.Values!, (value, cell) => Assert.Equal(cell % 160 < 80, double.IsNaN(value)));
        Assert.Equal(new string('0', 120 * 160) + new string('1', 40 * 160), surface.Infeasible);
        Assert.Null(JsonNode.Parse(half.View.ToJson())!["landscape"]!["surface"]!["values"]![0]);
        Assert.Equal(160, line.View.Landscape!.Surface!.Infeasible.Count('0'));
    }

    [Fact]
    public async Task A_delegate_is_never_called_for_a_picture()
    {
        int calls = 0;
        Viewed study = await Viewed.RunAsync(
            new FunctionObjective(point => calls++ + point["x"]) { Constraints = ["x <= y"] }, Square);

        Assert.Equal((300, 300), (calls, study.Result.Evaluations));
        Assert.Null(study.View.Landscape!.Surface!.Values);
        Assert.Contains('1', study.View.Landscape.Surface.Infeasible);
    }

    [Fact]
    public void A_costly_formula_gets_a_coarser_grid_or_none()
    {
        LandscapeView coarse = Unstarted(new FormulaObjective("sum(i, 1, 200000, x*i + y)")).Landscape!;
        LandscapeView none = Unstarted(new FormulaObjective("sum(i, 1, 10000000, sin(x*i + y))")).Landscape!;

        Assert.InRange(coarse.Surface!.XEdges.Length, 13, 80);
        Assert.Null(none.Surface);
        Assert.Contains("too long", none.Note, StringComparison.Ordinal);
    }

    [Fact]
    public void A_command_is_named_without_its_folders()
    {
        StudyView view = Unstarted(new CommandObjective(["/home/a b c/bin/sim", "--in=/home/a b c/x.txt", "{x}/2"]));

        Assert.Equal("the answer of sim --in=x.txt {x}/2", view.Objective.Text);
        Assert.Null(view.Landscape!.Surface);
    }

    private static StudyView Unstarted(Objective objective)
    {
        var plan = StudyPlan.Create(new Study { Objective = objective, Variables = Square });
        var coordinator = new Coordinator(plan);
        return new StudyViewer(plan, TimeProvider.System)
            .View(coordinator.ToResult("id", null, TimeSpan.Zero), coordinator.State.PlotHistory);
    }
}
