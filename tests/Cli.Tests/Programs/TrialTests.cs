using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ChaosOpt.Cli.Tests.Programs;

/// <summary>
/// <c>trials</c>, <c>result</c> and <c>--continue</c>. A silo's start is costly, so a test has several steps.
/// </summary>
public sealed class TrialTests : IDisposable
{
    private const string Valley = """
        seed = 1
        objective.command = ["./sim", "{x}", "{y}"]
        variables = { x = [-2, 2], y = [-2, 2] }

        """;

    /// <summary>Hangs in the call whose number stands in the file <c>trap</c>.</summary>
    private const string Simulator = """
        call=$(($(wc -l < calls) + 1))
        if [ -f trap ] && [ "$(cat trap)" = $call ]; then rm trap; touch hangs; exec sleep 600; fi
        echo "$1 $2" >> calls
        awk -v x=$1 -v y=$2 'BEGIN { printf "{\"value\": %.15g, \"mass\": %.6g, \"stress\": %.6g}\n", \
            (x - 1)^2 + 10*(y - x*x)^2, 7.8*(x + 3), 300/(x + 3) }'
        """;

    private readonly Workspace workspace = new();

    public TrialTests()
    {
        workspace.WriteScript("sim", Simulator);
        workspace.Write("calls", "");
        workspace.Write("study.toml", Valley);
    }

    private string[] Calls => workspace.LinesOf("calls");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_larger_budget_costs_only_the_new_calls_and_a_rerun_keeps_the_old_ones()
    {
        await RunAsync(0, "run study.toml --evaluations 20");
        Outcome longer = await RunAsync(0, "run study.toml --evaluations 30 --continue --json --log log.csv");
        Outcome trials = await RunAsync(0, "trials study.toml");
        Outcome result = await RunAsync(0, "result study.toml --json --report report.html");

        Assert.Equal((30, 30), (Calls.Length, Calls.Distinct().Count()));
        Assert.Equal((30, 20), ((int)longer.Json["evaluations"]!, (int)longer.Json["inheritedTrials"]!));
        Assert.Equal(longer.Output, result.Output);
        Assert.True(File.Exists(workspace.PathOf("report.html")));
        string[] log = workspace.LinesOf("log.csv");
        Assert.Equal("evaluation,island,x,y,value,violation,mass,stress", log[0]);
        Assert.StartsWith("number,island,x,y,value,violation,mass,stress,failure,", trials.Lines[0]);
        Assert.Equal(Calls, log.Skip(1).Select(line => string.Join(' ', line.Split(',')[2..4])), SameNumbers);
        Assert.Equal(log.Skip(1), trials.Lines.Skip(1).Select(line => string.Join(',', line.Split(',')[..8])));
        JsonNode best = longer.Json["best"]!;
        Assert.Equal(7.8 * ((double)best["variables"]!["x"]! + 3), (double)best["outputs"]!["mass"]!, 1e-3);

        workspace.Write("other.toml", Valley.Replace("y = ", "z = ").Replace("{y}", "{z}"));
        Outcome rerun = await RunAsync(0, "run study.toml --evaluations 30");
        Assert.Equal(60, Calls.Length);
        Assert.Contains("paid for 30 trials", rerun.Error);
        string kept = Regex.Match(rerun.Error, @"--continue-from (\S+)").Groups[1].Value;
        Assert.Contains("needs the same ones", (await RunAsync(2, $"run other.toml --continue-from {kept}")).Error);
        Assert.Equal(trials.Output, (await RunAsync(0, $"trials {kept}")).Output);
        Assert.Contains("use up the budget", (await RunAsync(0, "run study.toml --evaluations 9 --continue")).Error);
        Assert.Equal(60, Calls.Length);
    }

