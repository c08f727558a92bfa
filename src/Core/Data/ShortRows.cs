namespace ChaosOpt.Data;

/// <summary>
/// Lets rows end before the unused columns at the end of the header. Between spaces any cell could be the absent one,
/// so there the columns that are left out must hold no numbers.
/// </summary>
internal sealed class ShortRows(Header header)
{
    private StudyException? firstError;
    private int firstLine;
    private int fewestCells = int.MaxValue;
    private int lastNumber = -1;
    private bool hasFullRow;

    /// <summary>Notes a row, or refuses one that does not line up with the header and may not end early.</summary>
    public void Note(Row row, bool isAligned)
    {
        if (!isAligned)
        {
            NoteShort(row);
            return;
        }

        hasFullRow = true;
        int end = header.Separator == ' ' ? row.Count : 0;
        for (int column = Math.Max(header.Needed, lastNumber + 1); column < end; column++)
        {
            lastNumber = NumberText.IsNumber(row[column]) ? column : lastNumber;
        }
    }

    public void Finish()
    {
        if (firstError is null)
        {
            return;
        }

        if (lastNumber >= fewestCells || (!hasFullRow && (header.Separator == ' ' || header.IsComment)))
        {
            throw firstError;
        }

        header.Remarks.Add(new(firstLine, "This row, and any like it, ends early. The absent cells are taken to be the "
            + $"last, which are not used: {header.Mapping}."));
    }

    /// <summary>Whether two neighbours could be one number that its comma has cut in two.</summary>
    public static bool MayBeCut(Row row) => Enumerable.Range(1, Math.Max(0, row.Count - 1)).Any(i =>
        row.Cells[i].Kind == CellKind.Plain && NumberText.IsNumber($"{row[i - 1]},{row[i]}")
        && !row[i].IsEmpty && !row[i - 1].IsEmpty);

    private void NoteShort(Row row)
    {
        // A file that ends in its only short row was cut off, perhaps inside a number.
        bool isCutOff = row.IsCutOff && firstError is null && hasFullRow && row.Count == header.Needed;
        if (isCutOff || !header.MayEndEarly(row))
        {
            throw Error(row);
        }

        (firstError, firstLine) = firstError is null ? (Error(row), row.Line) : (firstError, firstLine);
        fewestCells = Math.Min(fewestCells, row.Count);
    }

    private StudyException Error(Row row)
    {
        if (row.Fault is not null)
        {
            return header.Error(row.Line, row.Fault);
        }

        int count = row.Filled > header.Width ? row.Filled : row.Count;
        string place = count < header.Width
            ? $"it ends before column {count + 1} ({Header.Show(header.Names[count])})"
            : count > header.Width ? $"column {header.Width + 1} has no name" : "they do not line up with the others";
        string advice = header.IsGiven && !hasFullRow ? " Give each column a name, used or not."
            : header.Separator == ' ' ? " Put text with spaces in quotes, and write NA for a missing value."
            : header.Separator == ',' && count > header.Width && MayBeCut(row)
                ? " If its numbers hold commas, put them in quotes or separate the columns with semicolons."
                : "";
        string names = header.IsGiven ? "'columns'" : $"the header on line {header.Line}";
        return header.Error(row.Line, $"The row has {count} {(count == 1 ? "cell" : "cells")} and {names} has "
            + $"{header.Width}: {place}.{advice}{(hasFullRow ? "" : header.ColumnsAdvice)}");
    }
}
