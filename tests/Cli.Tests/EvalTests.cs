using System.Globalization;

namespace ChaosOpt.Cli.Tests;

public sealed class EvalTests : IDisposable
{
    private readonly Workspace workspace = new();

    public EvalTests() => workspace.Write("s.toml", "[objective]\nformula = 'sqrt(x)/3'\n[variables]\nx = [0, 1]");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Prints_every_digit_of_each_value()
    {
        workspace.Write("p.jsonl", "{\"x\": 1}\n\n{\"x\": 9}\n{\"x\": -1}");

        Outcome text = await workspace.RunAsync("eval", "s.toml", "--points", "p.jsonl");
        Outcome json = await workspace.RunAsync("eval", "s.toml", "--points", "p.jsonl", "--json");

        Assert.Equal(["0.3333333333333333", "1", "NaN"], text.Expect(0).Lines);
        Assert.Equal(["[0.3333333333333333,1,null]"], json.Expect(0).Lines);
    }

    [Fact]
    public async Task Answers_each_line_of_standard_input_before_the_next_comes()
    {
        using CliProcess process = workspace.Start("eval", Workspace.Example("parking.toml"), "--points", "-");

        process.Input.WriteLine("""{"u": 34.3, "v": 40.2}""");
        string? answer = await process.Output.ReadLineAsync(TestContext.Current.CancellationToken);
        process.Input.WriteLine("""{"u": 34.3}""");

        Assert.Equal(47.5779433530, double.Parse(answer!, CultureInfo.InvariantCulture), 1e-10);
        Assert.Equal("error: <stdin>:2: The variable 'v' is missing.\n", (await process.EndAsync()).Expect(2).Error);
    }

    [Fact]
    public async Task Stops_quietly_when_nobody_reads_its_output()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows' console streams hide a closed pipe.");
        using CliProcess process = workspace.Start("eval", "s.toml", "--points", "-");
        process.Output.Close();

        process.Input.WriteLine("""{"x": 1}""");

        Assert.Equal((0, ""), (await process.ExitCodeAsync(), process.Error));
    }
}
