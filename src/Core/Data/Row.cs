namespace ChaosOpt.Data;

internal enum CellKind : byte
{
    Plain,
    Quoted,

    /// <summary>A workbook's number, whose point is a decimal point in every language.</summary>
    Number,

    /// <summary>A workbook's date or time.</summary>
    Date,

    /// <summary>A workbook's formula that was saved without its value.</summary>
    Uncomputed,
}

/// <summary>A cell without its quotes and the padding around them.</summary>
/// <param name="Text">What it holds.</param>
/// <param name="Kind">How it was stored.</param>
/// <param name="AfterGap">Between columns of whitespace: more than a single space comes before it.</param>
internal readonly record struct Cell(ReadOnlyMemory<char> Text, CellKind Kind = CellKind.Plain, bool AfterGap = false)
{
    public static Cell Of(string text, CellKind kind = CellKind.Plain) => new(text.AsMemory(), kind);
}

/// <summary>One row of a file. It is filled anew for each, so that a long file allocates little.</summary>
internal sealed class Row
{
    public List<Cell> Cells { get; } = [];

    /// <summary>The line on which it begins, counted from 1.</summary>
    public int Line { get; private set; }

    /// <summary>The position of the row after it.</summary>
    public int Next { get; set; }

    /// <summary>A comment's mark with the spaces after it, which the cells leave out. Empty for other rows.</summary>
    public string Mark { get; private set; } = "";

    /// <summary>The spaces before its first cell.</summary>
    public int Indent { get; set; }

    /// <summary>Why it could not be split into cells.</summary>
    public string? Fault { get; set; }

    /// <summary>Whether the file ends in it, with no line break.</summary>
    public bool IsCutOff { get; set; }

    public int Count => Cells.Count;

    /// <summary>Roughly its characters.</summary>
    public int Length => Count + Cells.Sum(cell => cell.Text.Length);

    public bool IsComment => Mark.Length > 0;

    /// <summary>The cells up to the last that holds anything.</summary>
    public int Filled
    {
        get
        {
            int count = Count;
            while (count > 0 && this[count - 1].IsEmpty)
            {
                count--;
            }

            return count;
        }
    }

    public bool IsEmpty => Fault is null && Filled == 0;

    /// <summary>A cell without any padding; empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int column] => column < Count ? Cells[column].Text.Span.Trim() : [];

    /// <summary>A cell with the padding inside its quotes, which may belong to a text.</summary>
    public ReadOnlySpan<char> Verbatim(int column) => column < Count ? Cells[column].Text.Span : [];

    public CellKind Kind(int column) => column < Count ? Cells[column].Kind : CellKind.Plain;

    /// <summary>Copies of the cells, without padding.</summary>
    public string[] Texts() => [.. Cells.Select(cell => cell.Text.Trim().ToString())];

    /// <summary>The row in quotes, for a message.</summary>
    public string Show(char separator) => Header.Show(string.Join(separator, Texts()[..Filled]));

    /// <summary>Empties the row, and takes the mark of a comment off the text with which the new one begins.</summary>
    public ReadOnlyMemory<char> Begin(int line, int next, ReadOnlyMemory<char> start)
    {
        Cells.Clear();
        (Line, Next, Indent, Fault, Mark) = (line, next, 0, null, "");
        ReadOnlySpan<char> text = start.Span.TrimStart(' ');
        if (text is ['#' or '%' or '!', ..] or ['/', '/', ..] or ['`', '`', '`', ..] && !CellText.BeginsWithError(text))
        {
            int length = text.Length - text.TrimStart(text[0]).TrimStart(' ').Length;
            Mark = text[..length].ToString();
            return start[^(text.Length - length)..];
        }

        return start;
    }
}
