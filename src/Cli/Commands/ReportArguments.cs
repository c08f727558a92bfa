using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Comparisons;
using ChaosOpt.Experiments;

namespace ChaosOpt.Cli.Commands;

/// <summary>The options that say in which forms a comparison is shown.</summary>
internal sealed class ReportArguments
{
    private readonly Option<bool> json;
    private readonly Option<bool> details = new("--details") { Description = "Print a table for every problem." };

    private readonly Option<string> csv =
        Flags.Path("--csv", "FILE.csv", "Write the runs to this file, and the statistics to three beside it.");

    public ReportArguments(Command command, Option<bool> json)
    {
        this.json = json;
        Array.ForEach<Option>([csv, details], command.Add);
    }

    /// <summary>Refuses, before any run, files that could not be written or would replace an input.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="inputs">The full paths of the files that the experiment reads.</param>
    public void Check(ParseResult parsed, ICollection<string> inputs)
    {
        foreach (string path in parsed.GetValue(csv) is { } first ? ComparisonCsv.Paths(first) : [])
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

    public void Show(ParseResult parsed, string name, IReadOnlyList<RunRecord> runs)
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
    }
}
