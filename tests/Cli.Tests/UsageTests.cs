using System.Text.Json.Nodes;
using ChaosOpt.Algorithms;
using ChaosOpt.Benchmarks;

namespace ChaosOpt.Cli.Tests;

public sealed class UsageTests : IDisposable
{
    private const string Head = "[objective]\nformula = 'x^2'\n[variables]\n";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("rnu s.toml", "There is no command 'rnu'. Did you mean 'run'?")]
    [InlineData("s.toml", "type 'chaosopt run s.toml'")]
    [InlineData("run", "See 'chaosopt run --help'.")]
    [InlineData("run --sed 1 s.toml", "There is no option '--sed'. Did you mean '--seed'?")]
    [InlineData("run s.toml --jobs 4", "Did you mean '--parallel' or '--threads'?")]
    [InlineData("run -j 4 s.toml", "There is no option '-j'. Did you mean '--parallel'")]
    [InlineData("run s.toml --n-trials=4", "Did you mean '--evaluations'?")]
    [InlineData("run s.toml --goal max", "belongs under [objective], in the study file.")]
    [InlineData("optimize s.toml", "Did you mean 'run'?")]
    [InlineData("run s.toml --patience 0", "--patience: The patience must be 1 or more")]
    [InlineData("run s.toml --seed one", "--seed: Expected a whole number")]
    [InlineData("run s.toml --seed -1", "--seed: The seed must be 0 or more.")]
    [InlineData("run s.toml --threads 0", "--threads: Expected 1 or more")]
    [InlineData("run s.toml --algorithm psso", "--algorithm: There is no algorithm 'psso'. Did you mean 'pso'?")]
    [InlineData("run s.toml --log ./s.toml", "--log: This is the study file")]
    [InlineData("run s.toml --log absent/log.csv", "absent/log.csv: The log cannot be written")]
    [InlineData("run t.toml", "t.toml: There is no such file.")]
    [InlineData("eval s.toml", "--points")]
    [InlineData("init s.toml", "s.toml: It already exists")]
    public async Task A_wrong_command_line_exits_2_with_its_cause(string line, string expected)
    {
        workspace.Write("s.toml", Head + "x = [0, 1]");

        Outcome outcome = (await workspace.RunAsync(line.Split(' '))).Expect(2);

        Assert.Contains(expected, outcome.Error);
        Assert.Empty(outcome.Output);
        Assert.Equal(Head + "x = [0, 1]", File.ReadAllText(workspace.PathOf("s.toml")));
    }

    [Theory]
    [InlineData("x = [0, 1", "error: s.toml:4: This is not valid TOML")]
    [InlineData("x = [2, 1]", "error: s.toml:4: variables.x")]
    [InlineData("y = [0, 1]", "error: s.toml:2: objective.formula")]
    [InlineData("x = [0, 1]\n[search.options]\n\nrestrat = false", "error: s.toml:7: search.options.restrat")]
    [InlineData("x = { \"\\u001b[2J\" = 1 }", "error: s.toml:4: variables.x.\\u001B[2J: Unknown key.")]
    public async Task A_bad_study_exits_2_with_its_line_and_leaves_no_store(string variables, string expected)
    {
        workspace.Write("s.toml", Head + variables);

        Outcome outcome = (await workspace.RunAsync("run", "s.toml", "--json")).Expect(2);

        Assert.StartsWith(expected, outcome.Error);
        Assert.DoesNotContain("   at ", outcome.Error);
        Assert.Empty(outcome.Output);
        Assert.Empty(Directory.GetDirectories(workspace.Folder));
    }

    [Theory]
    [InlineData("", "benchmarks")]
    [InlineData("run --help", "--seed")]
    [InlineData("help eval", "--points")]
    [InlineData("algorithms pso", "particles = ")]
    [InlineData("benchmarks", "rastrigin")]
    public async Task Help_and_catalogues_go_to_standard_output(string line, string expected)
    {
        Outcome outcome = await workspace.RunAsync(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Contains(expected, outcome.Expect(0).Output);
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public async Task The_catalogues_in_json_list_everything()
    {
        JsonArray algorithms = (await workspace.RunAsync("algorithms", "--json")).Expect(0).Json.AsArray();
        JsonArray benchmarks = (await workspace.RunAsync("benchmarks", "--json")).Expect(0).Json.AsArray();

        Assert.Equal(AlgorithmCatalogue.All.Select(each => each.Name), algorithms.Select(each => $"{each!["name"]}"));
        Assert.Equal(BenchmarkCatalogue.All.Select(each => each.Name), benchmarks.Select(each => $"{each!["name"]}"));
        Assert.All(algorithms, each => Assert.NotEmpty(each!["options"]!.AsArray()));
    }
}
