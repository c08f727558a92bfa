using ChaosOpt.Data.Text;
using ChaosOpt.Data.Times;
using ChaosOpt.Data.Workbooks;

namespace ChaosOpt.Data;

/// <summary>Reads the rows below a header. Each is kept, left out and counted, or refused with its place.</summary>
internal sealed class TableReader
{
    private const int MostUnitRows = 2;

    private readonly Header header;
    private readonly ColumnReader[] columns;
    private readonly SummaryRows summaries;
    private readonly ShortRows shortRows;
    private readonly TableEnd end;
    private readonly List<int> lines = [];
    private int leftOut;
    private int unitRows;
    private int firstCount;

    public TableReader(Header header, IReadOnlyList<WantedColumn> wanted)
    {
        this.header = header;
        columns =
        [
            .. wanted.Zip(header.Found).Where(pair => pair.Second.Length > 0)
                .DistinctBy(pair => (pair.First.Name, pair.First.IsTime))
                .Select(pair => Create(pair.First, pair.Second[0])),
        ];
        (summaries, shortRows, end) = (new(header), new(header), new(header, columns));
    }

    private int MostRows => DataLimits.Values / Math.Max(1, columns.Length);

    public DataColumns Read(string source, ITableSource rows)
    {
        var row = new Row();
        var plain = PlainRows.For(header, columns);
        rows.Settle(header.Names.Length);
        for (int position = header.Next; rows.Read(position, header.Separator, row);)
        {
            Take(row);
            position = row.Next;
            if (plain is not null && lines.Count >= DataLimits.SampledRows && lines[^1] == position
                && summaries.HasOrdinaryRow && !header.HasSpacesInCells
                && (rows as TextRows)?.ReaderAt(position) is { } reader)
            {
                end.PassTo(position += plain.Read(reader, lines, MostRows - lines.Count));
            }
        }

        shortRows.Finish();
        Dictionary<(string, bool), Array> values =
            columns.ToDictionary(each => (each.Wanted.Name, each.Wanted.IsTime), each => each.Finish(columns));
        summaries.Refuse([.. values.Values.OfType<double[]>()], lines);
        return new DataColumns(source, values)
        {
            Header = header.Names[..header.Width],
            Lines = [.. lines],
            LeftOut = leftOut,
            Remarks = [.. header.Remarks.OrderBy(remark => remark.Line).Take(DataLimits.Remarks)],
        };
    }

    private ColumnReader Create(WantedColumn wanted, int index) =>
        wanted.IsTime ? new TimeColumn(wanted, index, header)
        : wanted.IsText ? new TextColumn(wanted, index, header)
        : new NumberColumn(wanted, index, header);

    private void Take(Row row)
    {
        if (row.IsEmpty && !row.IsComment)
        {
            return;
        }

        if (IsComment(row))
        {
            end.NoteComment(row);
        }
        else if (lines.Count + leftOut == 0 && unitRows++ < MostUnitRows && header.IsUnits(row))
        {
            header.Remarks.Add(new(row.Line, "Skipped as a row of units or dashes.", IsWarning: false));
        }
        else if (Aligns(row) is var isAligned && !end.Skips(row, isAligned))
        {
            shortRows.Note(row, isAligned);
            summaries.Note(row);
            Add(row);
        }
    }

    private bool IsComment(Row row)
    {
        if (!row.IsComment)
        {
            // A spreadsheet puts a comment in quotes where it holds a separator.
            return row.Cells is [{ Kind: CellKind.Quoted }, ..] && row[0] is ['#', ' ', ..] && row.Filled == 1;
        }

        if (!row.Mark.EndsWith(' ') && !header.IsNumeric(0) && header.Align(row) && header.HasOnlyNumbers(row))
        {
            throw header.Error(row.Line, 0, $"holds {Header.Show(row.Mark + row[0].ToString())}, so the row may be "
                + $"data or a comment. Put a space after {row.Mark} for a comment, or the cell in quotes for data.");
        }

        return true;
    }

    private bool Aligns(Row row)
    {
        firstCount = firstCount == 0 ? row.Count : firstCount;
        return header.Align(row) && !(header.Separator == ','
            && row.Count > Math.Max(firstCount, header.Names.Length) && ShortRows.MayBeCut(row));
    }

    private void Add(Row row)
    {
        // Every used cell is read, so that a missing one cannot hide an unreadable one.
        bool complete = true;
        foreach (ColumnReader column in columns)
        {
            complete &= column.Read(row);
        }

        if (!complete)
        {
            leftOut++;
            return;
        }

        lines.Add(lines.Count < MostRows ? row.Line : throw header.Error(row.Line, DataLimits.TooMany));
        foreach (ColumnReader column in columns)
        {
            column.Keep();
        }

        // The first rows' unused columns may show the decimal mark too.
        if (lines.Count <= DataLimits.SampledRows && header.Separator is not (',' or SheetRows.NoSeparator))
        {
            for (int column = 0; column < row.Count; column++)
            {
                bool proves = NumberText.TryRead(row[column], out _, out Marks marks) && (marks & Marks.Doubtful) == 0;
                header.MarksSeen |= proves ? marks : Marks.None;
            }
        }
    }
}
