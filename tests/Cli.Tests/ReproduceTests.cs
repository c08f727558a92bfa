using System.Text.Json.Nodes;

namespace ChaosOpt.Cli.Tests;

public sealed class ReproduceTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Prints_published_beside_measured_with_progress_apart()
    {
        Outcome text = await workspace.RunAsync("reproduce", "chaos-pso", "--runs", "2");
        Outcome json = await workspace.RunAsync("reproduce", "003", "--runs", "2", "--json", "--quiet");

        Assert.Matches(@"parking +chaos-pso +best value +2 +47\.5805 +47\.57794 +agrees", text.Expect(0).Output);
        Assert.StartsWith("Running 003 (1 of 1)", text.Error);
        JsonNode row = json.Expect(0).Json["papers"]![0]!["tables"]![0]!["rows"]![0]!;
        Assert.Equal((0.0022, "better"), ((double)row["published"]!["value"]!, (string?)row["verdict"]));
        Assert.Empty(json.Error);
    }

    [Theory]
    [InlineData("published", 1)]
    [InlineData("shift-invariant", 0)]
    public async Task A_run_of_viloc_as_published_names_its_bias_in_one_line(string variant, int lines)
    {
        await File.WriteAllTextAsync(
            workspace.PathOf("s.toml"),
            $"""
            objective.benchmark = "sphere"
            objective.dimension = 2
            stop.evaluations = 100
            search.algorithm = "viloc"
            search.options.variant = "{variant}"
            """,
            TestContext.Current.CancellationToken);

        Outcome outcome = await workspace.RunAsync("run", "s.toml", "--json");

        Assert.Equal(100, (int)outcome.Expect(0).Json["evaluations"]!);
        Assert.Equal(lines, outcome.Error.Split('\n').Count(line =>
            line.Contains("biased towards the origin") && line.Contains("variant = \"shift-invariant\"")));
    }

    [Theory]
    [InlineData("Did you mean 'viloc'?", "vilok")]
    [InlineData("--runs: It must be from 2 to 100,000, not 1.", "--runs", "1", "--json")]
    public async Task Refuses_what_it_cannot_run(string message, params string[] arguments)
    {
        Outcome outcome = await workspace.RunAsync(["reproduce", .. arguments]);

        Assert.Contains(message, outcome.Expect(2).Error);
        Assert.Empty(outcome.Output);
    }

    [Fact]
    public async Task Maps_shows_a_histogram_and_an_exponent_for_each()
    {
        Outcome text = await workspace.RunAsync("maps");
        Outcome json = await workspace.RunAsync("maps", "--json");

        Assert.Matches(@"skew-tent +█{20} .* 0\.69", text.Expect(0).Output);
        JsonNode fuch = json.Expect(0).Json.AsArray().Single(map => (string?)map!["name"] == "fuch")!;
        Assert.Equal(2.83, (double)fuch["lyapunov"]!, 0.02);
        Assert.Equal(1, fuch["histogram"]!.AsArray().Sum(share => (double)share!), 1e-9);
        Assert.Contains("sine is CAAMM's sequence.", text.Output);
        Assert.Contains("circle is not chaotic at its usual parameter", text.Output);
    }

    [Theory]
    [InlineData(0, "logistic is not chaotic at this parameter.", "logistic", "--parameter", "3.83")]
    [InlineData(0, "0.69", "4*z*(1 - z)")]
    [InlineData(2, "Did you mean 'singer'?", "singr")]
    [InlineData(2, "leaves the interval", "2*z")]
    [InlineData(2, "has no parameter", "gauss", "--parameter", "1")]
    [InlineData(2, "It needs a map", "--parameter", "1")]
    public async Task Maps_measures_or_refuses_the_map_that_is_named(int code, string words, params string[] arguments)
    {
        Outcome outcome = (await workspace.RunAsync(["maps", .. arguments])).Expect(code);

        Assert.Contains(words, code == 0 ? outcome.Output : outcome.Error);
    }
}