    [Theory]
    [InlineData("KILL", false)]
    [InlineData("INT", true)]
    public async Task A_continued_run_can_be_read_under_way_and_resumes_after_a_stop(string signal, bool byFolder)
    {
        await RunAsync(0, "run study.toml --evaluations 20");
        string first = Path.GetFileName(Directory.GetDirectories(workspace.PathOf(".chaosopt")).Single());
        string command = "run study.toml --evaluations 40 --algorithm de --json --log log.csv "
            + (byFolder ? $"--continue-from .chaosopt/{first}" : "--continue");
        workspace.Write("trap", "28");
        using (CliProcess run = workspace.Start(command.Split(' ')))
        {
            await run.WaitUntilAsync(() => File.Exists(workspace.PathOf("hangs")));
            if (!byFolder)
            {
                await AssertReadsAsync(0, "running");
                Assert.Contains("is still going", (await RunAsync(2, "run study.toml --continue")).Error);
            }

            run.Signal(signal);
            await run.ExitCodeAsync();
        }

        await AssertReadsAsync(130, "paused");
        Outcome resumed = await RunAsync(0, command);
        await RunAsync(0, command);

        Assert.Contains("Resuming", resumed.Error);
        Assert.Equal((40, 40, 41), (Calls.Length, Calls.Distinct().Count(), workspace.LinesOf("log.csv").Length));

        async Task AssertReadsAsync(int code, string status)
        {
            JsonArray trials = (await RunAsync(0, "trials study.toml --json")).Json.AsArray();
            JsonNode result = (await RunAsync(code, "result study.toml --json")).Json;
            Assert.Equal(Calls, trials.Select(it => $"{it!["variables"]!["x"]} {it["variables"]!["y"]}"), SameNumbers);
            Assert.Equal((status, 27), ($"{result["status"]}", (int)result["evaluations"]!));
            Assert.Equal(trials.Min(trial => (double)trial!["value"]!), (double)result["best"]!["value"]!);
        }
    }

    [Fact]
    public async Task A_formulas_trials_are_its_log_even_where_the_file_no_longer_reads()
    {
        workspace.Write("can.toml", """
            objective = { formula = "sqrt(x) + (k == 'a,b')", constraints = ["x >= 0.5"], goal = "maximize" }
            variables = { x = [-1, 2], k = { choices = ["a,b", "=c"] } }
            """);
        await RunAsync(0, "run can.toml --islands 3 --evaluations 700 --log log.csv");
        Assert.Contains("Run a formula or a fit again", (await RunAsync(2, "run can.toml --continue")).Error);
        workspace.Write("can.toml", "objective = ");

        Outcome trials = await RunAsync(0, "trials can.toml");

        Assert.Equal(workspace.LinesOf("log.csv").Skip(1), trials.Lines.Skip(1));
        Assert.Equal((701, ""), (trials.Lines.Length, trials.Error));
    }

    [Fact]
    public async Task A_missing_or_damaged_store_is_named_and_fresh_keeps_what_is_left_of_it()
    {
        Assert.Contains("holds no run of this file", (await RunAsync(2, "trials study.toml")).Error);
        Assert.Contains("holds no run of this study", (await RunAsync(2, "run study.toml --continue")).Error);
        Assert.Contains("not the folder of a run", (await RunAsync(2, "run study.toml --continue-from .")).Error);
        Assert.False(Directory.Exists(workspace.PathOf(".chaosopt")));
        await RunAsync(0, "run study.toml --evaluations 3");
        string database = Directory.GetFiles(workspace.Folder, "study.db", SearchOption.AllDirectories).Single();
        string folder = Path.GetDirectoryName(database)!, damage = new('x', 9000);
        File.WriteAllText(database, damage);

        foreach (string command in (string[])["trials study.toml", "result study.toml", "run study.toml --continue"])
        {
            Assert.Matches("study.db cannot be .* not a database", (await RunAsync(1, command)).Error);
        }

        File.WriteAllText(Path.Combine(folder, "seed"), "damaged");
        await RunAsync(0, "run study.toml --evaluations 3 --fresh");
        Assert.Equal(damage, File.ReadAllText(Path.Combine(folder, "earlier-1", "study.db")));
    }

    [Fact]
    public async Task With_no_allowed_point_the_run_fails_names_the_constraint_and_calls_nothing()
    {
        workspace.Write("study.toml", $"{Valley}objective.constraints = ['x <= 1', 'x + y >= 5']");

        Outcome run = await RunAsync(1, "run study.toml");

        Assert.Contains("'x + y >= 5'", run.Output + run.Error);
        Assert.Empty(Calls);
    }

    /// <summary>A program's argument and a file may write one number's exponent in two ways.</summary>
    private static bool SameNumbers(string one, string other) =>
        one.Split(' ').Select(Number).SequenceEqual(other.Split(' ').Select(Number));

    private static double Number(string text) => (double)JsonNode.Parse(text)!;

    private async Task<Outcome> RunAsync(int code, string command) =>
        (await workspace.RunAsync(command.Split(' '))).Expect(code);
}
