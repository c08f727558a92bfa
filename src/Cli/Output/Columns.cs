namespace ChaosOpt.Cli.Output;

/// <summary>Prints rows in aligned columns. On a terminal the last one wraps; in a pipe a row is one line.</summary>
internal static class Columns
{
    private const string Gap = "  ";
    private const int NarrowestLastColumn = 24;

    public static void Print(IEnumerable<string[]> rows, int indent = 0)
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, Terminal.Safe))];
        if (cells is [])
        {
            return;
        }

        int[] widths = [.. Enumerable.Range(0, cells[0].Length - 1).Select(i => cells.Max(row => row[i].Length))];
        int margin = indent + widths.Sum(width => width + Gap.Length);
        int room = Terminal.Width - margin is int left and >= NarrowestLastColumn ? left : int.MaxValue;
        foreach (string[] row in cells)
        {
            string lead = new string(' ', indent) + string.Concat(widths.Select((w, i) => row[i].PadRight(w) + Gap));
            foreach (string line in Wrap(row[^1], room))
            {
                Terminal.Print((lead + line).TrimEnd());
                lead = new string(' ', margin);
            }
        }
    }

    public static IEnumerable<string> Wrap(string text, int width)
    {
        while (text.Length > width && text.LastIndexOf(' ', width) is > 0 and int space)
        {
            yield return text[..space];
            text = text[(space + 1)..];
        }

        yield return text;
    }
}
