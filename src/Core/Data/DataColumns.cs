using ChaosOpt.Text;

namespace ChaosOpt.Data;

/// <summary>The wanted columns of a data file, by the names that they were asked for. There may be no rows.</summary>
internal sealed class DataColumns(string source, IReadOnlyDictionary<(string Name, bool IsTime), Array> columns)
{
    /// <summary>Every name in the header as the file spells it, without quotes and padding.</summary>
    public required IReadOnlyList<string> Header { get; init; }

    /// <summary>For each row that was kept, its line in the file or its row in the sheet, counted from 1.</summary>
    public required int[] Lines { get; init; }

    /// <summary>The number of rows that were left out for a missing value.</summary>
    public required int LeftOut { get; init; }

    /// <summary>What the file's user should hear of how it was read.</summary>
    public required IReadOnlyList<Remark> Remarks { get; init; }

    public string[] Notes => [.. Remarks.Select(each => $"{Wording.Location(source, each.Line)}: {each.Text}")];

    /// <summary>The remarks that belong in a result. They name no file, since they travel with the study.</summary>
    public string[] Warnings =>
        [.. Remarks.Where(each => each.IsWarning).Select(each => $"Line {each.Line} of the data: {each.Text}")];

    public int Rows => Lines.Length;

    public bool Has(string name) => columns.ContainsKey((name, false)) || columns.ContainsKey((name, true));

    public double[] Numbers(string name) => (double[])columns[(name, false)];

    public double[] Seconds(string name) => (double[])columns[(name, true)];

    /// <summary>The cells without quotes and the padding around them. <c>CsvCell.Unguard</c> is the caller's.</summary>
    public string[] Texts(string name) => (string[])columns[(name, false)];

    /// <summary><c>rows.csv:12</c> for a kept row, counted from 0.</summary>
    public string Location(int row) => Wording.Location(source, Lines[row])!;
}

/// <summary>Something that the reader has skipped or assumed. It is a warning where it could change a result.</summary>
internal sealed record Remark(int Line, string Text, bool IsWarning = true);
