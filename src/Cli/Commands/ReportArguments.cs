using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Comparisons;
using ChaosOpt.Views;

namespace ChaosOpt.Cli.Commands;

/// <summary>The options that say in which forms a comparison is shown.</summary>
internal sealed class ReportArguments
{
    private readonly Option<bool> json;
    private readonly ReportOption html;
    private readonly Option<bool> details = new("--details") { Description = "Print a table for every problem." };

    private readonly Option<string> csv =
        Flags.Path("--csv", "FILE.csv", "Write the runs to this file, and the statistics to three beside it.");

    public ReportArguments(Command command, Option<bool> json, ReportOption html)
    {
        (this.json, this.html) = (json, html);
        Array.ForEach<Option>([csv, details], command.Add);
    }

    /// <summary>The options that a study has no use for.</summary>
    public Option[] OfExperiments => [csv, details];

    public static void Print(ExperimentResult result, bool json, bool details = false)
    {
        if (json)
        {
            ComparisonJson.Write(result, Terminal.Out);
        }
        else if (result.Runs.Count > 0)
        {
            ComparisonText.Print(result.Comparison, details);
        }

        Terminal.Out.Flush();
    }

    /// <summary>Refuses, before any run, files that could not be written or would replace an input.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="inputs">The full paths of the files that the experiment reads.</param>
    public void Check(ParseResult parsed, ICollection<string> inputs)
    {
        string[] tables = parsed.GetValue(csv) is { } first ? [.. ComparisonCsv.Paths(first)] : [];
        html.Check(parsed, [.. inputs, .. tables]);
        foreach (string path in tables)
        {
            string full = Path.GetFullPath(path);
            string? fault = inputs.Contains(full) ? "is read by the experiment, and would be overwritten"
                : Directory.Exists(full) ? "is a folder, not a file"
                : !Directory.Exists(Path.GetDirectoryName(full)) ? "is in a folder that does not exist"
                : null;
            if (fault is not null)
            {
                throw new StudyException(csv.Name, $"{path} {fault}.");
            }
        }
    }

    public void Show(ParseResult parsed, ExperimentResult result)
    {
        Comparison comparison = result.Comparison;
        Print(result, parsed.GetValue(json), parsed.GetValue(details));
        if (parsed.GetValue(csv) is { } path)
        {
            Terminal.Note($"Wrote {string.Join(", ", ComparisonCsv.Save(comparison, path))}.");
        }

        html.Write(
            parsed,
            "comparison",
            $"{result.Name} · ChaosOpt",
            () => ComparisonView.Of(comparison, result.PlannedRuns).ToJson());
    }
}
