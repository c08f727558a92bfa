using System.Text.Json.Nodes;

namespace ChaosOpt.Cluster.Tests.Clients;

public sealed class CommandTests : IClassFixture<LoneSilo>
{
    private const string Password = "w0mbat";

    private readonly LoneSilo silo;

    public CommandTests(LoneSilo silo)
    {
        this.silo = silo;
        const string Bowl = "[variables]\nx = [-10, 10]\ny = [-10, 10]\n[objective]\nformula = '(x - 1)^2 + y^2'\n";
        silo.Workspace.Write("bowl.toml", Bowl);
        silo.Workspace.Write("impossible.toml", Bowl + "constraints = ['x >= 20']");
    }

    [Fact]
    public async Task A_submitted_study_gives_what_run_gives_and_the_same_id()
    {
        string[] study = ["bowl.toml", "--seed", "3", "--evaluations", "3000", "--algorithm", "de", "--islands", "2"];
        Outcome run = (await silo.Workspace.RunAsync(["run", .. study, "--json"])).Expect(0);

        string id = Assert.Single((await RunAsync(0, ["submit", .. study])).Lines);
        Outcome result = await RunAsync(0, "result", id, "--json");
        Outcome again = await RunAsync(0, ["submit", .. study, "--wait", "--json"]);

        Assert.Equal(run.Answer, result.Answer);
        Assert.Equal(run.Answer, again.Answer);
        Assert.Contains("submitted before", again.Error);
    }

    [Fact]
    public async Task Submit_says_which_key_would_use_the_idle_threads()
    {
        using SiloProcess wide =
            await SiloProcess.StartAsync(silo.Workspace.Folder, ["--threads", "3", "--store", "wide"]);
        string[] submit = ["submit", "bowl.toml", "--gateway", wide.Gateway];

        Outcome narrow = (await silo.Workspace.RunAsync(submit)).Expect(0);
        Outcome spread = (await silo.Workspace.RunAsync([.. submit, "--islands", "3"])).Expect(0);

        string note = narrow.Error.ReplaceLineEndings(" ");
        Assert.Contains("can use 1 of the cluster's 3 threads", note);
        Assert.Contains("islands = 3", note);
        Assert.Empty(spread.Error);
    }

    [Fact]
    public async Task An_experiment_is_submitted_steered_and_reported_by_its_id()
    {
        const string Text = "algorithms = ['de', 'random']\nproblems = 'bowl.toml'\nseeds = 2\nbudget = ";
        silo.Workspace.Write("short.toml", Text + 900);
        silo.Workspace.Write("endless.toml", Text + "1e12");

        string id = Assert.Single((await RunAsync(0, "submit", "short.toml")).Lines);
        Assert.Contains("'de' leads so far. 4 seeds", (await RunAsync(0, "watch", id)).Output.ReplaceLineEndings(" "));
        JsonNode result = (await RunAsync(0, "result", id, "--json", "--report", "e.html", "--csv", "e.csv")).Json;
        Assert.Equal((id, "completed"), ($"{result["id"]}", $"{result["status"]}"));
        Assert.Equal(5, File.ReadAllLines(silo.Workspace.PathOf("e.csv")).Length);
        Assert.Contains("\"median\":[", File.ReadAllText(silo.Workspace.PathOf("e.html")));
        Assert.Contains("--seed: It goes with", (await RunAsync(2, "submit", "short.toml", "--seed", "1")).Error);

        await RunAsync(0, "submit", "endless.toml", "--id", "endless");
        Assert.Equal("endless: paused", (await RunAsync(0, "pause", "endless")).Lines[0]);
        Assert.Contains("0 of 4 runs", (await RunAsync(130, "result", "endless")).Error);
        Assert.Equal("running", $"{(await RunAsync(0, "resume", "endless", "--json")).Json["status"]}");
        await RunAsync(0, "cancel", "endless");
        Assert.Contains("Submit its file again", (await RunAsync(1, "resume", "endless")).Error);
    }

