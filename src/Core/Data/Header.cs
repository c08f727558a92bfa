using ChaosOpt.Data.Text;
using ChaosOpt.Data.Times;
using ChaosOpt.Data.Workbooks;
using ChaosOpt.Text;

namespace ChaosOpt.Data;

/// <summary>A row taken as the names of the columns, and how the rows below it then read.</summary>
internal sealed class Header
{
    private const int MostNamesShown = 12;

    private readonly string source;
    private readonly ColumnNames finder;
    private readonly int indent;
    private readonly bool quoted;
    private bool[] used = [];

    /// <summary>The used columns of numbers and of times.</summary>
    private (int Column, bool IsTime)[] numeric = [];

    public Header(string source, ColumnNames finder, Row row, char separator, string[] names)
    {
        (this.source, this.finder, indent) = (source, finder, row.Indent);
        (Separator, Line, Next, IsComment) = (separator, row.Line, row.Next, row.IsComment);
        quoted = row.Cells.TrueForAll(cell => cell.Kind == CellKind.Quoted);
        if (IsComment && finder.IsWanted(row.Mark + names[0]))
        {
            (names, IsComment) = ([(row.Mark + names[0]).Trim(), .. names[1..]], false);
        }

        Name(names);
    }

    public char Separator { get; }

    public int Line { get; private init; }

    /// <summary>The position of the row after it.</summary>
    public int Next { get; private init; }

    /// <summary>Whether the names are in no ordinary row: they are in a comment, or they were given.</summary>
    public bool IsComment { get; private init; }

    /// <summary>Whether the names are the study's. Then the line is that of the first row.</summary>
    public bool IsGiven { get; private init; }

    /// <summary>Whether the names are not simply the row's cells, one for each column.</summary>
    public bool IsGuess { get; set; }

    /// <summary>The row's cells as they were, by which a repeat of it is known.</summary>
    public string[] Words { get; init; } = [];

    public List<Remark> Remarks { get; } = [];

    /// <summary>What the numbers in the first rows show, in any column.</summary>
    public Marks MarksSeen { get; set; }

    /// <summary>Whether wider gaps have been needed to tell the columns apart.</summary>
    public bool HasSpacesInCells { get; set; }

    /// <summary>The columns up to the last that is used.</summary>
    public int Needed { get; private set; }

    /// <summary>"'x' is column 1, 'y' is column 3".</summary>
    public string Mapping => string.Join(", ", UsedColumns.Distinct().Order().Take(MostNamesShown)
        .Select(column => $"{Show(Names[column])} is column {Label(column)}"));

    /// <summary>A sentence for a message that may come from a wrong header, with a space before it; or empty.</summary>
    public string ColumnsAdvice => finder.IsForFit && !IsGiven
        ? $" If line {Line} is not the header, name the columns in their order with columns = [...] under [objective]."
        : "";

    public string[] Names { get; private set; } = [];

    /// <summary>The columns up to the last that has a name.</summary>
    public int Width { get; private set; }

    /// <inheritdoc cref="ColumnNames.Find"/>
    public int[][] Found { get; private set; } = [];

    public IEnumerable<int> UsedColumns => Found.SelectMany(columns => columns);

    /// <summary>The unused names before the last used one. Any that is no column would shift those after it.</summary>
    public IEnumerable<string> Unused => Names[..Needed].Where((_, column) => !used[column]);

    public int Matches => Found.Count(columns => columns.Length > 0);

    public IEnumerable<string> Absent =>
        finder.Wanted.Where((column, i) => !column.Optional && Found[i].Length == 0).Select(column => column.Name);

    public static Header Given(
        string source,
        ColumnNames finder,
        IReadOnlyList<string> names,
        char separator,
        (int Line, int Position) first = default,
        string[]? above = null) => new(source, finder, new Row(), separator, [.. names])
        {
            Line = first.Line,
            Next = first.Position,
            IsComment = true,
            IsGiven = true,
            Words = above ?? [],
            Width = names.Count,
        };

    /// <summary>The ways in which another row could name the columns.</summary>
    public IEnumerable<string[]> Readings(Row row) => HeaderNames.Of(row, Separator, finder).Select(each => each.Names);

    public bool IsUsed(int column) => column < used.Length && used[column];

