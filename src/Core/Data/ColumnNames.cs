using System.Text;

namespace ChaosOpt.Data;

/// <summary>Finds the wanted columns among a row's names.</summary>
internal sealed class ColumnNames(IReadOnlyList<WantedColumn> wanted)
{
    private readonly string[] keys = [.. wanted.Select(column => Key(column.Name))];

    public IReadOnlyList<WantedColumn> Wanted => wanted;

    public bool IsForFit => wanted is [{ IsForFit: true }, ..];

    /// <summary>The name in a form in which those that look alike are equal, apart from letter case.</summary>
    public static string Key(string name)
    {
        var key = new StringBuilder(name.Length);
        foreach (char letter in name)
        {
            if (char.IsWhiteSpace(letter))
            {
                key.Append(' ', key.Length > 0 && key[^1] != ' ' ? 1 : 0);
            }
            else if (char.IsAscii(letter))
            {
                key.Append(letter);
            }
            else if (letter is not ('\u200B' or '\u200E' or '\u200F' or '\uFEFF' or '\u00AD'))
            {
                // The signs for micro, ohm, kelvin and angstrom are letters under other numbers.
                int sign = "\u00B5\u2126\u212A\u212B".IndexOf(letter, StringComparison.Ordinal);
                Accents.AppendApart(key, sign < 0 ? letter : "\u03BC\u03A9K\u00C5"[sign]);
            }
        }

        return key.ToString().TrimEnd();
    }

    public bool IsWanted(string name) => keys.Contains(Key(name), StringComparer.OrdinalIgnoreCase);

    /// <summary>For each wanted column, the columns that have its name: one, unless it is absent or in doubt.</summary>
    public int[][] Find(IReadOnlyList<string> names)
    {
        string[] found = [.. names.Select(Key)];
        ILookup<string, int> alike =
            Enumerable.Range(0, found.Length).ToLookup(i => found[i], StringComparer.OrdinalIgnoreCase);
        return Array.ConvertAll(keys, key =>
        {
            int[] exact = [.. alike[key].Where(i => found[i] == key)];

            // Where both t and T are wanted, neither stands in for the other.
            return exact.Length > 0 || !alike.Contains(key) || HasTwin(key) ? exact : [.. alike[key]];
        });
    }

    private bool HasTwin(string key) =>
        keys.Any(other => other != key && other.Equals(key, StringComparison.OrdinalIgnoreCase));
}
