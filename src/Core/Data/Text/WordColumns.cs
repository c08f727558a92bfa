namespace ChaosOpt.Data.Text;

/// <summary>Between columns of whitespace, joins the words of a cell that holds spaces, if that is certain.</summary>
internal static class WordColumns
{
    /// <summary>Brings a row to the header's width. False where no one way to do that is clearly right.</summary>
    public static bool Align(Row row, Header header)
    {
        int width = header.Names.Length;
        if (row.Count > width && row[width] is ['#', ..] && !CellText.BeginsWithError(row[width]))
        {
            row.Cells.RemoveRange(width, row.Count - width);
        }

        if (row.Count <= width)
        {
            // In such a table, "run 2" beside an empty cell has the right number of words too.
            return row.Count == width && (!header.HasSpacesInCells || Gaps(row) == width - 1);
        }

        // Numbers alone are just too many, however they are spaced.
        if (Gaps(row) == width - 1 && !row.Cells.TrueForAll(cell => NumberText.IsNumber(cell.Text.Span)))
        {
            header.HasSpacesInCells = true;
            return JoinBetweenGaps(row);
        }

        return JoinWords(row, header) || JoinLastColumn(row, header);
    }

    /// <summary>Joins the words that single spaces part. False where there are none.</summary>
    public static bool JoinBetweenGaps(Row row)
    {
        if (Gaps(row) == row.Count - 1)
        {
            return false;
        }

        for (int end = row.Count, start = end - 1; start >= 0; start--)
        {
            if (start == 0 || row.Cells[start].AfterGap)
            {
                Join(row, start, end - start);
                end = start;
            }
        }

        return true;
    }

    private static int Gaps(Row row) => row.Cells.Skip(1).Count(cell => cell.AfterGap);

    private static bool IsWord(Row row, int column) => row.Cells[column].Kind == CellKind.Plain
        && !NumberText.IsNumber(row[column]) && !CellText.IsMissing(row[column]);

    /// <summary>Joins neighbours that are not numbers, such as a date and its time.</summary>
    private static bool JoinWords(Row row, Header header)
    {
        var runs = new List<(int Start, int Length)>();
        for (int start = 0, end = 0; start < row.Count; start = ++end)
        {
            while (end < row.Count && IsWord(row, end))
            {
                end++;
            }

            if (end - start > 1)
            {
                runs.Add((start, end - start));
            }
        }

        int surplus = row.Count - header.Names.Length;
        if (runs is [var (first, length)] && length - 1 > surplus
            && !Enumerable.Range(first, length - surplus).Any(header.IsUsed))
        {
            runs[0] = (first, surplus + 1);
        }

        if (runs.Sum(run => run.Length - 1) != surplus)
        {
            return false;
        }

        for (int i = runs.Count - 1; i >= 0; i--)
        {
            Join(row, runs[i].Start, runs[i].Length);
        }

        return true;
    }

    /// <summary>A remark at the end of a row may hold numbers too, once it has begun with a word.</summary>
    private static bool JoinLastColumn(Row row, Header header)
    {
        int last = header.Names.Length - 1;
        if (last == 0 || header.IsUsed(last) || !IsWord(row, last) || IsWord(row, last - 1))
        {
            return false;
        }

        Join(row, last, row.Count - last);
        return true;
    }

    private static void Join(Row row, int start, int count)
    {
        if (count > 1)
        {
            string text = string.Join(' ', row.Cells.GetRange(start, count).Select(cell => cell.Text));
            row.Cells[start] = row.Cells[start] with { Text = text.AsMemory() };
            row.Cells.RemoveRange(start + 1, count - 1);
        }
    }
}
