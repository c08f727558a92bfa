using System.Globalization;
using System.Text.Json.Nodes;
using ChaosOpt.Tests.Data;

namespace ChaosOpt.Cli.Tests;

public sealed class FitTests : IDisposable
{
    private static readonly string Cooling = Workspace.Example("cooling.toml");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_example_finds_the_values_that_made_its_data_at_any_vector_width()
    {
        string[] command = ["run", Cooling, "--json", "--seed", "1"];
        Outcome wide = (await workspace.RunAsync(command)).Expect(0);
        using var narrow = new CliProcess(workspace.Folder, command, ("DOTNET_MaxVectorTBitWidth", "128"));
        (JsonNode best, JsonNode fit) = (wide.Json["best"]!, wide.Json["fit"]!);
        workspace.Write("p.jsonl", best["variables"]!.ToJsonString());

        Outcome evaluated = await workspace.RunAsync("eval", Cooling, "--points", "p.jsonl");

        Assert.Equal(wide.Answer, (await narrow.EndAsync()).Expect(0).Answer);
        Assert.Equal((double)best["value"]!, double.Parse(evaluated.Expect(0).Output, CultureInfo.InvariantCulture));
        Assert.Equal((30, 1), ((int)fit["rowsUsed"]!, (int)fit["rowsLeftOut"]!));
        Assert.Empty(fit["warnings"]!.AsArray());
        foreach ((string name, double truth) in new[] { ("room", 21), ("start", 88), ("tau", 17.0) })
        {
            double error = (double)fit["standardErrors"]![name]!;
            Assert.InRange(error, 0.001 * truth, 0.03 * truth);
            Assert.Equal(truth, (double)best["variables"]![name]!, 3 * error);
        }
    }

    [Theory]
    [InlineData("", "9")]
    [InlineData(", sheet = 'More'", "1")]
    public async Task Eval_fits_a_workbooks_sheet_and_says_which_rows_do_not_count(string sheet, string value)
    {
        const string Units = "<row><c t='inlineStr'><is><t>s</t></is></c><c t='inlineStr'><is><t>m</t></is></c></row>";
        const string Rows = "<row><c><v>1</v></c><c><v>4</v></c></row><row><c><v>2</v></c></row>";
        File.WriteAllBytes(workspace.PathOf("rows.xlsx"), SampleWorkbook.Of(SampleWorkbook.Header + Units + Rows));
        workspace.Write("s.toml", $"objective = {{ fit = 'y ~ a*x', data = 'rows.xlsx'{sheet} }}\nvariables.a=[0,9]");
        workspace.Write("p.jsonl", """{"a": 1}""");

        Outcome outcome = (await workspace.RunAsync("eval", "s.toml", "--points", "p.jsonl")).Expect(0);

        Assert.Equal(value, outcome.Output.Trim());
        Assert.Matches(sheet == "" ? @"2: Skipped as a row of units.*\s+1 row used, 1 left out" : "^$", outcome.Error);
    }

    [Fact]
    public async Task Eval_and_run_name_the_operation_and_the_line_that_fail()
    {
        workspace.Write("rows.csv", "x,y\n9,2\n\n1,4\n");
        workspace.Write("s.toml", "objective = { fit = 'y ~ log(x - a)', data = 'rows.csv' }\nvariables.a = [3, 3]");
        workspace.Write("p.jsonl", """{"a": 3}""");
        const string Cause = @"log\(-2\) is undefined in 'log\(x - a\)' .*rows.csv:4, .* The point was a = 3\.";

        Assert.Matches(Cause, (await workspace.RunAsync("eval", "s.toml", "--points", "p.jsonl")).Expect(0).Error);
        Assert.Matches(Cause, (await workspace.RunAsync("run", "s.toml")).Expect(1).Output);
    }

    [Fact]
    public async Task The_text_shows_standard_errors_and_warnings_and_the_log_spares_the_data()
    {
        const string Rows = "x,y\n1,2\n2,4\n3,5\n3.5,\n4,4\n5,5\n";
        workspace.Write("rows.csv", Rows);
        workspace.Write("s.toml", """
            objective = { fit = "y ~ a + b*x^n", data = "rows.csv", let = { m = "2*a" } }
            variables = { a = { min = 0, max = 9, start = 2.2 }, b = { min = -9, max = 0.6, start = 0.6 }, n = [1, 1] }
            stop.evaluations = 1
            """);

        Outcome run = await workspace.RunAsync("run", "s.toml");
        Outcome clash = await workspace.RunAsync("run", "s.toml", "--log", "./rows.csv");

        Assert.Equal(
            [
                "     value  standard error  95% interval", "  a  2.2    0.93808         -0.7854 to 5.1854",
                "  b  0.6    0.28284         -", "  n  1      -               -", "",
                "  let  value  standard error  95% interval", "  m    4.4    1.8762          -1.5708 to 10.371", "",
                "  correlation  of", "  -0.9045      a and b", "",
                "5 rows used, 1 left out for a missing value or a weight of 0.",
                "Residual standard deviation 0.89443 on 3 degrees of freedom.", "R-squared 0.6.",
            ],
            run.Expect(0).Lines[2..16]);
        Assert.StartsWith("Warning: The fit rests on a bound of 'b'", run.Lines[16]);
        Assert.Contains("This is the data file", clash.Expect(2).Error);
        Assert.Equal(Rows, File.ReadAllText(workspace.PathOf("rows.csv")));
    }
}
