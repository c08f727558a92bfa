using ChaosOpt.Data.Text;

namespace ChaosOpt.Data;

/// <summary>The ways in which a row may name the columns. Which is right shows in the rows below it.</summary>
internal static class HeaderNames
{
    private static readonly string[] Connectives = ["over", "of", "as", "and", "for", "with", "per", "the"];
    private static readonly string[] Versus = ["vs", "vs.", "versus", "against", "gegen"];

    /// <summary>Words that are usual in a remark, and only sometimes name a column.</summary>
    private static readonly string[] RemarkWords =
        ("in at on off from to is not new next after before again here first second third two three run repeat part "
        + "series data plot start end break pause check note lunch changing").Split(' ');

    private static readonly string[] Units = ["mm", "cm", "nm", "ms", "sec", "Hz", "kg", "mV", "mA"];

    /// <summary>The row's cells as they are come first. It may join the cells of the row.</summary>
    public static IEnumerable<(string[] Names, bool IsGuess)> Of(Row row, char separator, ColumnNames finder)
    {
        string[] cells = Bare(row.Texts(), finder);
        List<(string[] Names, bool IsGuess)> readings = [(cells, false)];
        if (row is { Filled: 1, Cells: [{ Kind: CellKind.Quoted }, ..] } && cells[0].Contains(separator))
        {
            readings.Add((Bare(cells[0].Split(separator, StringSplitOptions.TrimEntries), finder), true));
        }

        if (WithoutLabel(cells, row.Mark, separator) is [_, ..] rest)
        {
            readings.Add((Bare(rest, finder), true));
        }

        if (separator == ' ')
        {
            readings.AddRange([.. readings.Select(each => (JoinUnits(each.Names, finder), true))]);
            if (WordColumns.JoinBetweenGaps(row))
            {
                readings.Insert(1, (Bare(row.Texts(), finder), false));
            }
        }

        return readings.DistinctBy(each => string.Join('\n', each.Names));
    }

    /// <summary>Whether a word belongs to a title or a unit, as in <c>y vs x</c> or <c>t (s) U (V)</c>.</summary>
    public static bool IsProse(string word) =>
        Connectives.Contains(word) || Versus.Contains(word, StringComparer.OrdinalIgnoreCase)
        || word is ['(' or '[', ..] or "/" or "=" or "-" or "~" or ":" or "->" or "=>";

    /// <summary>Whether a word is likelier in a remark than in a header, as in <c>lamp changed</c>.</summary>
    public static bool IsRemark(string word) =>
        Connectives.Contains(word) || RemarkWords.Contains(word, StringComparer.OrdinalIgnoreCase)
        || word is [_, _, .., not 'e', 'e', 'd'] or [.., ':' or '!' or '?']
        || (word.Length > 1 && !word.Any(char.IsLetterOrDigit));

    /// <summary>Whether a word may be a unit or a part of a title, so that a header with it gets a warning.</summary>
    public static bool IsDoubtful(string word) =>
        IsProse(word) || Units.Contains(word) || word is "in" or "at" or "by" or "from" or "on" or "plot" or "Plot";

    /// <summary>Takes off quotes that do not delimit cells: single and typeset ones.</summary>
    private static string[] Bare(string[] names, ColumnNames finder) => Array.ConvertAll(names, name =>
        name is ['\'', _, .., '\''] or ['"', _, .., '"'] or ['“' or '‘' or '„', _, .., '”' or '’' or '“']
        && !finder.IsWanted(name)
            ? name[1..^1].Trim()
            : name);

    /// <summary>What follows <c>Data:</c>, <c>VARIABLES =</c> or SPEC's <c>#L</c>; empty without a label.</summary>
    private static string[] WithoutLabel(string[] cells, string mark, char separator)
    {
        int last = Array.FindIndex(cells, cell => cell is [.., ':' or '=']);
        int inside = Math.Max(
            cells[0].IndexOf(": ", StringComparison.Ordinal), cells[0].IndexOf("= ", StringComparison.Ordinal));
        return inside > 0 ? [cells[0][(inside + 1)..].Trim(), .. cells[1..]]
            : last == 0 || (last > 0 && separator == ' ') ? cells[(last + 1)..]
            : (mark, cells[0], separator) is ("#", "L", ' ') or ("", ";" or "*", ' ') ? cells[1..]
            : cells[0] is ['#', .. string name] ? [name.Trim(), .. cells[1..]]
            : [];
    }

    /// <summary>Gives a unit in brackets to the name before it, which keeps it only where it is wanted so.</summary>
    private static string[] JoinUnits(string[] words, ColumnNames finder)
    {
        List<string> names = [];
        for (int i = 0; i < words.Length; i++)
        {
            int close = i > 0 && words[i] is ['(' or '[', ..]
                ? Array.FindIndex(words, i, Math.Min(4, words.Length - i), word => word is [.., ')' or ']'])
                : -1;
            if (close < 0)
            {
                names.Add(words[i]);
                continue;
            }

            string whole = string.Join(' ', [names[^1], .. words[i..(close + 1)]]);
            (names[^1], i) = (finder.IsWanted(whole) ? whole : names[^1], close);
        }

        return [.. names];
    }
}
