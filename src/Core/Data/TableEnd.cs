using System.Text.RegularExpressions;

namespace ChaosOpt.Data;

/// <summary>
/// Watches for the end of a table. Text after its last row is skipped, but more rows after such text, or under a
/// comment that names other columns, are refused.
/// </summary>
internal sealed partial class TableEnd(Header header, ColumnReader[] columns)
{
    private const int MostComments = 16;
    private const string AsRemark = "This comment is taken as a remark.";

    /// <summary>The comments since the last row of data, each with the ways in which it could name columns.</summary>
    private readonly List<(int Line, string[] Words, string[][] Readings)> comments = [];

    private (int Line, string Text)? trailer;
    private int previousLine;
    private bool afterGap;
    private bool hasMerged;

    public void PassTo(int line) => previousLine = line;

    public void NoteComment(Row row)
    {
        if (previousLine == 0 || row.IsEmpty)
        {
            return;
        }

        (afterGap, previousLine) = (afterGap || row.Line > previousLine + 1, row.Line);
        comments.RemoveRange(0, comments.Count / MostComments);
        string[] words = WordsOf(row.Texts());
        IEnumerable<string[]> readings = (row.IsComment ? header.Readings(row) : [])
            .Select(names => names[..(Array.FindLastIndex(names, name => name != "") + 1)]);
        comments.Add((row.Line, words, [.. readings, header.IsGuess || SharesName(words) ? words : []]));
    }

    /// <summary>Whether a row that is no comment comes after the table.</summary>
    public bool Skips(Row row, bool isAligned)
    {
        afterGap |= row.Line > previousLine + 1;
        if (trailer is null && previousLine > 0 && BeginsTrailer(row, isAligned))
        {
            trailer = (row.Line, row.Show(header.Separator));
            header.Remarks.Add(
                new(row.Line, $"Skipped as text after the last row, with any below it: {trailer?.Text}."));
        }

        if (trailer is var (line, text))
        {
            return !header.HasOnlyNumbers(row) ? true : throw header.Error(line, $"{text} is not a row of data, but "
                + $"more rows follow on line {row.Line}. Keep one table in a file, and begin a comment with '# '.");
        }

        if (comments.Count > 0)
        {
            JudgeComments(row);
            comments.Clear();
        }
        else if (previousLine > 0 && row.Line > previousLine + 2 && GoesOn(row) == false)
        {
            NoteMerge(row.Line - 1, "This gap may begin another table.");
        }

        (afterGap, previousLine) = (false, row.Line);
        return false;
    }

    /// <summary>A comment need not have the separator of the rows.</summary>
    private static string[] WordsOf(string[] cells) =>
        string.Join(' ', cells).Split([' ', '\t', ',', ';', '|'], StringSplitOptions.RemoveEmptyEntries);

    private static bool BeginsAsNumber(ReadOnlySpan<char> text) =>
        text.TrimStart("+-.\u2212") is [>= '0' and <= '9', ..] || NumberText.IsNumber(text);

    [GeneratedRegex(@"\p{L}{3}")]
    private static partial Regex Word();

    /// <summary>A trailer has words, and unlike a row with a slip in it, no values where rows have them.</summary>
    private bool BeginsTrailer(Row row, bool isAligned)
    {
        if (header.HasOnlyNumbers(row, orMissing: isAligned) || row.Fault is not null)
        {
            return false;
        }

        string[] cells = row.Texts();
        bool hasValue = header.HasNumber(row);
        bool isLabelled = cells[0] != "" && !BeginsAsNumber(cells[0]);
        bool standsApart = (isLabelled && (afterGap || cells[0] is [.., ':']))
            || (header.IsNumeric(0) && !isAligned && !header.MayEndEarly(row));
        bool hasOwnError = Array.Exists(cells, cell => CellText.BeginsWithError(cell))
            || (hasValue && CellText.IsSummary(cells[0]))
            || header.UsedColumns.Any(column => row[column].SequenceEqual(header.Names[column]));
        return (isLabelled || Array.Exists(cells, Word().IsMatch)) && (standsApart || !hasValue) && !hasOwnError;
    }

    /// <summary>Refuses a second header above that row, and tells of a comment that could be one.</summary>
    private void JudgeComments(Row row)
    {
        string[] own = WordsOf(header.Words);
        if (comments.Find(each => each.Words.SequenceEqual(own)).Line is > 0 and int repeat)
        {
            NoteMerge(repeat, "The header is repeated.");
            return;
        }

        bool? goesOn = GoesOn(row);
        foreach ((int line, _, string[][] readings) in Enumerable.Reverse(comments))
        {
            foreach (string[] names in readings.Where(
                names => names.Length == row.Filled && !Array.Exists(names, name => BeginsAsNumber(name))))
            {
                NoteMerge(line, !IsHeader(names, goesOn) ? AsRemark : throw header.Error(
                    line,
                    $"This comment looks like a second header, with the columns {Header.Show(names)}. "
                    + "Keep one table in a file. If it is only a remark, reword or remove it."));
            }
        }

        if (afterGap || goesOn == false)
        {
            NoteMerge(comments[0].Line, AsRemark);
        }
    }

    private void NoteMerge(int line, string text)
    {
        header.Remarks.AddRange(hasMerged ? [] : [new(line, $"{text} The rows below it count with those above.")]);
        hasMerged = true;
    }

    /// <summary>Whether the row continues the first column that is in order; null where none is.</summary>
    private bool? GoesOn(Row row) => columns.OfType<NumberColumn>().OrderBy(column => column.Index)
        .Select(column => column.GoesOn(row)).FirstOrDefault(answer => answer is not null);

    private bool SharesName(string[] names) =>
        names.Zip(header.Names).Any(pair => pair.First.Equals(pair.Second, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// A remark may have a word for each column by chance, so a header must show two signs of three: it has a name of
    /// the first header in its place, it is no prose, and the rows below it start afresh.
    /// </summary>
    private bool IsHeader(string[] names, bool? goesOn)
    {
        string[] others = [.. names.Except(header.Names, StringComparer.OrdinalIgnoreCase)];
        bool isProse = others.Any(name => name.Split(' ').Any(HeaderNames.IsRemark));
        bool startsAfresh = !goesOn ?? (afterGap || (header.IsComment && header.Words is not []));
        return others is []
            || (SharesName(names) ? !isProse || startsAfresh : !isProse && startsAfresh && names.Length > 1);
    }
}
