using ChaosOpt.Data.Text;
using ChaosOpt.Data.Workbooks;
using ChaosOpt.Text;

namespace ChaosOpt.Data;

/// <summary>A row taken as the names of the columns, and how the rows below it then read.</summary>
internal sealed class Header
{
    private readonly string source;
    private readonly ColumnNames finder;
    private readonly int indent;
    private readonly bool quoted;
    private bool[] used = [];
    private int[] numeric = [];
    private bool spacesInCells;

    public Header(string source, ColumnNames finder, Row row, char separator)
    {
        (this.source, this.finder, indent) = (source, finder, row.Indent);
        (Separator, Line, Next, IsComment) = (separator, row.Line, row.Next, row.IsComment);
        quoted = row.Cells.TrueForAll(cell => cell.Kind == CellKind.Quoted);
        string[] names = [.. row.Cells.Select(cell => cell.Text.Trim().ToString())];
        if (IsComment && finder.IsWanted(row.Mark + names[0]))
        {
            (names[0], IsComment) = ((row.Mark + names[0]).Trim(), false);
        }

        Name(names);
    }

    public char Separator { get; }

    public int Line { get; }

    /// <summary>The position of the row after it.</summary>
    public int Next { get; }

    public bool IsComment { get; }

    public string[] Names { get; private set; } = [];

    /// <summary>The columns up to the last that has a name.</summary>
    public int Width { get; private set; }

    /// <inheritdoc cref="ColumnNames.Find"/>
    public int[][] Found { get; private set; } = [];

    public IEnumerable<int> UsedColumns => Found.SelectMany(columns => columns);

    public int Matches => Found.Count(columns => columns.Length > 0);

    public IEnumerable<string> Absent =>
        finder.Wanted.Where((column, i) => !column.Optional && Found[i].Length == 0).Select(column => column.Name);

    public bool IsUsed(int column) => column < used.Length && used[column];

    public bool IsNumeric(int column) => numeric.Contains(column);

    public bool HasNumber(Row row) =>
        numeric.Length == 0 || Array.Exists(numeric, column => NumberText.IsNumber(row[column]));

    public bool HasOnlyNumbers(Row row) =>
        numeric.Length > 0 && Array.TrueForAll(numeric, column => NumberText.IsNumber(row[column]));

    public bool HasNoValue(Row row) => Array.TrueForAll(numeric, column => CellText.IsMissing(row[column]));

    /// <summary>Whether a row right under the header holds units or a ruled line, and no data.</summary>
    public bool IsUnits(Row row)
    {
        bool anyUnit = false;
        for (int column = 0; column < row.Count; column++)
        {
            ReadOnlySpan<char> text = row[column];
            if (NumberText.IsNumber(text) || row.Cells[column].Kind > CellKind.Number)
            {
                return false;
            }

            bool ruled = text.Length > 1 && !text.ContainsAnyExcept("-=:");
            if (IsUsed(column) && (ruled || !CellText.IsMissing(text)))
            {
                bool unit = IsNumeric(column) ? CellText.IsUnit(text) : ruled || CellText.IsBracketed(text);

                // A title such as "y against x" splits into names too, and the real header must not pass for its units.
                if (!unit || CellText.BeginsWithError(text) || (Separator == ' ' && finder.IsWanted(text.ToString())))
                {
                    return false;
                }

                anyUnit = true;
            }
        }

        return anyUnit && !IsComment && row.Fault is null;
    }

    /// <summary>Adds a first column where a row shows an index that has no name, as R and pandas print it.</summary>
    public void AllowForIndex(Row row)
    {
        if (row.Filled != Names.Length + 1 || Names[0] == "" || row[0].ContainsAnyExceptInRange('0', '9'))
        {
            return;
        }

        bool byR = quoted && row.Cells[0].Kind == CellKind.Quoted && row.Cells.Exists(c => c.Kind == CellKind.Plain);
        if (byR || (Separator == ' ' && !IsComment && row.Indent == 0 && indent > row[0].Length))
        {
            Name(["", .. Names]);
        }
    }

    /// <summary>Whether the row has a cell for each column. Words that are clearly one cell are joined first.</summary>
    public bool Align(Row row)
    {
        if (row.Fault is not null)
        {
            return false;
        }

        switch (Separator)
        {
            case SheetRows.NoSeparator:
                return true;
            case ' ':
                return WordColumns.Align(row, this, ref spacesInCells);
            default:
                // A number past the last name may be what a decimal comma has pushed there.
                int filled = row.Filled;
                return row.Count >= Width && filled <= Names.Length
                    && (filled <= Width || Separator != ',' || !NumberText.IsNumber(row[Width]));
        }
    }

    public StudyException Error(int line, string cause) => new(null, cause, Wording.Location(source, line));

    /// <summary>"Column 2 ('y')", and then what is said of it.</summary>
    public StudyException Error(int line, int column, string predicate)
    {
        string name = column < Names.Length && Names[column] != "" ? $" ({Wording.Quote(Names[column])})" : "";
        return Error(line, $"Column {Label(column)}{name} {predicate}");
    }

    /// <summary>"Column 2 ('y') holds 'abc',", and then a remark.</summary>
    public StudyException Error(Row row, int column, string remark) =>
        Error(row.Line, column, $"holds {Show(row[column].ToString())}, {remark}");

    /// <summary>A column's number, or its letters in a sheet.</summary>
    public string Label(int column) =>
        Separator == SheetRows.NoSeparator ? SheetRows.Letters(column) : $"{column + 1}";

    /// <summary>A cell in quotes, on one line, and without what a terminal would obey.</summary>
    public static string Show(string text) =>
        string.Concat(Wording.Quote(text).Select(letter => char.IsControl(letter) ? ' ' : letter));

    private void Name(string[] names)
    {
        Names = names;
        Width = Array.FindLastIndex(names, name => name != "") + 1;
        Found = finder.Find(names);
        used = new bool[names.Length];
        foreach (int column in UsedColumns)
        {
            used[column] = true;
        }

        numeric = [.. Found.Where((_, i) => !finder.Wanted[i].IsText).SelectMany(columns => columns.Take(1))];
    }
}
