using ChaosOpt.Data.Workbooks;

namespace ChaosOpt.Data;

/// <summary>Reads the rows below a header. Each is kept, left out and counted, or refused with its place.</summary>
internal sealed class TableReader
{
    private const int MostUnitRows = 2;

    /// <summary>The rows in which unused columns are searched for a decimal mark.</summary>
    private const int SampledRows = 100;

    private readonly Header header;
    private readonly NumberColumn[] numbers;
    private readonly (WantedColumn Wanted, int Index, List<string> Cells)[] texts;
    private readonly HashSet<string> distinctTexts = new(StringComparer.Ordinal);
    private readonly SummaryRows summaries;
    private readonly List<int> lines = [];
    private int leftOut;
    private int firstCount;
    private Marks inUnusedColumns;

    public TableReader(Header header, IReadOnlyList<WantedColumn> wanted)
    {
        this.header = header;
        summaries = new SummaryRows(header);
        var found = wanted.Zip(header.Found).Where(pair => pair.Second.Length > 0).DistinctBy(pair => pair.First.Name)
            .Select(pair => (Wanted: pair.First, Index: pair.Second[0])).ToList();
        numbers = [.. found.Where(f => !f.Wanted.IsText).Select(f => new NumberColumn(f.Wanted, f.Index, header))];
        texts = [.. found.Where(f => f.Wanted.IsText).Select(f => (f.Wanted, f.Index, new List<string>()))];
    }

    public DataColumns Read(string source, ITableSource rows)
    {
        var row = new Row();
        List<int> unitLines = [];
        rows.Settle(header.Names.Length);
        for (int position = header.Next; rows.Read(position, header.Separator, row); position = row.Next)
        {
            if (row.IsEmpty || IsComment(row))
            {
                continue;
            }

            if (lines.Count + leftOut == 0 && unitLines.Count < MostUnitRows && header.IsUnits(row))
            {
                unitLines.Add(row.Line);
                continue;
            }

            Align(row);
            summaries.Note(row);
            Add(row);
        }

        Marks anywhere = numbers.Aggregate(inUnusedColumns, (marks, column) => marks | column.Proved);
        Dictionary<string, Array> columns = numbers.ToDictionary(c => c.Name, Array (c) => c.Finish(anywhere));
        summaries.Refuse([.. columns.Values.Cast<double[]>()], lines);
        foreach ((WantedColumn wanted, _, List<string> cells) in texts)
        {
            columns[wanted.Name] = cells.ToArray();
        }

        return new DataColumns(source, columns)
        {
            Header = header.Names[..header.Width],
            Lines = [.. lines],
            LeftOut = leftOut,
            UnitLines = unitLines,
        };
    }

    /// <summary>Whether two neighbours could be one number that its comma has cut in two.</summary>
    private static bool MayBeCut(Row row) => Enumerable.Range(1, Math.Max(0, row.Count - 1)).Any(i =>
        row.Cells[i].Kind == CellKind.Plain && NumberText.IsNumber($"{row[i - 1]},{row[i]}")
        && !row[i].IsEmpty && !row[i - 1].IsEmpty);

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

    private void Align(Row row)
    {
        firstCount = firstCount == 0 ? row.Count : firstCount;
        bool commas = header.Separator == ',';
        if (header.Align(row) && !(commas && row.Count > Math.Max(firstCount, header.Names.Length) && MayBeCut(row)))
        {
            return;
        }

        if (row.Fault is not null)
        {
            throw header.Error(row.Line, row.Fault);
        }

        int count = row.Filled > header.Width ? row.Filled : row.Count;
        string place = count < header.Width
            ? $"it ends before column {count + 1} ({Header.Show(header.Names[count])})"
            : count > header.Width ? $"column {header.Width + 1} has no name" : "they do not line up with the others";
        string advice = header.Separator == ' '
            ? " Put text with spaces in quotes, and write NA for a missing value."
            : commas && count > header.Width && MayBeCut(row)
                ? " If its numbers hold commas, put them in quotes or separate the columns with semicolons."
                : "";
        throw header.Error(row.Line, $"The row has {count} {(count == 1 ? "cell" : "cells")} and the header on line "
            + $"{header.Line} has {header.Width}: {place}.{advice}");
    }

    private void Add(Row row)
    {
        // Every used cell is read, so that a missing one cannot hide an unreadable one.
        bool complete = true;
        foreach (NumberColumn column in numbers)
        {
            complete &= column.Read(row);
        }

        foreach ((WantedColumn wanted, int index, _) in texts)
        {
            complete &= wanted.KeepsMissing || !row.Verbatim(index).IsEmpty;
        }

        if (complete)
        {
            Keep(row);
        }
        else
        {
            leftOut++;
        }
    }

    private void Keep(Row row)
    {
        if ((lines.Count + 1L) * Math.Max(1, numbers.Length + texts.Length) > DataLimits.Values)
        {
            throw header.Error(row.Line, DataLimits.TooMany);
        }

        lines.Add(row.Line);
        foreach (NumberColumn column in numbers)
        {
            column.Keep(row);
        }

        foreach ((_, int index, List<string> cells) in texts)
        {
            ReadOnlySpan<char> cell = row.Verbatim(index);
            if (!distinctTexts.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out string? text))
            {
                distinctTexts.Add(text = cell.ToString());
            }

            cells.Add(text);
        }

        if (lines.Count <= SampledRows && header.Separator is not (',' or SheetRows.NoSeparator))
        {
            for (int column = 0; column < row.Count; column++)
            {
                bool proves = NumberText.TryRead(row[column], out _, out Marks marks) && (marks & Marks.Doubtful) == 0;
                inUnusedColumns |= proves ? marks : Marks.None;
            }
        }
    }
}
