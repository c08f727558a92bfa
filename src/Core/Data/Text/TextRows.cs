using System.Text;
using ChaosOpt.Text;

namespace ChaosOpt.Data.Text;

/// <summary>Splits the lines of a text file into cells, with the quoting of RFC 4180 under any separator.</summary>
internal sealed class TextRows : ITableSource
{
    /// <summary>While the header is looked for, a title's stray quote must not take in the whole file.</summary>
    private const int LinesInEarlyCell = 100;

    private readonly LineReader reader;
    private readonly string source;
    private readonly List<string> head = [];
    private bool keepsLines = true;

    public TextRows(Stream stream, string source)
    {
        this.source = source;
        reader = new LineReader(stream, source, DataLimits.RowLength);
        string first = (Line(0)?.ToString() ?? "").TrimStart(' ', '"');
        Separators = first.Length > 4 && first.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && first.AsSpan(5).Trim().IndexOfAnyExcept(first[4], '"') < 0 && first[4] is not ('"' or '\0')
            ? first[4..5]
            : "\t;,| ";
        Advice = first is ['<' or '{' or '[', ..]
            ? " If this is HTML, XML or JSON, save the table as CSV or xlsx."
            : "";
    }

    public string Separators { get; }

    public string Advice { get; }

    public bool Read(int position, char separator, Row row)
    {
        if (Line(position) is not { } line)
        {
            return false;
        }

        ReadOnlyMemory<char> rest = row.Begin(position + 1, position + 1, line);
        row.IsCutOff = reader.IsCutOff && position + 1 == reader.Number;
        row.Indent = Padding(rest.Span, separator);
        for (bool more = true; more && row.Fault is null;)
        {
            int padding = Padding(rest.Span, separator);
            bool afterGap = padding > 1 || (padding == 1 && rest.Span[0] == '\t');
            rest = rest[padding..];
            if (separator == ' ' && rest.IsEmpty)
            {
                break;
            }

            if (rest.Span is ['"', ..] && Unquote(ref rest, separator, row) is { } quoted)
            {
                row.Cells.Add(new Cell(quoted, CellKind.Quoted, afterGap));
            }
            else
            {
                int end = separator == ' ' ? rest.Span.IndexOfAny(' ', '\t') : rest.Span.IndexOf(separator);
                end = end < 0 ? rest.Length : end;
                row.Cells.Add(new Cell(rest[..end].Trim(), CellKind.Plain, afterGap));
                rest = rest[end..];
            }

            more = !rest.IsEmpty;
            rest = more && separator != ' ' ? rest[1..] : rest;
            row.Fault = row.Count > DataLimits.Columns ? DataLimits.TooWide : row.Fault;
        }

        return true;
    }

    public void Settle(int width) => keepsLines = false;

    /// <summary>The reader of the lines, where that position is its next. What it passes over cannot be read.</summary>
    public LineReader? ReaderAt(int position) => position == reader.Number ? reader : null;

    private static int Padding(ReadOnlySpan<char> text, char separator)
    {
        int length = 0;
        while (length < text.Length && char.IsWhiteSpace(text[length])
            && (text[length] != separator || separator == ' '))
        {
            length++;
        }

        return length;
    }

    private static int ClosingQuote(ReadOnlySpan<char> text)
    {
        for (int from = 0; text[from..].IndexOf('"') is >= 0 and int found; from += found + 2)
        {
            if (text[(from + found + 1)..] is not ['"', ..])
            {
                return from + found;
            }
        }

        return -1;
    }

    /// <summary>
    /// Takes a quoted cell off the text, which then begins at the next separator. Null where the quotes are just part
    /// of the cell, as in <c>"A" grade</c>, or where the row now has a fault.
    /// </summary>
    private ReadOnlyMemory<char>? Unquote(ref ReadOnlyMemory<char> rest, char separator, Row row)
    {
        ReadOnlyMemory<char> text = rest[1..];
        StringBuilder? above = null;
        int close;
        while ((close = ClosingQuote(text.Span)) < 0)
        {
            if (row.IsComment)
            {
                return null;
            }

            // The next line overwrites this one.
            for (int column = 0; above is null && column < row.Count; column++)
            {
                row.Cells[column] = row.Cells[column] with { Text = row.Cells[column].Text.ToArray() };
            }

            (above ??= new()).Append(text).Append('\n');
            bool tooLong = above.Length > DataLimits.RowLength
                || (keepsLines && row.Next - row.Line > LinesInEarlyCell);
            if (tooLong || Line(row.Next) is not { } next)
            {
                row.Fault = $"Column {row.Count + 1} opens a quote that is not closed.";
                return null;
            }

            text = next;
            row.Next++;
        }

        ReadOnlyMemory<char> after = text[(close + 1)..];
        int padding = Padding(after.Span, separator);
        if (padding < after.Length && (separator == ' ' ? padding == 0 : after.Span[padding] != separator))
        {
            row.Fault = above is null
                ? null
                : $"Column {row.Count + 1} opens a quote that runs on into the middle of a cell on line {row.Next}.";
            return null;
        }

        rest = separator == ' ' ? after : after[padding..];
        text = above is null ? text[..close] : above.Append(text[..close]).ToString().AsMemory();
        return text.Span.Contains('"')
            ? text.ToString().Replace("\"\"", "\"", StringComparison.Ordinal).AsMemory()
            : text;
    }

    private ReadOnlyMemory<char>? Line(int position)
    {
        while (position >= head.Count)
        {
            if (!reader.TryRead(out ReadOnlyMemory<char> line))
            {
                return null;
            }

            if (line.Span.Contains('\0'))
            {
                throw new StudyException(
                    null,
                    "The file is not text, or it is damaged: it holds a zero byte. Save the table as CSV or xlsx.",
                    Wording.Location(source, reader.Number));
            }

            if (!keepsLines)
            {
                return line;
            }

            head.Add(line.ToString());
        }

        return head[position].AsMemory();
    }
}
