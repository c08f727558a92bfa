using System.Text;

namespace ChaosOpt.Text;

/// <summary>Finds the known name that a mistyped one most likely meant.</summary>
internal static class Suggestion
{
    private const int LongestName = 100;

    /// <summary>" Did you mean 'name'?", to append to a message; empty where no name is near.</summary>
    public static string For(string typed, IEnumerable<string> known) => Nearest(typed, known) switch
    {
        null => "",

        // The two spellings of an accented letter look alike, so a suggestion alone would puzzle.
        var name when !Ascii.IsValid(name) && !Ascii.IsValid(typed) && HasLooseAccent(name) != HasLooseAccent(typed) =>
            $" Only one of this and '{name}' writes its accents as separate characters.",
        var name => $" Did you mean '{name}'?",
    };

    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        if (typed.Length > LongestName)
        {
            return null;
        }

        string plain = Plain(typed);
        (string? nearest, int least) = (null, int.MaxValue);
        foreach (string name in known.Where(name => name.Length <= LongestName))
        {
            string other = Plain(name);
            int distance = Distance(plain, other);
            bool isSlip = distance <= MostSlips(Math.Max(plain.Length, other.Length));

            // Many unrelated words begin with a name of three letters, as maxiter does.
            bool abbreviates = (plain.Length >= 3 && other.StartsWith(plain, StringComparison.Ordinal))
                || (other.Length >= 4 && plain.StartsWith(other, StringComparison.Ordinal));
            distance = abbreviates ? Math.Min(distance, 2) : distance;
            if ((isSlip || abbreviates) && distance < least)
            {
                (nearest, least) = (name, distance);
            }
        }

        return nearest;
    }

    /// <summary>A name without what people vary freely: letter case, dashes and underscores.</summary>
    public static string Plain(string name) => string.Concat(name.Where(c => c is not ('-' or '_'))).ToUpperInvariant();

    /// <summary>Two changes turn a short word into another word, not into a misspelling.</summary>
    private static int MostSlips(int length) => length <= 5 ? 1 : length <= 9 ? 2 : 3;

    private static bool HasLooseAccent(string text) => text.AsSpan().ContainsAnyInRange('\u0300', '\u036F');

    /// <summary>
    /// Insertions, deletions, replacements and swaps of neighbours that turn one text into the other. Replacing the
    /// first letter counts twice, since people seldom get it wrong.
    /// </summary>
    public static int Distance(string a, string b)
    {
        int[] beforeLast = new int[b.Length + 1];
        int[] last = [.. Enumerable.Range(0, b.Length + 1)];
        int[] row = new int[b.Length + 1];
        for (int i = 1; i <= a.Length; i++)
        {
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int replace = last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : i + j == 2 ? 2 : 1);
                row[j] = Math.Min(replace, Math.Min(last[j], row[j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], beforeLast[j - 2] + 1);
                }
            }

            (beforeLast, last, row) = (last, row, beforeLast);
        }

        return last[b.Length];
    }
}
