using ChaosOpt.Data.Times;

namespace ChaosOpt.Data;

/// <summary>Finds where the data begin without the help of a header: by the numbers and dates in the rows.</summary>
internal sealed class FirstRow(string source, ITableSource rows, ColumnNames names)
{
    private readonly Row row = new();

    /// <summary>The header that names the columns by their positions.</summary>
    public Header Name(IReadOnlyList<string> columns)
    {
        Shape? usual = UsualShape();
        Shape? first = Splits().FirstOrDefault(each => Header.Given(source, names, columns, each.Separator) is var named
            && named.Align(row) && named.HasNumber(row) && named.HasOnlyNumbers(row, orMissing: true));

        // A first row with a slip in it must be refused, and not be skipped as a title.
        while (first is { Position: > 0 } && rows.Read(first.Position - 1, first.Separator, row) && !row.IsComment
            && row.Filled == first.Count && row.Count > 1 && IsValue(0))
        {
            first = first with { Position = first.Position - 1, Line = row.Line };
        }

        // Where most rows do not suit the names, reading the first of them tells why.
        first = first is null || (usual?.Count != columns.Count && usual?.Position < first.Position) ? usual : first;
        (int position, char separator, int line, _) = first ?? throw HeaderSearch.NoData(source, rows);
        bool hasAbove = ReadAbove(position, separator);
        var header = Header.Given(source, names, columns, separator, (line, position), hasAbove ? row.Texts() : []);
        if (hasAbove && header.Words.Length == columns.Count && !header.Words.Any(HeaderNames.IsProse)
            && header.Words.Where((word, column) => word != columns[column]).Any(names.IsWanted))
        {
            string text = $"This line has the names in another order, but 'columns' decides: {header.Mapping}.";
            header.Remarks.Add(new(row.Line, text));
        }
        else if (hasAbove && !row.IsComment)
        {
            string text = $"Skipped as a title or a header, with any lines above it: {row.Show(separator)}.";
            header.Remarks.Add(new(row.Line, text, IsWarning: header.HasNumber(row)));
        }
        else if (rows.Read(position, separator, row)
            && row.Texts().SequenceEqual(columns.Select((_, column) => $"{column}"))
            && (columns.Count > 2 || separator == ','))
        {
            header.Remarks.Add(new(line, "This row counts as data. Remove it if it only numbers the columns."));
        }

        return header;
    }

    /// <summary>The first row of data, the header right above it if there is one, and a line for the study.</summary>
    public (int Line, Header? Above, string Columns)? Describe()
    {
        if (UsualShape() is not var (position, separator, line, count))
        {
            return null;
        }

        Header? above = ReadAbove(position, separator) && row.Filled == count && row.Fault is null
            ? new Header(source, names, row, separator, row.Texts())
            : null;
        rows.Read(position, separator, row);
        JoinTimes(separator);
        List<WantedColumn> left = [.. names.Wanted.DistinctBy(column => column.Name)];
        IEnumerable<string> suggested = row.Texts()[..count].Select((cell, column) =>
        {
            (bool isNumber, bool isTime) = (NumberText.IsNumber(cell), IsTime(column));
            bool isText = !isNumber && !isTime;
            WantedColumn? next = left.Find(each => each.IsTime ? isTime : each.IsText ? isText : isNumber);
            return next is not null && left.Remove(next) ? $"\"{next.Name}\"" : $"\"c{column + 1}\"";
        });
        return (line, above, $"columns = [{string.Join(", ", suggested)}]");
    }

    private bool IsTime(int column) => row.Kind(column) == CellKind.Date || TimeText.IsTime(row[column]);

    private bool IsValue(int column) => NumberText.IsNumber(row[column]) || IsTime(column);

    private bool ReadAbove(int position, char separator)
    {
        do
        {
            position--;
        }
        while (position >= 0 && rows.Read(position, separator, row) && row.IsEmpty);

        return position >= 0;
    }

    /// <summary>The separator and the number of cells under which most cells are values.</summary>
    private Shape? UsualShape() => Splits()
        .Select(each => (
            Shape: each with { Count = JoinTimes(each.Separator) },
            Values: Enumerable.Range(0, row.Filled).Count(IsValue),
            Missing: Enumerable.Range(0, row.Filled).Count(column => CellText.IsMissing(row[column]))))
        .Where(each => each.Values > 0)
        .GroupBy(each => (each.Shape.Separator, each.Shape.Count))
        .MaxBy(alike => alike.Sum(each => (double)each.Values * each.Values / alike.Key.Count))
        ?.MaxBy(each => each.Values + each.Missing).Shape;

    /// <summary>Between spaces, makes one cell of a date and its time. Returns the cells that are left.</summary>
    private int JoinTimes(char separator)
    {
        for (int column = row.Count - 1; separator == ' ' && column > 0; column--)
        {
            if (row[column].Contains(':') && $"{row[column - 1]} {row[column]}" is var both && TimeText.IsTime(both))
            {
                row.Cells[column - 1] = Cell.Of(both);
                row.Cells.RemoveAt(column);
            }
        }

        return row.Filled;
    }

    /// <summary>Fills the row with each of the first lines that is no comment, under each separator.</summary>
    private IEnumerable<Shape> Splits()
    {
        (long length, int withValues) = (0, 0);
        for (int position = 0; DataLimits.IsInHead(position, length) && withValues < DataLimits.SampledRows; position++)
        {
            bool hasValue = false;
            foreach (char separator in rows.Separators)
            {
                if (!rows.Read(position, separator, row))
                {
                    yield break;
                }

                length += separator == rows.Separators[0] ? row.Length : 0;
                if (row is { IsComment: false, IsEmpty: false, Fault: null })
                {
                    hasValue |= IsValue(0) && IsValue(row.Filled - 1);
                    yield return new Shape(position, separator, row.Line, row.Filled);
                }
            }

            withValues += hasValue ? 1 : 0;
        }
    }

    private sealed record Shape(int Position, char Separator, int Line, int Count);
}
