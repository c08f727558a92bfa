namespace ChaosOpt.Cli.Output;

/// <summary>Lays out a table of figures: names to the left, and the other columns to the right.</summary>
internal static class Grid
{
    private const string Gap = "  ";

    /// <summary>
    /// The first row is the heading. A column with nothing under its heading is left out, and columns that do not fit
    /// go on in a table below, beside the names again.
    /// </summary>
    public static IEnumerable<string> Lines(IEnumerable<string[]> rows, int width)
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, Terminal.Safe))];
        int[] widths = [.. cells[0].Select((_, i) => cells.Max(row => row[i].Length))];
        List<List<int>> parts = [[]];
        int used = Gap.Length + widths[0];
        foreach (int i in Enumerable.Range(1, widths.Length - 1).Where(i => cells.Skip(1).Any(row => row[i] != "")))
        {
            if (used + Gap.Length + widths[i] > width && parts[^1].Count > 0)
            {
                parts.Add([]);
                used = Gap.Length + widths[0];
            }

            parts[^1].Add(i);
            used += Gap.Length + widths[i];
        }

        return parts.SelectMany(part => cells.Select(row => Line(row, part)).Prepend("")).Skip(1);

        string Line(string[] row, List<int> part) =>
            (Gap + row[0].PadRight(widths[0]) + string.Concat(part.Select(i => Gap + row[i].PadLeft(widths[i]))))
            .TrimEnd();
    }
}
