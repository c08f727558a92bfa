using System.Text.Json;
using ChaosOpt.Reproduction;

namespace ChaosOpt.Cli.Output;

/// <summary>Prints a paper's reproduction for people to read.</summary>
internal static class ReproductionText
{
    private static readonly string[] Headings =
        ["function", "algorithm", "figure", "runs", "published", "measured", "95% interval", "shifted", "verdict"];

    public static void Print(PaperReport report)
    {
        Terminal.Print($"{report.Id}  {report.Title}");
        foreach (ResultTable table in report.Tables)
        {
            Terminal.Print("");
            Columns.Print([[$"{table.Title}. {table.Method}"]]);
            string[][] cells = [.. table.Rows.Select(Cells)];
            int[] used = [.. Enumerable.Range(0, Headings.Length).Where(i => cells.Any(row => row[i].Length > 0))];
            Columns.Print(cells.Prepend(Headings).Select(row => Array.ConvertAll(used, i => row[i])), indent: 2);
        }

        Terminal.Print("");
        Terminal.Print("Claims");
        Columns.Print(report.Claims.SelectMany(Lines), indent: 2);
        Terminal.Print("");
    }

    public static void PrintRules()
    {
        Terminal.Print("Rules");
        Columns.Print(Verdicts.Rules.Select(rule => new[] { "-", rule }));
    }

    private static string[][] Lines(Claim claim) =>
        [[Words(claim.Verdict), claim.Statement], ["", $"  {claim.Evidence}"]];

    private static string[] Cells(ResultRow row) =>
    [
        row.Function,
        row.Algorithm,
        row.Metric switch
        {
            Metric.SuccessPercent => "success, %",
            Metric.RootMeanSquareError => "RMSE",
            _ => Words(row.Metric),
        },
        row.Runs == 0 ? "" : $"{row.Runs}",
        Number(row.Published?.Value, row.Metric),
        Number(row.Measured?.Value, row.Metric),
        row.Measured is { } figure && figure.Low < figure.High
            ? $"{Number(figure.Low, row.Metric)} to {Number(figure.High, row.Metric)}"
            : "",
        Number(row.Shifted?.Value, row.Metric),
        row.Verdict is { } verdict ? Words(verdict) : "",
    ];

    private static string Number(double? number, Metric metric) => number switch
    {
        null => "",
        _ when metric == Metric.BestValue => Figures.Number(number.Value, 7),
        > 1e6 or < -1e6 => FormattableString.Invariant($"{number:g3}"),
        >= 100 or <= -100 => Figures.Number(Math.Round(number.Value), 3),
        _ => Figures.Number(number.Value, 3),
    };

    private static string Words(Enum value) =>
        JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}").Replace('-', ' ');
}
