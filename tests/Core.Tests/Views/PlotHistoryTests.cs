using ChaosOpt.Rounds;
using ChaosOpt.Space;
using ChaosOpt.Text;
using ChaosOpt.Views;

namespace ChaosOpt.Tests.Views;

public sealed class PlotHistoryTests
{
    [Fact]
    public async Task Islands_share_the_overall_axis_and_sign_and_never_lead_the_overall_history()
    {
        (StudyResult result, _, StudyView view) = await Viewed.RunAsync(new Study
        {
            Seed = 3,
            Objective = new FormulaObjective("5 - sum(i, 1, 6, (x[i] - 1)^2)") { Goal = Goal.Maximize },
            Variables = [Variable.Real("x", -9, 9) with { Size = 6 }],
            Search = new() { Algorithm = "pso", Islands = 3 },
            Stop = new() { Evaluations = 6000 },
        });

        Assert.Equal([0, 1, 2], view.Islands.Select(island => island.Index));
        Assert.All(view.Islands, island =>
        {
            Assert.InRange(island.History.Count, 5, 128);
            Assert.All(island.History.Zip(island.History.Skip(1)), pair => Assert.True(
                pair.First.Evaluations < pair.Second.Evaluations && pair.First.Value < pair.Second.Value));
            Assert.All(island.History, point => Assert.True(
                point.Value <= result.History.Last(overall => overall.Evaluations <= point.Evaluations).Value));
        });
        Assert.Contains(result.History[^1], view.Islands.Select(island => island.History[^1]));
        Assert.Null(view.Beliefs);
        Assert.Null(view.Landscape);
    }

    [Theory]
    [InlineData(2, 5000)]
    [InlineData(1000, 400)]
    public void It_stays_small_while_every_island_improves_in_every_round(int islands, int rounds)
    {
        var plotted = PlotHistory.New(islands);
        var space = new SearchSpace([Variable.Real("x", 0, 1) with { Size = 2 }]);
        long count = 0;
        for (; count < (long)islands * rounds; count++)
        {
            var best = new Candidate([count % 7 / 7.0, 0.5], new Fitness(-count / 3.0), []);
            plotted.Add((int)(count % islands), new IslandReport { Evaluations = 1, Best = best }, count);
            plotted.Follow(Point2D.Of(best)!.Value, space);
        }

        Assert.InRange(
            plotted.Histories.Sum(history => history.Count), 2 * plotted.Histories.Length, PlotHistory.MostPoints);
        Assert.InRange(plotted.Path.Count, PlotHistory.LongestPath / 2, PlotHistory.LongestPath);
        Assert.Equal(
            (1, count - islands + 1), (plotted.Histories[0][0].Evaluations, plotted.Histories[0][^1].Evaluations));
        Assert.InRange(StateJson.Write(plotted).Length, 0, 100_000);
    }

    [Fact]
    public async Task Beliefs_have_the_users_names_and_units()
    {
        Viewed study = await Viewed.RunAsync(new Study
        {
            Seed = 3,
            Objective = new FormulaObjective("log(k/1000)^2 + c*(x[1]^2 + (x[2] - 4)^2)"),
            Variables =
            [
                Variable.Real("c", 2, 2),
                Variable.Real("k", 1, 1e6) with { Scale = Scale.Log },
                Variable.Real("x", -9, 9) with { Size = 2 },
            ],
            Search = new() { Algorithm = "caamm", Islands = 2 },
            Stop = new() { Evaluations = 3000 },
        });

        BeliefsView beliefs = study.View.Beliefs!;
        Assert.Equal(["k", "x[1]", "x[2]"], beliefs.Box.Select(each => each.Axis.Name));
        Assert.InRange(beliefs.Box[0].Lower[^1], 500, 1100);
        Assert.InRange(beliefs.Box[0].Upper[^1], 900, 2000);
        Assert.Equal(["Cauchy", "Chaotic"], beliefs.Operators.Select(each => each.Name));
        Assert.All(beliefs.Operators[0].Shares.Zip(beliefs.Operators[1].Shares), pair =>
            Assert.Equal(1, pair.First + pair.Second, 1e-12));
        Assert.Equal(3000, beliefs.Evaluations[^1]);
    }

    [Theory]
    [InlineData("File \"/home/Ann Lee Ray/my work/sim.py\", line 3", "File \"sim.py\", line 3")]
    [InlineData("/home/Ann Lee/bin/sim: not found", "sim: not found")]
    [InlineData(@"Cannot open C:\Users\ann\in.txt now", "Cannot open in.txt now")]
    [InlineData("at ~/work/sim.c:12 and file:///srv/ann/a.js", "at sim.c:12 and a.js")]
    [InlineData("(a + b)/c/d, 1 / 2/3, ./bin/sim, https://example.com/a/b", null)]
    [InlineData("Unexpected </mesh></model> after </a> </b>", null)]
    [InlineData("sim </home/ann/in.txt >/home/ann/out.txt", "sim <in.txt >out.txt")]
    public void Paths_in_a_message_lose_their_folders(string message, string? hidden) =>
        Assert.Equal(hidden ?? message, LocalPaths.Hide(message));
}
