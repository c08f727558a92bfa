namespace ChaosOpt.Cli.Tests;

/// <summary>A silo takes most of a start, so what needs none must not load it.</summary>
public sealed class StartTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("--help", 0, false)]
    [InlineData("eval good.toml --points points", 0, false)]
    [InlineData("run bad.toml", 2, false)]
    [InlineData("run good.toml --evaluations 10", 0, true)]
    public async Task A_formula_needs_no_silo_and_only_its_run_makes_a_store(string line, int code, bool runs)
    {
        workspace.Write("good.toml", "objective.formula = 'x^2'\nvariables.x = [0, 1]");
        workspace.Write("bad.toml", "objective.formula = 'y^2'\nvariables.x = [0, 1]");
        workspace.Write("points", "{\"x\": 0.5}");

        using var process = new CliProcess(
            workspace.Folder, line.Split(' '), ("DOTNET_STARTUP_HOOKS", typeof(StartupHook).Assembly.Location));

        (await process.EndAsync()).Expect(code);
        string[] loaded = File.ReadAllLines(workspace.PathOf(StartupHook.ListFile));
        Assert.DoesNotContain("Orleans.Runtime", loaded);
        Assert.Equal(runs, loaded.Any(name => name.StartsWith("Orleans.", StringComparison.Ordinal)));
        Assert.Equal(runs, loaded.Contains("Microsoft.Data.Sqlite"));
        Assert.DoesNotContain("OpenTelemetry", loaded);
        Assert.Equal(runs, Directory.EnumerateDirectories(workspace.Folder).Any());
    }
}
