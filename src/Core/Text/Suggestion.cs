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

        string plain = typed.ToUpperInvariant();
        string? nearest = null;
        int limit = (typed.Length + 4) / 3;
        foreach (string name in known.Where(name => name.Length <= LongestName))
        {
            string other = name.ToUpperInvariant();
            bool abbreviates = Math.Min(plain.Length, other.Length) >= 3
                && (other.StartsWith(plain, StringComparison.Ordinal)
                    || plain.StartsWith(other, StringComparison.Ordinal));
            int distance = Math.Min(Distance(plain, other), abbreviates ? 2 : int.MaxValue);
            if (distance <= limit)
            {
                nearest = name;
                limit = distance - 1;
            }
        }

        return nearest;
    }

    private static bool HasLooseAccent(string text) => text.AsSpan().ContainsAnyInRange('\u0300', '\u036F');

    /// <summary>
    /// Insertions, deletions, replacements and swaps of neighbours that turn one text into the other.
    /// </summary>
    private static int Distance(string a, string b)
    {
        int[] beforeLast = new int[b.Length + 1];
        int[] last = [.. Enumerable.Range(0, b.Length + 1)];
        int[] row = new int[b.Length + 1];
        for (int i = 1; i <= a.Length; i++)
        {
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int replace = last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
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
