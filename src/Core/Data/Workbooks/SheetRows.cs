using System.IO.Compression;
using System.Xml;
using ChaosOpt.Text;

namespace ChaosOpt.Data.Workbooks;

/// <summary>The rows of one sheet of an xlsx file, read as they are unzipped.</summary>
internal sealed class SheetRows : ITableSource, IDisposable
{
    /// <summary>Stands for the separator of a table whose cells need none.</summary>
    public const char NoSeparator = '\0';

    private readonly ZipArchive zip;
    private readonly string source;
    private readonly Workbook book;
    private readonly Lookahead<(int Number, List<(int Column, Cell Cell)> Cells)> rows;
    private int width = DataLimits.Columns;

    public SheetRows(Stream stream, string source, string? sheet)
    {
        this.source = source;
        try
        {
            zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            book = new Workbook(zip, source);
        }
        catch (Exception error) when (DamageException.CauseOf(error) is { } cause)
        {
            throw Damaged(cause);
        }

        (string name, string part) = book.Sheet(sheet);
        rows = new(ReadRows(part));
        Advice = book.SheetNames.Count == 1
            ? ""
            : $" This is the sheet {Wording.Quote(name)} of {Wording.List(book.SheetNames, "and")}.";
    }

    public string Separators { get; } = $"{NoSeparator}";

    public string Advice { get; }

    /// <summary>A, B, ..., AA for a column counted from 0.</summary>
    public static string Letters(int column) =>
        $"{(column < 26 ? "" : Letters((column / 26) - 1))}{(char)('A' + (column % 26))}";

    public bool Read(int position, char separator, Row row)
    {
        (int Number, List<(int Column, Cell Cell)> Cells) stored;
        try
        {
            if (!rows.TryGet(position, out stored))
            {
                return false;
            }
        }
        catch (Exception error) when (DamageException.CauseOf(error) is { } cause)
        {
            throw Damaged(cause);
        }

        ReadOnlyMemory<char> first = stored.Cells is [(0, { Kind: CellKind.Plain } start), ..] ? start.Text : default;

        // A cell such as #12 cannot be put in quotes here, so only a mark with a space after it makes a comment.
        first = row.Begin(stored.Number, position + 1, first.Span is [_, ' ', ..] ? first : default);
        foreach ((int column, Cell cell) in stored.Cells)
        {
            if (column < width)
            {
                row.Cells.AddRange(Enumerable.Repeat(default(Cell), column - row.Count));
                row.Cells.Add(column == 0 && row.IsComment ? new Cell(first) : cell);
            }
        }

        return true;
    }

    public void Settle(int width) => (rows.Keeps, this.width) = (false, width);

    public void Dispose()
    {
        rows.Dispose();
        zip.Dispose();
    }

    private static int ColumnOf(string reference)
    {
        int column = 0;
        for (int i = 0; i < Math.Min(reference.Length, 4) && char.IsAsciiLetter(reference[i]); i++)
        {
            column = (column * 26) + char.ToUpperInvariant(reference[i]) - 'A' + 1;
        }

        return column - 1;
    }

    private StudyException Damaged(string cause) =>
        new(null, $"The workbook cannot be read. {cause}", source);

    private IEnumerable<(int Number, List<(int Column, Cell Cell)> Cells)> ReadRows(string part)
    {
        int number = 0;
        foreach (XmlReader xml in book.Elements(part, DataLimits.Size))
        {
            if (xml is not { Depth: 2, LocalName: "row" })
            {
                continue;
            }

            number = xml["r"] is { } given ? XmlConvert.ToInt32(given) : number + 1;
            List<(int, Cell)> cells = [];
            for (int column = -1, length = 0; Workbook.NextInside(xml, 2);)
            {
                if (xml.LocalName != "c")
                {
                    continue;
                }

                int previous = column;
                column = xml["r"] is { } reference ? ColumnOf(reference) : column + 1;
                Cell cell = ReadCell(xml);
                length += cell.Text.Length;
                string? fault = column <= previous ? "The row's cells are out of order: the workbook is damaged."
                    : column >= DataLimits.Columns ? DataLimits.TooWide
                    : length > DataLimits.RowLength ? DataLimits.TooLong
                    : null;
                if (fault is not null)
                {
                    throw new StudyException(null, fault, Wording.Location(source, number));
                }

                if (!cell.Text.IsEmpty)
                {
                    cells.Add((column, cell));
                }
            }

            if (cells.Count > 0)
            {
                yield return (number, cells);
            }
        }
    }

    private Cell ReadCell(XmlReader xml)
    {
        (string? type, string? style) = (xml["t"], xml["s"]);
        string value = "";
        bool formula = false;
        for (int depth = xml.Depth; Workbook.NextInside(xml, depth);)
        {
            formula |= xml.LocalName == "f";
            value = xml.LocalName switch
            {
                "v" => Workbook.Content(xml),
                "is" => Workbook.RichText(xml),
                _ => value,
            };
        }

        return type switch
        {
            null or "n" when formula && (value == "" || (value == "0" && book.StoresNoValues)) =>
                Cell.Of("=", CellKind.Uncomputed),
            _ when value == "" => default,
            "s" => Cell.Of(book.Strings.ElementAtOrDefault(XmlConvert.ToInt32(value))
                ?? throw new DamageException("A cell refers to a text that is not there.")),
            "b" => Cell.Of(value == "0" ? "FALSE" : "TRUE"),
            "d" => Cell.Of(value, CellKind.Date),
            null or "n" => Cell.Of(value, IsDate(style) ? CellKind.Date : CellKind.Number),
            _ => Cell.Of(value),
        };
    }

    private bool IsDate(string? style) =>
        style is not null && book.DateStyles.ElementAtOrDefault(XmlConvert.ToInt32(style));
}
