using ChaosOpt.Data;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Fits;

/// <summary>Columns in memory: from C#, written out in a study, or as they have travelled with one.</summary>
internal sealed class ArrayRows(IReadOnlyList<(string Name, double[] Values)> columns) : IFitSource
{
    /// <summary>How many rows were left out before the columns came here.</summary>
    public int LeftOut { get; init; }

    /// <summary>Why these are not a table; null where they are.</summary>
    public string? Fault =>
        columns.Count == 0 || columns.Any(column => string.IsNullOrEmpty(column.Name))
            ? "The data need at least one column, and a name for each."
        : columns.CountBy(column => column.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? $"Two columns are named {Wording.Quote(twice)}."
        : columns.FirstOrDefault(column => column.Values.Length != Count) is ({ } name, var values)
            ? Invariant($"The column {Wording.Quote(name)} has {values.Length:N0} values, ")
                + Invariant($"but {Wording.Quote(columns[0].Name)} has {Count:N0}.")
        : null;

    private int Count => columns[0].Values.Length;

    public FitRows Select(IReadOnlyList<string> names, IReadOnlyList<string> exactNames)
    {
        string[] header = [.. columns.Select(column => column.Name)];
        WantedColumn[] wanted =
        [
            .. names.Concat(exactNames.Intersect(header)).Order(StringComparer.Ordinal)
                .Select(name => new WantedColumn(name)),
        ];
        List<(string Name, double[] Values)> found =
        [
            .. wanted.Zip(new ColumnNames(wanted).Find(header))
                .Where(pair => pair.Second.Length > 0)
                .Select(pair => (pair.First.Name, Only(pair.First.Name, pair.Second))),
        ];
        int[] kept = CompleteRows(found);
        if (kept.Length < Count)
        {
            found = found.ConvertAll(column => (column.Name, Array.ConvertAll(kept, row => column.Values[row])));
        }

        return new FitRows(header, found, LeftOut + Count - kept.Length, row => Invariant($"row {kept[row] + 1}"));
    }

    private double[] Only(string name, int[] matches)
    {
        if (matches is [int only])
        {
            return columns[only].Values;
        }

        string either = Wording.List([.. matches.Select(place => columns[place].Name)], "or");
        throw new StudyException(
            FitKeys.Fit, $"{Wording.Quote(name)} could be the column {either}. Match its letter case.");
    }

    private int[] CompleteRows(List<(string Name, double[] Values)> used)
    {
        bool[] missing = new bool[Count];
        foreach ((string name, double[] values) in used)
        {
            for (int row = 0; row < values.Length; row++)
            {
                missing[row] |= double.IsInfinity(values[row])
                    ? throw new StudyException(
                        FitKeys.Data, Invariant($"The column {Wording.Quote(name)} is infinite at row {row + 1}."))
                    : double.IsNaN(values[row]);
            }
        }

        return [.. Enumerable.Range(0, Count).Where(row => !missing[row])];
    }
}
