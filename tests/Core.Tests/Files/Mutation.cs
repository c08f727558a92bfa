namespace ChaosOpt.Tests.Files;

/// <summary>Damages a sample in a few random places.</summary>
internal static class Mutation
{
    private static readonly string[] Pieces =
    [
        "[", "]", "[[", "]]", "{", "}", "\"", "'", "\"\"\"", "'''", ",", ".", "=", ":", "\n", "\r", "#", "//", "/*",
        "\\", "\\u", "\\ud800", "\\UFFFFFFFF", "\uD800", "\U0001F600", "\u201C", "\u001B", "\uFEFF", "-", "+", "_", "e",
        "0", "0x", "1e999", "99999999999999999999", "nan", "inf", "null", "true", "[]", "{}", "2024-02-30",
        "0001-01-01T00:00:00+14:00", "25:61:00", "\n[[objective]]\n", "\n[variables.r.min]\n",
    ];

    public static string Of(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(text.Length + 1);
            int length = Math.Min(random.Next(12), text.Length - at);
            text = random.Next(4) switch
            {
                0 => text.Remove(at, length),
                1 => text.Insert(random.Next(text.Length + 1), text.Substring(at, length)),
                2 => text.Insert(at, Pieces[random.Next(Pieces.Length)]),
                _ => text.Remove(at, length).Insert(at, Pieces[random.Next(Pieces.Length)]),
            };
        }

        return text;
    }
}
