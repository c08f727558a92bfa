using System.Text;
using ChaosOpt.Data.Text;
using ChaosOpt.Data.Workbooks;
using ChaosOpt.Text;

namespace ChaosOpt.Data;

/// <summary>Reads columns from a table as people save it. docs/fits.md has the rules.</summary>
internal static class DataFile
{
    /// <summary>Reads the wanted columns, and checks no others.</summary>
    /// <param name="path">The file.</param>
    /// <param name="wanted">The columns, each name once. They also help to find the header.</param>
    /// <param name="sheet">A workbook's sheet; null for its first.</param>
    /// <param name="columns">The names of all columns by position; null to take them from a header.</param>
    /// <exception cref="StudyException">With the file, line and cause, and no key.</exception>
    public static DataColumns Read(
        string path, IReadOnlyList<WantedColumn> wanted, string? sheet = null, IReadOnlyList<string>? columns = null)
    {
        using FileStream file = InputFile.Open(path);
        try
        {
            return Read(file.CanSeek ? file : InputFile.Drain(file, DataLimits.Size), path, wanted, sheet, columns);
        }
        catch (IOException error)
        {
            throw new StudyException(null, error.Message, path);
        }
    }

    /// <summary>Reads from a stream that can seek, which messages call <paramref name="source"/>.</summary>
    public static DataColumns Read(
        Stream stream,
        string source,
        IReadOnlyList<WantedColumn> wanted,
        string? sheet = null,
        IReadOnlyList<string>? columns = null)
    {
        if (stream.Length > DataLimits.Size)
        {
            throw InputFile.TooLarge(DataLimits.Size, source);
        }

        ITableSource rows = Open(stream, source, sheet);
        using var workbook = rows as SheetRows;
        Header header = new HeaderSearch(source, rows, new ColumnNames(wanted)).Find(columns);
        return new TableReader(header, wanted).Read(source, rows);
    }

    /// <summary>The error for a kind of file that cannot be read.</summary>
    public static StudyException Foreign(string kind, string source) =>
        new(null, $"This is {kind}, which cannot be read. Save the table as CSV or xlsx.", source);

    /// <summary>Goes by the first bytes, since exports often have the wrong extension.</summary>
    private static ITableSource Open(Stream stream, string source, string? sheet)
    {
        byte[] head = new byte[8];
        int count = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return Encoding.Latin1.GetString(head, 0, count) switch
        {
            ['P', 'K', < '\t', ..] => new SheetRows(stream, source, sheet),
            ['\xD0', '\xCF', '\x11', '\xE0', ..] =>
                throw Foreign("an old .xls workbook or one with a password", source),
            ['\x1F', '\x8B', ..] => throw Foreign("a gzip archive", source),
            ['%', 'P', 'D', 'F', '-', ..] => throw Foreign("a PDF document", source),
            _ when sheet is not null => throw new StudyException(
                null, $"This is not a workbook, so it has no sheet {Wording.Quote(sheet)}.", source),
            _ => new TextRows(stream, source),
        };
    }
}
