using ChaosOpt.Text;

namespace ChaosOpt.Client.Programs.Folders;

/// <summary>The files from which one call's outputs are read. One that the call has not written is no result.</summary>
internal sealed class OutputFiles
{
    private const int LongestLine = 64 << 20;

    private readonly IReadOnlyDictionary<string, FileOutput> outputs;
    private readonly string folder;
    private readonly Dictionary<string, FileStamp?> before;

    /// <summary>Notes the files as they are before the call.</summary>
    public OutputFiles(IReadOnlyDictionary<string, FileOutput> outputs, string folder)
    {
        (this.outputs, this.folder) = (outputs, folder);
        before = outputs.Values.Select(output => output.File).Distinct()
            .ToDictionary(file => file, file => FileStamp.At(Path.Combine(folder, file)));
    }

    /// <summary>How long the call must wait, so that what it writes can be told from what is there.</summary>
    public TimeSpan TimeToSettle => before.Values.Max(stamp => stamp?.TimeToSettle) ?? TimeSpan.Zero;

    /// <summary>The printed answer, if there is one, with the files' outputs in addition.</summary>
    /// <exception cref="FormatException">An output has no number. The message names the file and the text.</exception>
    public Answer AddTo(Answer? printed)
    {
        Dictionary<string, double> numbers = [];
        foreach (IGrouping<string, string> names in outputs.Keys.GroupBy(name => outputs[name].File))
        {
            NumberSearch[] searches = [.. names.Select(name => new NumberSearch(outputs[name].After))];
            string? fault = Scan(names.Key, searches);
            foreach ((string name, NumberSearch search) in names.Zip(searches))
            {
                numbers[name] = (fault ?? search.Fault) is { } cause
                    ? throw new FormatException(
                        $"The output {Wording.Quote(name)} cannot be read from {names.Key}. {cause}")
                    : search.Number;
            }
        }

        double? value = numbers.Remove(CommandObjective.ValueOutput, out double own) ? own : printed?.Value;
        var all = numbers.UnionBy(printed?.Outputs.AsEnumerable() ?? [], each => each.Key)
            .Take(Answer.MostOutputs).ToDictionary();
        return new Answer(value ?? double.NaN, printed?.Constraints ?? [], failure: null) { Outputs = all };
    }

    /// <summary>Goes through a file once for all its outputs. It gives the reason where it cannot.</summary>
    private string? Scan(string file, NumberSearch[] searches)
    {
        string path = Path.Combine(folder, file);
        try
        {
            FileStamp? now = FileStamp.At(path);
            if (now is null || now == before[file])
            {
                return now is null ? "The program did not write that file." : "That file is from before this call.";
            }

            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            foreach ((_, string line) in TextDecoding.ReadLines(stream, file, LongestLine))
            {
                foreach (NumberSearch search in searches)
                {
                    search.Take(line);
                }
            }

            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or StudyException)
        {
            return error.Message;
        }
    }
}
