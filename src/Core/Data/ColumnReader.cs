namespace ChaosOpt.Data;

/// <summary>Gathers one wanted column. A row's cells are all read before any is kept.</summary>
internal abstract class ColumnReader(WantedColumn wanted, int index, Header header)
{
    public WantedColumn Wanted => wanted;

    public int Index => index;

    protected Header Header => header;

    /// <summary>Reads the row's cell, for <see cref="Keep"/>. False where it leaves the row out.</summary>
    public abstract bool Read(Row row);

    public abstract void Keep();

    /// <summary>The kept values, given the other columns of the table.</summary>
    public abstract Array Finish(IReadOnlyList<ColumnReader> all);

    protected StudyException Unreadable(Row row, string otherwise) =>
        row.Kind(index) == CellKind.Uncomputed ? header.Error(
            row.Line, index, "holds a formula without its value. Recalculate and save the file in a spreadsheet.")
        : row[index].SequenceEqual(header.Names[index]) ? header.Error(
            row, index, "a second header. Keep one table in a file, with one header.")
        : CellText.BeginsWithError(row[index]) ? header.Error(
            row, index, "a spreadsheet's error. Fix it, or empty the cell if the value is missing.")
        : header.Error(row, index, otherwise);
}
