using System.Text.Json.Nodes;
using ChaosOpt.Algorithms;

namespace ChaosOpt.Cli.Tests;

public sealed class RunTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_parking_study_finds_the_best_site()
    {
        Outcome outcome = await workspace.RunAsync("run", Workspace.Example("parking.toml"), "--seed", "1");

        Assert.StartsWith("parking: lowest value 47.577943", outcome.Expect(0).Lines[0]);
        Assert.Equal(["  u  34.3", "  v  40.2"], outcome.Lines[2..4]);
        Assert.Matches(@"^50,000 evaluations in .*; seed 1\.$", outcome.Lines[^1]);
    }

    [Fact]
    public async Task The_starter_study_runs_with_overrides()
    {
        (await workspace.RunAsync("init", "can.toml")).Expect(0);

        Outcome outcome = await workspace.RunAsync(
            "run", "can.toml", "--json", "--seed", "7", "--evaluations", "3e4", "--algorithm", "pso", "--islands", "3");

        JsonNode result = outcome.Expect(0).Json;
        Assert.Equal(
            ["can", "7", "30000", "pso", "3", "completed", "evaluations"],
            "name seed evaluations algorithm islands status stopReason".Split(' ').Select(key => $"{result[key]}"));

        // The least surface of a cylinder of volume V is 3 (2 pi V^2)^(1/3).
        Assert.Equal(3 * Math.Cbrt(2 * Math.PI * 330 * 330), (double)result["best"]!["value"]!, 0.5);
    }

    [Fact]
    public async Task An_infeasible_result_is_labelled_abridged_and_plain_text()
    {
        workspace.Write("s.toml", """
            name = "[red]\u001b[2J"
            seed = 1
            objective = { formula = "x", constraints = ["x >= 20", "x <= 50"] }
            variables = { x = [-10, 10], y = { min = 1, max = 1, size = 100 } }
            stop.evaluations = 2000
            """);

        Outcome outcome = (await workspace.RunAsync("run", "s.toml")).Expect(1);

        Assert.StartsWith(@"[red]\u001B[2J: INFEASIBLE", outcome.Output);
        Assert.Matches(@"VIOLATED +-10 +x >= 20\s+met +40 +x <= 50", outcome.Output);
        Assert.Contains("[1, 1, 1, 1, ..., 1, 1, 1, 1] (100 elements", outcome.Output);
        Assert.DoesNotContain('\u001b', outcome.Output + outcome.Error);
    }

    [Fact]
    public async Task An_objective_that_is_never_a_number_exits_1_with_no_best()
    {
        workspace.Write("s.toml", "objective.formula = 'sqrt(x)'\nvariables.x = [-2, -1]");

        JsonObject result = (await workspace.RunAsync("run", "s.toml", "--json")).Expect(1).Json.AsObject();

        Assert.Equal("failed", (string?)result["status"]);
        Assert.True(result.TryGetPropertyValue("best", out JsonNode? best) && best is null);
    }

    [Fact]
    public async Task A_log_into_a_pipe_ends_the_run_once_its_reader_has_left()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs /dev/stdout.");
        using CliProcess process = workspace.Start("run", Workspace.Example("parking.toml"), "--log", "/dev/stdout");

        string? header = await process.Output.ReadLineAsync(TestContext.Current.CancellationToken);
        process.Output.Close();

        Assert.Equal(("evaluation,island,u,v,value", 1), (header, await process.ExitCodeAsync()));
        Assert.DoesNotContain("   at ", process.Error);
    }

    [Fact]
    public async Task The_result_is_that_of_the_library_at_any_vector_width_and_on_any_threads()
    {
        workspace.Write("s.toml", """
            seed = 3
            objective.formula = "sum(i, 1, 7, x[i]^2 - 9*cos(6*x[i]) + exp(-x[i])) + log(rate)^2 + abs(n - 2.2)^1.5"
            variables.x = { min = -5, max = 5, size = 7 }
            variables.rate = { min = 1e-3, max = 1e3, scale = "log" }
            variables.n = { min = 0, max = 9, type = "integer" }
            search.islands = 3
            stop.evaluations = 20_000
            """);
        Study study = StudyFile.Load(workspace.PathOf("s.toml"));
        StudyResult expected = await Optimizer.RunAsync(study, null, TestContext.Current.CancellationToken);
        expected = expected with { ElapsedSeconds = 0 };

        foreach ((string off, string threads) in new[] { ("DOTNET_EnableAVX512", "1"), ("DOTNET_EnableAVX2", "2") })
        {
            using var process = new CliProcess(
                workspace.Folder, ["run", "s.toml", "--json", "--threads", threads], (off, "0"));

            var printed = StudyResult.FromJson((await process.EndAsync()).Expect(0).Output);

            Assert.Equal(expected.ToJson(), (printed with { Id = expected.Id, ElapsedSeconds = 0 }).ToJson());
        }
    }

    [Fact]
    public async Task Every_algorithm_gives_the_same_bits_at_any_vector_width()
    {
        workspace.Write("e.toml", $"""
            algorithms = [{string.Join(", ", AlgorithmCatalogue.All.Select(each => $"'{each.Name}'"))}]
            problems = ["rastrigin", "bbob-f16"]
            dimensions = 11
            seeds = 1
            budget = 3000
            """);
        var runs = new HashSet<string>();

        // The runtime uses 512 bits only when asked, and where the processor has them.
        foreach (string bits in new[] { "512", "256", "128" })
        {
            using var process = new CliProcess(
                workspace.Folder, ["compare", "e.toml", "--json", "--fresh"], ("DOTNET_MaxVectorTBitWidth", bits));
            JsonArray records = (await process.EndAsync()).Expect(0).Json["runs"]!.AsArray();

            Assert.Equal(2 * AlgorithmCatalogue.All.Count, records.Count);
            runs.Add(string.Join(' ', records.Select(run => run!["value"]!.ToJsonString())));
        }

        Assert.Single(runs);
    }
}