    public bool IsNumeric(int column) => numeric.Contains((column, false)) || numeric.Contains((column, true));

    public bool HasNumber(Row row) => numeric.Length == 0 || Array.Exists(numeric, column => IsValue(row, column));

    public bool HasOnlyNumbers(Row row, bool orMissing = false)
    {
        foreach ((int Column, bool IsTime) each in numeric)
        {
            if (!IsValue(row, each) && !(orMissing && CellText.IsMissing(row[each.Column])))
            {
                return false;
            }
        }

        return numeric.Length > 0 || orMissing;
    }

    /// <summary>Whether a row that does not line up has every used column, and only lacks later ones.</summary>
    public bool MayEndEarly(Row row) =>
        row.Fault is null && row.Count >= Needed && row.Count < Width && !HasSpacesInCells;

    /// <summary>Whether a row right under the header holds units or a ruled line, and no data.</summary>
    public bool IsUnits(Row row)
    {
        bool anyUnit = false;
        for (int column = 0; column < row.Count; column++)
        {
            ReadOnlySpan<char> text = row[column];

            // Oscilloscopes put their settings after the units.
            bool mayBeSetting = column >= Needed && numeric.Length > 1;
            if (!mayBeSetting && (NumberText.IsNumber(text) || row.Kind(column) > CellKind.Number))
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
        if (row.Filled != Names.Length + 1 || Names[0] == "")
        {
            return;
        }

        bool isNumber = !row[0].ContainsAnyExceptInRange('0', '9');
        bool byR = quoted && row.Kind(0) == CellKind.Quoted && row.Cells.Exists(c => c.Kind == CellKind.Plain)
            && (isNumber || Separator != ',');
        if (byR || (isNumber && Separator == ' ' && !IsComment && row.Indent == 0 && indent > row[0].Length))
        {
            Name(["", .. Names]);
            IsGuess |= !isNumber;
        }
    }

    /// <summary>Whether the row has a cell for each column. Words that are clearly one cell are joined first.</summary>
    public bool Align(Row row) => row.Fault is null && Separator switch
    {
        SheetRows.NoSeparator => true,
        ' ' => WordColumns.Align(row, this),

        // A number past the last name may be what a decimal comma has pushed there.
        _ => row.Count >= Width && row.Filled <= Names.Length
            && (row.Filled <= Width || Separator != ',' || !NumberText.IsNumber(row[Width])),
    };

    public StudyException Error(int line, string cause) => new(null, cause, Wording.Location(source, line));

    /// <summary>"Column 2 ('y')", and then what is said of it.</summary>
    public StudyException Error(int line, int column, string predicate) =>
        Error(line, $"{Describe(column)} {predicate}");

    public string Describe(int column) =>
        $"Column {Label(column)}{(column < Names.Length && Names[column] != "" ? $" ({Show(Names[column])})" : "")}";

    /// <summary>"Column 2 ('y') holds 'abc',", and then a remark.</summary>
    public StudyException Error(Row row, int column, string remark) =>
        Error(row.Line, column, $"holds {Show(row[column].ToString())}, {remark}");

    /// <summary>A column's number, or its letters in a sheet.</summary>
    public string Label(int column) =>
        Separator == SheetRows.NoSeparator ? SheetRows.Letters(column) : $"{column + 1}";

    /// <summary>A cell in quotes, on one line, and without what a terminal would obey.</summary>
    public static string Show(string text) =>
        string.Concat(Wording.Quote(text).Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>The first few names, leaving out empty ones.</summary>
    public static string Show(IEnumerable<string> names)
    {
        string[] present = [.. names.Where(name => name != "")];
        string more = present.Length > MostNamesShown ? $" and {present.Length - MostNamesShown} more" : "";
        return string.Join(", ", present.Take(MostNamesShown).Select(Show)) + more;
    }

    private static bool IsValue(Row row, (int Column, bool IsTime) at) =>
        NumberText.IsNumber(row[at.Column]) || (at.IsTime && TimeText.IsTime(row[at.Column]));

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

        Needed = Array.LastIndexOf(used, true) + 1;
        numeric =
        [
            .. Found.Zip(finder.Wanted).Where(pair => pair is ([_, ..], { IsText: false }))
                .Select(pair => (pair.First[0], pair.Second.IsTime)),
        ];
    }
}
