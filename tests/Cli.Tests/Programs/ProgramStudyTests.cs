using System.Text.Json.Nodes;

namespace ChaosOpt.Cli.Tests.Programs;

/// <summary>Studies of programs, as users run them. A silo's start is costly, so a test has several steps.</summary>
public sealed class ProgramStudyTests : IDisposable
{
    private const string Grid = """
        seed = 1
        variables = { a = { choices = [1, 2, 3] }, b = { choices = ["=1+1", "b,c", "é"] } }
        stop.evaluations = 100
        [objective]
        command = ["./sim", "{a}", "{b}"]

        """;

    private const string Line = """
        seed = 3
        variables.n = { min = 0, max = 1_000_000_000, type = "integer" }
        search = { algorithm = "de", islands = 2 }
        objective.command = ["./sim", "{n}"]

        """;

    /// <summary>Hangs, with a child, in the call whose number stands in the file <c>trap</c>.</summary>
    private const string Trapped = """
        calls=0; [ -f count ] && read -r calls < count; calls=$((calls + 1)); echo $calls > count
        trap=0; [ -f trap ] && read -r trap < trap
        if [ $calls = $trap ]; then read -r point; sleep 600 & printf '%s\n' $$ $! >> pids; wait; fi
        echo $1 >> calls; echo $(($1 % 100003))
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Steps_and_Booleans_reach_the_program_and_the_log_as_they_are_typed()
    {
        const string Study = """
            objective.command = ["./sim", "{t}", "{on}"]
            variables = { t = { min = 0.1, max = 0.3, step = 0.1 }, on = { choices = [true, false] } }
            """;
        string[] all = ["0.1,false", "0.1,true", "0.2,false", "0.2,true", "0.3,false", "0.3,true"];
        workspace.WriteScript("sim", """echo "$1,$2" >> calls; echo $1""");
        workspace.Write("s.toml", Study);
        workspace.Write("again.toml", $"search.known = 'log.csv'\n{Study}");

        await RunAsync(0, "s.toml", "--log", "log.csv");
        await RunAsync(0, "again.toml");

        Assert.Equal(all, workspace.LinesOf("calls").Order(StringComparer.Ordinal));
        Assert.All(all, point => Assert.Single(workspace.LinesOf("log.csv"), line => line.Contains($",{point},")));
    }

    [Fact]
    public async Task Nine_choices_take_nine_calls_unless_they_are_noisy_and_none_once_they_are_known()
    {
        workspace.WriteScript("work/sim", """echo "$1 $2" >> calls; [ "$2" = é ] && echo $1 || echo 1$1""");
        workspace.Write("work/grid.toml", Grid);
        JsonNode first = await RunAsync(0, "work/grid.toml", "--log", "work/old.csv");
        Assert.Equal((9, "exhausted"), ((int)first["evaluations"]!, $"{first["stopReason"]}"));
        Assert.Equal(9, workspace.LinesOf("work/calls").Length);
        Assert.Equal(3, workspace.LinesOf("work/old.csv").Count(line => line.Contains(",'=1+1,")));

        IEnumerable<string> kept =
            workspace.LinesOf("work/old.csv").Where(line => !line.EndsWith(",13,0", StringComparison.Ordinal));
        File.WriteAllLines(workspace.PathOf("work/old.csv"), [.. kept, "0,0,4,é,0,0"]);
        workspace.Write("work/grid.toml", $"search.known = 'old.csv'\n{Grid}");
        Outcome known = (await workspace.RunAsync("run", "work/grid.toml", "--json")).Expect(0);
        Assert.Equal(["3 =1+1", "3 b,c"], workspace.LinesOf("work/calls")[9..].Order(StringComparer.Ordinal));
        Assert.Equal((2, "exhausted"), ((int)known.Json["evaluations"]!, $"{known.Json["stopReason"]}"));
        Assert.Equal($"{first["best"]!["variables"]}", $"{known.Json["best"]!["variables"]}");
        Assert.Contains("old.csv:9: This known result is skipped: a = 4 is none of the choices.", known.Error);
        Outcome clash = await workspace.RunAsync("run", "work/grid.toml", "--log", "work/old.csv");
        Assert.Contains("would be overwritten", clash.Expect(2).Error);

        workspace.Write("work/grid.toml", $"{Grid}noisy = true");
        Assert.Equal(100, (int)(await RunAsync(0, "work/grid.toml", "--parallel", "3"))["evaluations"]!);
        Assert.Equal(111, workspace.LinesOf("work/calls").Length);
    }

    [Fact]
    public async Task Interrupted_killed_and_deprived_of_its_program_a_run_still_gives_the_unbroken_result()
    {
        workspace.WriteScript("sim", Trapped);
        workspace.Write("line.toml", $"{Line}stop.evaluations = 400");
        string[] command = ["run", "line.toml", "--json", "--log", "log.csv"];
        Outcome unbroken = (await workspace.RunAsync(command)).Expect(0);
        (string[] calls, string[] log) = (workspace.LinesOf("calls"), workspace.LinesOf("log.csv"));
        Assert.Equal((400, 401), (calls.Length, log.Length));
        Array.ForEach(["calls", "count"], name => File.Delete(workspace.PathOf(name)));

        foreach ((int call, string signal) in new[] { (80, "INT"), (238, "KILL") })
        {
            workspace.Write("trap", $"{call}\n");
            workspace.Write("pids", "");
            using CliProcess run = workspace.Start(command);
            await run.WaitUntilAsync(() => workspace.LinesOf("pids").Length == 2);
            run.Signal(signal);
            Assert.Equal(signal == "INT" ? 130 : 137, await run.ExitCodeAsync());
            await Scripts.WaitUntilAsync(() => workspace.Survivors() is []);
        }

        string seed = Path.Combine(Directory.GetDirectories(workspace.PathOf(".chaosopt")).Single(), "seed");
        workspace.Write(seed, "damaged");
        Assert.Contains("is damaged", (await workspace.RunAsync(command)).Expect(1).Error);
        Assert.Equal("damaged", File.ReadAllText(seed));
        workspace.Write(seed, "3");

        File.Move(workspace.PathOf("sim"), workspace.PathOf("away"));
        Outcome missing = (await workspace.RunAsync(command)).Expect(1);
        File.Move(workspace.PathOf("away"), workspace.PathOf("sim"));
        Outcome resumed = (await workspace.RunAsync(command)).Expect(0);

        Assert.Contains("error: The program './sim' was not found", missing.Error);
        Assert.Equal(("failed", 0), ($"{missing.Json["status"]}", (int)missing.Json["failedEvaluations"]!));
        Assert.Contains("Resuming", resumed.Error);
        Assert.Equal(unbroken.Answer, resumed.Answer);
        Assert.Equal(log, workspace.LinesOf("log.csv"));
        Assert.Equal(calls.Order(), workspace.LinesOf("calls").Order());
    }

    [Fact]
    public async Task A_program_that_always_fails_stops_the_run_and_once_mended_survives_a_hang()
    {
        workspace.WriteScript("sim", "echo $1 >> calls; echo 'No module named numpy' >&2; exit 1");
        workspace.Write("line.toml", $"{Line}stop.evaluations = 300\nobjective.timeout = '3s'");
        Outcome broken = (await workspace.RunAsync("run", "line.toml", "--json")).Expect(1);
        Assert.Null(broken.Json["best"]);
        Assert.InRange(workspace.LinesOf("calls").Length, 1, 50);
        Assert.Contains("No module named numpy", broken.Error);
        Assert.Contains("No module named numpy", $"{broken.Json["message"]}");

        workspace.WriteScript("sim", Trapped);
        workspace.Write("trap", "5\n");
        Outcome mended = (await workspace.RunAsync("run", "line.toml")).Expect(0);

        Assert.Contains("300 evaluations (1 failed)", mended.Output);
        Assert.Contains("timed out after 3s", mended.Output);
        Assert.Empty(workspace.Survivors());
    }

    [Fact]
    public async Task A_program_that_breaks_on_the_way_does_not_spend_the_budget()
    {
        workspace.WriteScript(
            "sim", "echo $1 >> calls; [ $(wc -l < calls) -le 20 ] && echo $1 || echo 'No licence' >&2");
        workspace.Write("line.toml", $"{Line}stop.evaluations = 100_000");

        JsonNode result = await RunAsync(1, "line.toml");

        Assert.Equal(120, workspace.LinesOf("calls").Length);
        Assert.Matches("(?s)failed 100 times in a row.*No licence", $"{result["message"]}");
        Assert.NotNull(result["best"]);
    }

    [Fact]
    public async Task A_full_disk_under_the_log_is_named_and_the_same_run_works_without_it()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "It needs a device that is always full.");
        workspace.WriteScript("sim", "echo $1");
        workspace.Write("line.toml", $"{Line}stop.evaluations = 20");

        Outcome full = (await workspace.RunAsync("run", "line.toml", "--log", "/dev/full")).Expect(1);

        Assert.Contains("No space left on device", full.Output + full.Error);
        Assert.Equal(20, (int)(await RunAsync(0, "line.toml"))["evaluations"]!);
    }

    [Fact]
    public async Task Eval_calls_the_program_and_an_external_study_says_what_it_needs()
    {
        workspace.WriteScript("sim", "[ $1 = 2 ] && echo 2,5 || echo $1.5D0");
        workspace.Write("line.toml", Line);
        workspace.Write("points", "{\"n\": 1}\n{\"n\": 2}\n{\"n\": 3}\n");
        workspace.Write("external.toml", "objective.external = true\nvariables.n = [0, 1]");

        Outcome values = (await workspace.RunAsync("eval", "line.toml", "--points", "points")).Expect(0);

        Assert.Equal(["1.5", "NaN", "3.5"], values.Lines);
        Assert.Contains("not a comma", values.Error);
        Assert.Contains("chaosopt work", (await workspace.RunAsync("run", "external.toml")).Expect(2).Error);
        Outcome external = await workspace.RunAsync("eval", "external.toml", "--points", "-");
        Assert.Contains("Only its workers", external.Expect(2).Error);
    }

    [Fact]
    public async Task The_simulator_example_finds_a_ride_that_just_meets_its_constraint()
    {
        Outcome run = await workspace.RunAsync("run", Workspace.Example("suspension.toml"), "--seed", "1", "--json");
        Assert.SkipWhen(run.Error.Contains("'python3' was not found"), "The example needs Python.");

        // The best of a grid of 13 by 44 points is 5.218; without the constraint it is below 3.
        Assert.InRange((double)run.Expect(0).Json["best"]!["value"]!, 5.1, 5.3);
        Assert.InRange((double)run.Json["best"]!["constraints"]![0]!["margin"]!, 0, 1e-3);
    }

    private async Task<JsonNode> RunAsync(int code, params string[] arguments) =>
        (await workspace.RunAsync(["run", .. arguments, "--json"])).Expect(code).Json;
}
