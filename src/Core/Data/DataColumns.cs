using ChaosOpt.Text;

namespace ChaosOpt.Data;

/// <summary>The wanted columns of a data file, by the names that they were asked for. There may be no rows.</summary>
internal sealed class DataColumns(string source, IReadOnlyDictionary<string, Array> columns)
{
    /// <summary>Every name in the header as the file spells it, without quotes and padding.</summary>
    public required IReadOnlyList<string> Header { get; init; }

    /// <summary>For each row that was kept, its line in the file or its row in the sheet, counted from 1.</summary>
    public required int[] Lines { get; init; }

    /// <summary>The number of rows that were left out for a missing value.</summary>
    public required int LeftOut { get; init; }

    /// <summary>The lines below the header that were taken for units or a rule.</summary>
    public required IReadOnlyList<int> UnitLines { get; init; }

    /// <summary>Tells of those, since a first row that is all text may have been meant as data.</summary>
    public string[] Notes =>
        [.. UnitLines.Select(line => $"{Wording.Location(source, line)}: Skipped as a row of units or dashes.")];

    public int Rows => Lines.Length;

    public bool Has(string name) => columns.ContainsKey(name);

    public double[] Numbers(string name) => (double[])columns[name];

    /// <summary>The cells without quotes and the padding around them. <c>CsvCell.Unguard</c> is the caller's.</summary>
    public string[] Texts(string name) => (string[])columns[name];

    /// <summary><c>rows.csv:12</c> for a kept row, counted from 0.</summary>
    public string Location(int row) => Wording.Location(source, Lines[row])!;
}
