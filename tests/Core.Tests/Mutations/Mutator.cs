using System.Text;
using System.Text.RegularExpressions;

namespace ChaosOpt.Tests.Mutations;

/// <summary>
/// Damages samples in a few random places. Most edits put a token in the place of a like one, since a sample whose
/// syntax survives reaches the checks behind the parser.
/// </summary>
/// <param name="samples">Texts of one kind, which also lend each other their tokens and lines.</param>
internal sealed partial class Mutator(params string[] samples)
{
    private static readonly string[] Numbers =
    [
        "0", "-0.0", "1", "-1", "2", "3", "0.5", "1e-9", "1e-160", "5e-324", "1e-999", "0.9999999999999999", "1000",
        "1,234", "1.234", "100000", "2147483647", "2147483648", "-2147483649", "1e15", "-1e15", "9007199254740993",
        "9223372036854775807", "-9223372036854775808", "99999999999999999999", "1e150", "-1e150", "1e300",
        "1.7976931348623157e308", "-1.7976931348623157e308", "1e999", "nan", "inf", "-inf",
    ];

    private static readonly string[] Values =
        ["\"\"", "\" \"", "\"\\u0000\"", "\"nan\"", "\"1\"", "[]", "[[]]", "[1]", "[1, 2]", "{}", "true", "null"];

    private static readonly string[] Pieces =
    [
        .. "()[]{}<>\"'`,;.:=~+-*/^!&|#%\\_e0 \t\n\r\0".Select(each => each.ToString()),
        .. "\u001A\u001B\u0085\u00A0\u0301\u0130\u0663\u200B\u201C\u2028\u202E\u2212\uD800\uFEFF\uFF11\uFFFD²π"
            .Select(each => each.ToString()),
        "\U0001F600", "[[", "]]", "\"\"\"", "'''", "//", "/*", "\\u", "\\ud800", "\\UFFFFFFFF", "0x", "&#0;",
        "<![CDATA[", "<!DOCTYPE a>", "2024-02-30", "0001-01-01T00:00:00+14:00", "25:61:00", "NA", "#DIV/0!",
    ];

    private static readonly (string Open, string Close)[] Brackets =
        [("(", ")"), ("[", "]"), ("{a=", "}"), ("{\"a\":", "}"), ("<a>", "</a>"), ("abs(", ")"), ("-", ""), ("", "^2")];

    private static readonly Encoding[] Encodings =
        [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, Encoding.Latin1];

    /// <summary>One of the samples, damaged.</summary>
    public string Text(Random random) => Text(random.Pick(samples), random);

    public string Text(string text, Random random)
    {
        do
        {
            text = Edit(text, random);
        }
        while (random.Next(3) == 0);

        return text;
    }

    /// <summary>A damaged sample as a file: mostly in UTF-8, and now and then with damaged bytes too.</summary>
    public byte[] File(Random random)
    {
        Encoding? marked = random.Next(10) == 0 ? random.Pick(Encodings) : null;
        byte[] file = [.. marked?.GetPreamble() ?? [], .. (marked ?? Encoding.UTF8).GetBytes(Text(random))];
        return random.Next(10) == 0 ? Bytes(file, random) : file;
    }

    public static byte[] Bytes(byte[] file, Random random)
    {
        int at = random.Next(file.Length + 1), end = Math.Min(file.Length, at + random.Next(1, 5));
        byte[] noise = new byte[end - at];
        random.NextBytes(noise);
        return random.Next(8) switch
        {
            0 => file[..at],
            1 => [.. file[..at], .. file[end..]],
            2 => [.. file[..at], .. noise, .. file[at..]],
            3 or 4 => [.. file[..at], .. Enumerable.Repeat(random.Pick<byte>(0, 255), noise.Length), .. file[end..]],
            _ => [.. file[..at], .. noise, .. file[end..]],
        };
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Nest(string token, Random random)
    {
        (string open, string close) = random.Pick(Brackets);
        int depth = random.Pick(1, 1, 30, 900, 20_000);
        return Repeat(open, depth) + token + Repeat(close, depth);
    }

    /// <summary>Replaces one match of a pattern, if there is any.</summary>
    private static string Replace(string text, Regex pattern, Random random, Func<string, string> replace)
    {
        if (pattern.Count(text) is not (> 0 and int count))
        {
            return text;
        }

        Match match = pattern.Matches(text)[random.Next(count)];
        return text[..match.Index] + replace(match.Value) + text[(match.Index + match.Length)..];
    }

    [GeneratedRegex(@"(?<![\w.])-?\d[\d_]*(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"\p{L}\w*")]
    private static partial Regex Word();

    [GeneratedRegex(@"""[^""\n]*""|'[^'\n]*'|\[[^\[\]]*\]|\{[^{}]*\}|\([^()]*\)|<[^<>]*>|-?\d[\w.]*")]
    private static partial Regex Value();

    [GeneratedRegex(@"\w+|[^\w ]")]
    private static partial Regex Token();

    [GeneratedRegex(@"[^\n]*\n")]
    private static partial Regex Line();

    [GeneratedRegex(@"[\s\S]")]
    private static partial Regex Character();

    private string Edit(string text, Random random)
    {
        Regex any = random.Pick(Character(), Token(), Word(), Value(), Line());
        return random.Next(20) switch
        {
            < 6 => Replace(text, Number(), random, _ => random.Pick(Numbers)),
            < 9 => Replace(text, any, random, _ => Borrow(any, random)),
            < 11 => Replace(text, any, random, part => part + Borrow(any, random)),
            < 13 => Replace(text, any, random, _ => ""),
            < 15 => Replace(text, Character(), random, part => random.Pick(Pieces) + random.Pick(part, "")),
            15 => Replace(text, Value(), random, _ => random.Pick(Values)),
            16 => Replace(text, Word(), random, word => word.ToUpperInvariant()),
            17 => Replace(text, random.Pick(Number(), Value()), random, part => Nest(part, random)),
            18 => Replace(text, any, random, part => Repeat(part, part.Length > 99 ? 2 : random.Pick(2, 150, 3000))),
            _ => text[..random.Next(text.Length + 1)] + random.Pick("", Tail(random)),
        };
    }

    private string Borrow(Regex pattern, Random random) =>
        pattern.Matches(random.Pick(samples)) is [_, ..] found ? found[random.Next(found.Count)].Value : "";

    private string Tail(Random random) =>
        random.Pick(samples) is var other ? other[random.Next(other.Length + 1)..] : "";
}