    [Fact]
    public async Task A_study_is_watched_steered_listed_and_deleted()
    {
        using CliProcess waiting =
            Start("submit", "bowl.toml", "--id", "long", "--evaluations", "1e15", "--wait", "--json");
        await waiting.WaitUntilAsync(() => waiting.Error.Contains(", best ", StringComparison.Ordinal));
        waiting.Signal("INT");
        Assert.NotNull((await waiting.EndAsync()).Expect(130).Json["best"]);

        JsonNode status = (await RunAsync(0, "status", "long", "--json")).Json;
        Assert.Equal(("running", silo.Address), ($"{status["status"]}", $"{status["placement"]!["islands"]![0]}"));
        Assert.Equal(["long: paused"], (await RunAsync(0, "pause", "long")).Lines);
        Assert.Contains("so far", (await RunAsync(130, "result", "long")).Output);
        JsonNode paused = (await RunAsync(0, "list", "--status", "paused", "--json")).Json;
        Assert.Equal("long", $"{Assert.Single(paused.AsArray())!["id"]}");
        using CliProcess watching = Start("watch", "long");
        await watching.WaitUntilAsync(() => watching.Error.Contains("Paused", StringComparison.Ordinal));
        Assert.Equal(["long: running"], (await RunAsync(0, "resume", "long")).Lines);
        Assert.Equal(["long: cancelled"], (await RunAsync(0, "cancel", "long")).Lines);
        Assert.Contains("Cancelled.", (await watching.EndAsync()).Expect(0).Lines);
        Assert.Contains("cannot be resumed", (await RunAsync(1, "resume", "long")).Error);
        Assert.Matches("^long +cancelled ", (await RunAsync(0, "list", "--limit", "1")).Lines[^1]);
        Assert.Equal(["long: deleted"], (await RunAsync(0, "delete", "long")).Lines);
        Assert.Contains("no study 'long'", (await RunAsync(2, "status", "long")).Error);
    }

    [Fact]
    public async Task An_infeasible_result_is_a_failure() => Assert.Contains(
        "INFEASIBLE", (await RunAsync(1, "submit", "impossible.toml", "--evaluations", "500", "--wait")).Output);

    [Theory]
    [InlineData(1, "cannot be reached", "list", "--gateway", "127.0.0.1:PORT", "--timeout", "0.1s")]
    [InlineData(
        1, "does not answer", "list", "--database", $"postgres://me:{Password}@127.0.0.1:PORT/d", "--timeout", "0.1s")]
    [InlineData(2, "needs quotes", "list", "--database", "host=127.0.0.1", $"password={Password}")]
    [InlineData(2, "needs quotes", "list", "--database", "host=127.0.0.1", Password)]
    [InlineData(2, "needs quotes", "submit", "--database", "Host=127.0.0.1", $"Password={Password}", "bowl.toml")]
    [InlineData(2, "after --database", "submit", $"postgres://me:{Password}@127.0.0.1:PORT/d")]
    [InlineData(2, "after --database", "silo", $"--config=Host=127.0.0.1;Password={Password}")]
    [InlineData(2, "after --database", $"postgresql://me:{Password}@127.0.0.1:PORT/d")]
    [InlineData(2, "Expected HOST:PORT", "list", "--gateway", $"me:{Password}@127.0.0.1:PORT/d")]
    [InlineData(2, "not a study's id", "status", $"me:{Password}@127.0.0.1:PORT/d")]
    [InlineData(
        2, "not both", "list", "--gateway", "127.0.0.1:PORT", $"--database=Host=127.0.0.1;Password={Password}")]
    public async Task A_wrong_address_gets_one_line_without_the_password(int code, string cause, params string[] words)
    {
        string port = $"{FreePort.Next()}";

        Outcome outcome =
            await RunAsync(code, [.. words.Select(word => word.Replace("PORT", port, StringComparison.Ordinal))]);

        Assert.Contains(cause, Assert.Single(outcome.Error.TrimEnd().Split('\n')));
        Assert.DoesNotContain(Password, outcome.Output + outcome.Error);
    }

    [Fact]
    public async Task The_example_application_finds_the_largest_can()
    {
        using var example = new CliProcess([CliProcess.Dotnet, BuildPath.Of("Example"), silo.Gateway], ".");

        string output = (await example.EndAsync()).Expect(0).Output;

        // The best can is as high as it is wide: r = sqrt(100 / pi).
        Assert.Contains("Completed, 500000 evaluations", output);
        Assert.Contains("The can holds 1128 ml, with r = 5.6 and h = 11.3 cm.", output);
    }

    private CliProcess Start(params string[] arguments) =>
        new(silo.Workspace.Folder, arguments, ("CHAOSOPT_GATEWAY", silo.Gateway));

    private async Task<Outcome> RunAsync(int code, params string[] arguments)
    {
        using CliProcess process = Start(arguments);
        return (await process.EndAsync()).Expect(code);
    }
}
