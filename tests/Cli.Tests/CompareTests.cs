namespace ChaosOpt.Cli.Tests;

public sealed class CompareTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task The_example_compares_the_maps_and_is_reported_again_from_its_store()
    {
        string example = File.ReadAllText(Workspace.Example("chaotic-maps.toml"));
        workspace.Write("maps.toml", example.Replace("s = 3 ", "s = 1 ").Replace("2000 * D", "10 * D"));

        Outcome first = (await workspace.RunAsync("compare", "maps.toml", "--json")).Expect(0);
        Outcome again = (await workspace.RunAsync("compare", "maps.toml", "--csv", "maps.csv")).Expect(0);

        Assert.Contains("2,040 runs of 85 algorithms on 24 problems", first.Error);
        Assert.Equal(85 * 84 / 2, first.Json["overall"]!["pairs"]!.AsArray().Count);
        Assert.Contains("stored already", again.Error);
        Assert.Contains("viloc map=uniform", again.Output);
        Assert.Equal(2041, File.ReadAllLines(workspace.PathOf("maps.csv")).Length);
    }

    [Fact]
    public async Task Stored_runs_survive_a_kill_and_an_interruption()
    {
        // The last three runs never end.
        workspace.Write("long.toml", """
            algorithms = "random"
            problems = [{ name = "sphere", budget = 1000 }, { name = "rastrigin", budget = 1e12 }]
            dimensions = 30
            seeds = 3
            """);
        string[] command = ["compare", "long.toml", "--json", "--threads", "1"];
        using (CliProcess killed = workspace.Start(command))
        {
            // Lines come after 1, 2 and 4 s, and runs are stored once a second.
            await killed.WaitUntilAsync(() => killed.Error.Split("3 of 6 runs").Length > 3);
            Assert.Contains("already running", (await workspace.RunAsync(command)).Expect(2).Error);
            killed.Signal("KILL");
        }

        using CliProcess resumed = workspace.Start(command);
        await resumed.WaitUntilAsync(() => resumed.Error.Length > 0);
        resumed.Signal("INT");
        Outcome outcome = (await resumed.EndAsync()).Expect(130);

        Assert.Matches("Resuming long-[0-9a-f]+ after 3 of 6 runs", outcome.Error);
        Assert.Equal([1, 2, 3], outcome.Json["runs"]!.AsArray().Select(run => (int)run!["seed"]!));
    }

    [Theory]
    [InlineData("--csv", "e.toml", "--csv: e.toml is read by the experiment")]
    [InlineData("--csv", "none/out.csv", "is in a folder that does not exist")]
    [InlineData("--cluster", "--threads=2", "--threads: A cluster's silos have their own.")]
    public async Task A_wrong_option_is_refused_before_any_run(string first, string second, string message)
    {
        workspace.Write("e.toml", "algorithms = 'de'\nproblems = 'schaffer'");

        Assert.Contains(message, (await workspace.RunAsync("compare", "e.toml", first, second)).Expect(2).Error);
        Assert.False(Directory.Exists(workspace.PathOf(".chaosopt")));
    }

    [Fact]
    public void The_BBOB_experiments_run_each_algorithm_three_times_on_five_instances_of_every_function()
    {
        string[] files = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "benchmarks"), "bbob*.toml");

        Assert.NotEmpty(files);
        Assert.All(
            files.Select(file => ExperimentFile.Load(file)),
            experiment => Assert.Equal(24 * 5 * 3, experiment.Runs / experiment.Algorithms.Count));
    }

    public void Dispose() => workspace.Dispose();
}
