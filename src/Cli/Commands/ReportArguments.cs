using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Comparisons;
using ChaosOpt.Experiments;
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

    public ReportArguments(Command command, Option<bool> json)
    {
        this.json = json;
        html = new ReportOption(command);
        Array.ForEach<Option>([csv, details], command.Add);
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

    /// <param name="parsed">The command line.</param>
    /// <param name="name">The experiment's name.</param>
    /// <param name="runs">Those that have finished.</param>
    /// <param name="planned">How many runs the whole experiment has.</param>
    public void Show(ParseResult parsed, string name, IReadOnlyList<RunRecord> runs, int planned)
    {
        var comparison = Comparison.Of(name, runs);
        if (parsed.GetValue(json))
        {
            ComparisonJson.Write(comparison, Terminal.Out);
        }
        else if (runs.Count > 0)
        {
            ComparisonText.Print(comparison, parsed.GetValue(details));
        }

        Terminal.Out.Flush();
        if (parsed.GetValue(csv) is { } path)
        {
            Terminal.Note($"Wrote {string.Join(", ", ComparisonCsv.Save(comparison, path))}.");
        }

        html.Write(parsed, "comparison", $"{name} · ChaosOpt", () => ComparisonView.Of(comparison, planned).ToJson());
    }
}
