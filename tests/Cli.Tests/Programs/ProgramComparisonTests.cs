using System.Text.Json.Nodes;

namespace ChaosOpt.Cli.Tests.Programs;

public sealed class ProgramComparisonTests : IDisposable
{
    /// <summary>It fails where x is negative, and leaves its traces beside the experiment.</summary>
    private const string Solve = """
        echo "$CHAOSOPT_TRIAL $CHAOSOPT_SLOT" >> "$1/calls"
        . ./deck.inp
        case $x in -*) exit 3;; esac
        awk "BEGIN { print \"MASS\", ($x - 2)^2 + ($y)^2; print \"STRESS\", 1 - ($y) }" > result.out
        """;

    private static readonly string[] Command = ["compare", "solvers.toml", "--json"];

    private readonly Workspace workspace = new();

    public ProgramComparisonTests()
    {
        workspace.WriteScript("model/solve.sh", Solve);
        workspace.Write("model/deck.inp", "x={x:.6f}\ny={y:.6f}\n");
        workspace.Write("model/beam.toml", $$"""
            variables = { x = [-1, 5], y = [-5, 5] }
            search.concurrency = 2
            [objective]
            command = ["sh", "solve.sh", '{{workspace.Folder}}']
            templates = ["deck.inp"]
            files = ["solve.sh"]
            value = "mass"
            constraints = ["stress <= 0"]
            read.mass = { file = "result.out", after = "MASS" }
            read.stress = { file = "result.out", after = "STRESS" }
            """);
        WriteExperiment("'model/beam.toml'");
    }

    private int Calls => workspace.LinesOf("calls").Length;

    [Fact]
    public async Task Each_run_is_what_run_gives_and_a_finished_comparison_makes_no_further_call()
    {
        WriteExperiment("'model/beam.toml', 'six-hump-camel'");

        Outcome first = (await workspace.RunAsync([.. Command, "--parallel", "3"])).Expect(0);
        Outcome again = (await workspace.RunAsync(Command)).Expect(0);

        Assert.Contains("8 runs of 2 algorithms on 2 problems", first.Error);
        Assert.Contains("at most 48 program calls", first.Error);
        Assert.Contains("stored already", again.Error);
        Assert.Equal(first.Output, again.Output);
        string[][] calls = [.. workspace.LinesOf("calls").Select(line => line.Split(' '))];
        Assert.Equal((48, 48), (calls.Length, calls.DistinctBy(call => call[0]).Count()));
        Assert.Subset(new HashSet<string> { "1", "2", "3" }, calls.Select(call => call[1]).ToHashSet());

        JsonNode alone = (await workspace.RunAsync(
            "run", "model/beam.toml", "--algorithm", "gp", "--seed", "2", "--evaluations", "12", "--json")).Json;
        JsonNode run = first.Json["runs"]![2]!;
        Assert.Equal((double)alone["best"]!["value"]!, (double)run["value"]!);
        Assert.Equal((int)alone["failedEvaluations"]!, (int)run["failedEvaluations"]!);
    }

    [Fact]
    public async Task Parallel_calls_come_from_several_runs()
    {
        // No call ends before four have begun, and a run has only two out.
        string meet = """echo >> "$1/begun"; until [ $(wc -l < "$1/begun") -ge 4 ]; do sleep 0.05; done""";
        workspace.WriteScript("model/solve.sh", $"{meet}\n{Solve}");

        (await workspace.RunAsync([.. Command, "--parallel", "4"])).Expect(0);

        Assert.Equal(4, workspace.LinesOf("calls").DistinctBy(line => line.Split(' ')[1]).Count());
    }

    [Fact]
    public async Task No_call_is_repeated_after_an_interruption_or_a_kill()
    {
        string hang = """[ $CHAOSOPT_TRIAL = 18 ] && echo $$ >> "$1/pids" && exec sleep 600""";
        workspace.WriteScript("model/solve.sh", $"{hang}\n{Solve}");
        using (CliProcess interrupted = workspace.Start(Command))
        {
            await interrupted.WaitUntilAsync(() => workspace.LinesOf("pids").Length == 1);
            interrupted.Signal("INT");
            Assert.Single((await interrupted.EndAsync()).Expect(130).Json["runs"]!.AsArray());
            Assert.Empty(workspace.Survivors());
        }

        using (CliProcess killed = workspace.Start(Command))
        {
            await killed.WaitUntilAsync(() => workspace.LinesOf("pids").Length == 2);
            killed.Signal("KILL");
            await killed.ExitCodeAsync();
        }

        File.AppendAllText(Journal(), """{"Run":2,"Ke""");
        Outcome resumed = (await workspace.RunAsync(Command)).Expect(0);

        Assert.Matches(
            "(?s)Resuming solvers-[0-9a-f]+ after 2 of 4 runs.*at most 14 more program calls", resumed.Error);
        Assert.Equal(48, Calls);
        workspace.WriteScript("model/solve.sh", Solve);
        Assert.Equal(Values(resumed), Values((await workspace.RunAsync([.. Command, "--fresh"])).Expect(0)));
        Assert.Equal(96, Calls);

        File.AppendAllText(Journal(), "nonsense\n");
        Assert.Contains("is damaged", (await workspace.RunAsync(Command)).Expect(1).Error);

        string Journal() => Directory.GetFiles(workspace.Folder, "runs.jsonl", SearchOption.AllDirectories).Single();

        static string[] Values(Outcome outcome) =>
            [.. outcome.Json["runs"]!.AsArray().Select(run => $"{run!["value"]} {run["failedEvaluations"]}")];
    }

    [Fact]
    public async Task A_broken_program_stops_the_comparison_and_is_not_held_against_the_algorithms()
    {
        workspace.WriteScript("model/solve.sh", "echo No licence. >&2; exit 1");
        workspace.Write("solvers.toml", "algorithms = 'random'\nproblems = 'model/beam.toml'\nbudget = 12\nseeds = 11");

        Outcome broken = (await workspace.RunAsync(Command)).Expect(1);
        workspace.WriteScript("model/solve.sh", Solve);
        Outcome mended = (await workspace.RunAsync(Command)).Expect(0);

        Assert.Matches("(?s)cannot continue: The program has failed 100 times in a row.*No licence", broken.Error);
        Assert.Equal(11 * 12, Calls);
        Assert.All(mended.Json["runs"]!.AsArray(), run => Assert.NotNull(run!["value"]));
    }

    [Theory]
    [InlineData("command = ['./absent']", 1, "absent")]
    [InlineData("command = ['true'], templates = ['absent.inp']", 2, "absent.inp was not found")]
    public async Task A_missing_program_or_file_is_named(string objective, int code, string words)
    {
        WriteExperiment($"{{ study = {{ variables.x = [0, 1], objective = {{ {objective} }} }} }}");

        Assert.Contains(words, (await workspace.RunAsync("compare", "solvers.toml")).Expect(code).Error);
    }

    [Theory]
    [InlineData("submit", "--wait")]
    [InlineData("compare", "--cluster")]
    public async Task It_is_not_sent_to_a_cluster(string command, string option)
    {
        Outcome outcome = (await workspace.RunAsync(command, "solvers.toml", option)).Expect(2);

        Assert.Contains("'beam' needs a program, and silos never run users' code", outcome.Error);
        Assert.Equal(0, Calls);
    }

    public void Dispose() => workspace.Dispose();

    private void WriteExperiment(string problems) => workspace.Write(
        "solvers.toml", $"algorithms = ['gp', 'random']\nproblems = [{problems}]\nbudget = 12\nseeds = 2");
}
