using ChaosOpt.Data;
using ChaosOpt.Data.Times;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Fits;

/// <summary>Columns in memory: from C#, written out in a study, or as they have travelled with one.</summary>
internal sealed record ArrayRows(IReadOnlyList<(string Name, double[] Values)> Columns) : IFitSource
{
    /// <summary>How many rows were left out before the columns came here.</summary>
    public int LeftOut { get; init; }

    /// <inheritdoc cref="FitRows.Texts"/>
    public IReadOnlyDictionary<string, string[]> Texts { get; init; } = new Dictionary<string, string[]>();

    /// <summary>What was said of the file from which they were read.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Why these are not a table; null where they are.</summary>
    public string? Fault =>
        Columns.Count == 0 || Columns.Any(column => string.IsNullOrEmpty(column.Name))
            ? "The data need at least one column, and a name for each."
        : RepeatedName(Columns.Select(column => column.Name)) is { } repeated ? repeated
        : Columns.FirstOrDefault(column => column.Values.Length != Count) is ({ } name, var values)
            ? Invariant($"The column {Wording.Quote(name)} has {values.Length:N0} values, ")
                + Invariant($"but {Wording.Quote(Columns[0].Name)} has {Count:N0}.")
        : Columns.FirstOrDefault(LacksText).Name is { } damaged
            ? $"The column {Wording.Quote(damaged)} refers to a text that is not there."
        : null;

    private int Count => Columns[0].Values.Length;

    public static string? RepeatedName(IEnumerable<string> names) =>
        names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? $"Two columns are named {Wording.Quote(twice)}."
            : null;

    /// <summary>These columns and one of text, in which a null or empty cell is missing.</summary>
    public ArrayRows With(string name, IEnumerable<string?> cells)
    {
        (double[] values, string[] texts) = FitRows.Encode(cells);
        return this with
        {
            Columns = [.. Columns, (name, values)],
            Texts = new Dictionary<string, string[]>(Texts) { [name] = texts },
        };
    }

    public FitRows Select(IReadOnlyList<ColumnUse> uses)
    {
        // Times that have travelled are elapsed times already, under their keys.
        string[] header = [.. Columns.Select(column => column.Name)];
        ColumnUse[] present = [.. ColumnUse.InOrder(uses.Where(use => !use.IsExact || header.Contains(use.Name)))];
        WantedColumn[] wanted =
            Array.ConvertAll(present, use => new WantedColumn(header.Contains(use.Key) ? use.Key : use.Name));
        List<(ColumnUse Use, string Name, double[] Values, Timeline? Times)> matched = [];
        foreach ((ColumnUse use, int[] matches) in present.Zip(new ColumnNames(wanted).Find(header)))
        {
            if (matches is not [] && Only(use.Name, matches) is var (name, values))
            {
                matched.Add((use, name, values, use.Unit is null || name == use.Key ? null : ReadTimes(name, values)));
            }
        }

        List<(string Name, double[] Values)> found = [];
        Dictionary<string, string[]> texts = [];
        List<string> remarks = [];
        bool hasDates = matched.Exists(each => each.Times is { HasDates: true });
        foreach ((ColumnUse use, string name, double[] values, Timeline? times) in matched)
        {
            if (times?.Finish(hasDates) is var (seconds, remark))
            {
                Queue<double> elapsed = new(use.InUnit(seconds));
                found.Add((use.Key, Array.ConvertAll(values, each => double.IsNaN(each) ? each : elapsed.Dequeue())));
                remarks.AddRange(remark is null ? [] : [AtRow(name, remark.Line, remark.Text)]);
                continue;
            }

            found.Add((use.Key, values));
            if (Texts.TryGetValue(name, out string[]? groups))
            {
                texts[use.Key] = groups;
            }
        }

        int[]? kept = CompleteRows(found);
        if (kept is not null)
        {
            found = found.ConvertAll(column => (column.Name, Array.ConvertAll(kept, row => column.Values[row])));
        }

        int leftOut = LeftOut + Count - (kept?.Length ?? Count);
        return new FitRows(header, found, leftOut, row => Invariant($"row {(kept?[row] ?? row) + 1}"))
        {
            Texts = texts,
            Warnings = [.. Warnings, .. remarks],
        };
    }

    private static string AtRow(string name, int row, string predicate) =>
        Invariant($"Row {row} of the data: The column {Wording.Quote(name)} {predicate}");

    private bool LacksText((string Name, double[] Values) column) => Texts.TryGetValue(column.Name, out string[]? texts)
        && Array.Exists(column.Values, place => place < 0 || place >= texts.Length || place % 1 > 0);

    private (string Name, double[] Values) Only(string name, int[] matches)
    {
        if (matches is [int only])
        {
            return Columns[only];
        }

        string either = Wording.List([.. matches.Select(place => Columns[place].Name)], "or");
        throw new StudyException(
            FitKeys.Fit, $"{Wording.Quote(name)} could be the column {either}. Match its letter case.");
    }

    private Timeline ReadTimes(string name, double[] values)
    {
        var times = new Timeline((row, cause) => new StudyException(FitKeys.Data, AtRow(name, row, cause)));
        foreach ((int row, double value) in values.Index().Where(each => !double.IsNaN(each.Item)))
        {
            string text = Texts.TryGetValue(name, out string[]? texts) ? texts[(int)value] : Invariant($"{value}");
            if (!times.TryAdd(text.AsSpan().Trim(), isSerial: false, row + 1))
            {
                string cause = $"holds {Header.Show(text)}, {Timeline.Unreadable(text)}";
                throw new StudyException(FitKeys.Data, AtRow(name, row + 1, cause));
            }
        }

        return times;
    }

    /// <summary>The rows with no missing value; null where that is all of them.</summary>
    private int[]? CompleteRows(List<(string Name, double[] Values)> used)
    {
        bool[]? missing = null;
        foreach ((string name, double[] values) in used)
        {
            for (int row = 0; row < values.Length; row++)
            {
                if (!double.IsFinite(values[row]))
                {
                    (missing ??= new bool[Count])[row] = double.IsNaN(values[row]) ? true : throw new StudyException(
                        FitKeys.Data, Invariant($"The column {Wording.Quote(name)} is infinite at row {row + 1}."));
                }
            }
        }

        return missing is null ? null : [.. Enumerable.Range(0, Count).Where(row => !missing[row])];
    }
}
