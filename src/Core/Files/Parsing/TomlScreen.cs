using System.Buffers;
using System.Globalization;
using System.Text;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Files.Parsing;

/// <summary>
/// Spares the TOML parser what would swamp it. It reads a whole text, comment, number or dotted key before it reports
/// a fault, and keeps hundreds of bytes for each fault or part in it: gigabytes for a file of a few megabytes.
/// </summary>
internal static class TomlScreen
{
    /// <summary>So many parts are a key beyond doubt, and not numbers that lack their commas.</summary>
    private const int MostDots = 1000;

    private static readonly SearchValues<char> WordCharacters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-");

    /// <summary>The place of the first character that its text or comment may not hold, if there is one.</summary>
    /// <exception cref="StudyException">A key or a number before that place is past a limit.</exception>
    public static int? FirstFault(string text, TreeBuilder tree)
    {
        for (int at = 0, dots = 0; at < text.Length;)
        {
            char first = text[at];
            if (first is '#' or '"' or '\'')
            {
                if (!Pass(text, ref at))
                {
                    return at;
                }
            }
            else if (WordCharacters.Contains(first))
            {
                ReadOnlySpan<char> rest = text.AsSpan(at);
                int length = rest.IndexOfAnyExcept(WordCharacters) is >= 0 and int end ? end : rest.Length;
                if (length > FileLimits.KeyLength)
                {
                    FormattableString cause =
                        $"A key or a number is longer than the limit of {FileLimits.KeyLength:N0} characters.";
                    throw tree.Error(LineOf(text, at), Invariant(cause));
                }

                at += length;
            }
            else
            {
                dots = first switch { '.' => dots + 1, ' ' or '\t' => dots, _ => 0 };
                at += dots <= MostDots ? 1 : throw tree.TooDeep(LineOf(text, at));
            }
        }

        return null;
    }

    public static int LineOf(string text, int place) => text.AsSpan(0, place).Count('\n') + 1;

    /// <summary>Moves past a comment or a quoted text, or only as far as its first fault.</summary>
    private static bool Pass(string text, ref int at)
    {
        char mark = text[at];
        bool triple = mark != '#' && text.AsSpan(at).StartsWith([mark, mark, mark]);
        char closer = mark == '#' ? '\n' : mark;
        for (at += triple ? 3 : 1; at < text.Length;)
        {
            ReadOnlySpan<char> rest = text.AsSpan(at);
            if (rest[0] == closer && (!triple || rest.StartsWith([mark, mark, mark])))
            {
                // Up to two more quotes before the closing three belong to the text.
                ReadOnlySpan<char> quotes = rest[..(triple ? Math.Min(5, rest.Length) : 1)];
                at += quotes.Length - quotes.TrimStart(closer).Length;
                return true;
            }

            int length = rest[0] switch
            {
                '\\' when mark == '"' => EscapeLength(rest),
                '\t' => 1,
                '\n' => triple ? 1 : 0,
                < ' ' or '\x7F' or '\uFFFD' => 0,
                >= '\uD800' and <= '\uDFFF' => rest is [_, var low, ..] && char.IsSurrogatePair(rest[0], low) ? 2 : 0,
                _ => 1,
            };
            if (length == 0)
            {
                return false;
            }

            at += length;
        }

        return true;
    }

    /// <summary>The length of the escape that a text starts with; 0 where TOML has no such escape.</summary>
    private static int EscapeLength(ReadOnlySpan<char> text) => text[1..] switch
    {
        ['b' or 't' or 'n' or 'f' or 'r' or 'e' or '"' or '\\', ..] => 2,
        ['x', .. var digits] when IsCharacter(digits, 2) => 4,
        ['u', .. var digits] when IsCharacter(digits, 4) => 6,
        ['U', .. var digits] when IsCharacter(digits, 8) => 10,

        // The parser lets a backslash continue a line in any double quotes.
        var rest when rest.TrimStart(" \t") is ['\n', ..] => text.Length - rest.TrimStart(" \t\n").Length,
        _ => 0,
    };

    private static bool IsCharacter(ReadOnlySpan<char> digits, int count) =>
        digits.Length >= count
        && uint.TryParse(digits[..count], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint code)
        && Rune.IsValid(code);
}
