namespace ChaosOpt.Data;

/// <summary>
/// Watches for the end of a table. Text after its last row is skipped, but more rows after such text, or under a
/// comment that names other columns, are refused.
/// </summary>
internal sealed class TableEnd(Header header, List<Remark> remarks)
{
    private const int MostComments = 16;

    /// <summary>The comments since the last row of data, each with the ways in which it could name columns.</summary>
    private readonly List<(int Line, string[] Words, string[][] Readings)> comments = [];

    private (int Line, string Text)? trailer;
    private int previousLine;
    private bool afterGap;
    private bool hasRepeat;

    /// <summary>Whether the last line that counts was a row of data.</summary>
    public bool IsInsideTable => previousLine > 0 && trailer is null && comments.Count == 0;

    public void PassTo(int line) => previousLine = line;

    public void NoteComment(Row row)
    {
        if (previousLine == 0 || row.IsEmpty)
        {
            return;
        }

        (afterGap, previousLine) = (afterGap || row.Line > previousLine + 1, row.Line);
        comments.RemoveRange(0, comments.Count / MostComments);
        comments.Add((row.Line, row.Texts(), [.. header.Readings(row)]));
    }

    /// <summary>Whether a row that is no comment comes after the table.</summary>
    public bool Skips(Row row, bool isAligned)
    {
        afterGap |= row.Line > previousLine + 1;
        if (trailer is null && previousLine > 0 && BeginsTrailer(row, isAligned))
        {
            trailer = (row.Line, row.Show(header.Separator));
            remarks.Add(new(row.Line, $"Skipped as text after the last row, with any lines below it: {trailer?.Text}."));
        }

        if (trailer is var (line, text))
        {
            return !header.HasOnlyNumbers(row) ? true : throw header.Error(line, $"{text} is not a row of data, but "
                + $"more rows follow on line {row.Line}. Keep one table in a file, and begin a comment with '# '.");
        }

        if (comments.Count > 0)
        {
            RefuseSecondHeader(row);
            comments.Clear();
        }

        (afterGap, previousLine) = (false, row.Line);
        return false;
    }

    /// <summary>A row with a slip in it is no trailer: that begins with a word, and stands apart from any value.</summary>
    private bool BeginsTrailer(Row row, bool isAligned)
    {
        ReadOnlySpan<char> first = row[0];
        if (first.TrimStart("+-.\u2212") is [>= '0' and <= '9', ..] || header.HasOnlyNumbers(row) || row.Fault is not null
            || first.IsEmpty || NumberText.IsNumber(first) || CellText.BeginsWithError(first)
            || CellText.IsSummary(first) || header.UsedColumns.Any(i => row[i].SequenceEqual(header.Names[i]))
            || (isAligned && header.HasOnlyNumbers(row, orMissing: true)))
        {
            return false;
        }

        return afterGap || first is [.., ':'] || (header.IsNumeric(0) && !isAligned) || !header.HasNumber(row);
    }

    private void RefuseSecondHeader(Row row)
    {
        if (comments.Find(each => each.Words.SequenceEqual(header.Words)).Line is > 0 and int repeat)
        {
            remarks.AddRange(hasRepeat ? [] : [new(repeat, "The header is repeated. The rows below it count too.")]);
            hasRepeat = true;
            return;
        }

        foreach ((int line, _, string[][] readings) in Enumerable.Reverse(comments))
        {
            if (Array.Find(readings, names => names.Length == row.Filled && IsHeader(names)) is { } other)
            {
                throw header.Error(line, $"This comment looks like a second header, with the columns "
                    + $"{Header.Show(other)}. Keep one table in a file. If it is only a remark, reword or remove it.");
            }
        }
    }

    /// <summary>A remark may have a word for each column by chance, so it takes more to be a header.</summary>
    private bool IsHeader(string[] names)
    {
        bool[] shared = Array.ConvertAll(names, name => header.Names.Contains(name, StringComparer.OrdinalIgnoreCase));
        return !Array.Exists(names, name => NumberText.IsNumber(name) || name is [>= '0' and <= '9', ..])
            && (!shared.Contains(false)
                || names.Zip(header.Names).Any(pair => pair.First.Equals(pair.Second, StringComparison.OrdinalIgnoreCase))
                || (afterGap && shared.Contains(true))
                || (header.IsComment && names.Length > 1 && (afterGap || header.Separator != ' ')));
    }
}
