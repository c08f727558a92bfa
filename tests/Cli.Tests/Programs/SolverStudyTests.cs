using System.Globalization;
using System.Text.Json.Nodes;

namespace ChaosOpt.Cli.Tests.Programs;

/// <summary>Studies of solvers that use files, as users run them.</summary>
public sealed class SolverStudyTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Parallel_calls_of_a_solver_with_a_deck_each_give_their_own_point_s_outputs()
    {
        workspace.WriteScript("solve", """
            sleep 0.02; [ $CHAOSOPT_SLOT -le 4 ] || exit 1
            awk '{ printf "MASS = %.17g\nSTRESS\n %.17g\n", 7.8*$2, 300/$2 }' deck > out
            echo "{\"call\": $CHAOSOPT_TRIAL}"
            """);
        workspace.Write("deck", "THICKNESS {t:.16e}\n");
        workspace.Write("plate.toml", """
            seed = 1
            variables.t = [1, 5]
            stop.evaluations = 30
            [objective]
            command = "./solve"
            templates = ["deck"]
            value = "mass"
            constraints = ["stress <= 150"]
            read = { mass = { file = "out", after = "MASS" }, stress = { file = "out", after = "STRESS" } }
            """);
        workspace.Write("points", """{"t": 2}""");

        Outcome run = (await workspace.RunAsync("run", "plate.toml", "--parallel", "4", "-q")).Expect(0);
        JsonArray trials = (await workspace.RunAsync("trials", "plate.toml", "--json")).Expect(0).Json.AsArray();
        Outcome eval = (await workspace.RunAsync("eval", "plate.toml", "--points", "points")).Expect(0);

        Assert.Equal(30, trials.Count);
        Assert.All(trials, trial => Assert.Equal(
            (7.8 * (double)trial!["variables"]!["t"]!, (double)trial["number"]!),
            ((double)trial["value"]!, (double)trial["outputs"]!["call"]!)));
        JsonNode best = trials.Where(trial => (bool)trial!["feasible"]!).MinBy(trial => (double)trial!["value"]!)!;
        string kept = run.Error.Trim().Split(" are in ")[1];
        Assert.EndsWith($"trial-{best["number"]}", kept);
        Assert.Equal([kept], Directory.GetDirectories(Path.GetDirectoryName(kept)!));
        Assert.Matches(@"\n  stress +1\d\d", run.Output);
        Assert.Equal(15.6, double.Parse(eval.Output, CultureInfo.InvariantCulture));
    }
}
