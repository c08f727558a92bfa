using System.Globalization;
using System.Text.RegularExpressions;
using ChaosOpt.Text;

namespace ChaosOpt.Files.Parsing;

/// <summary>Says how to mend the commonest syntax errors, and tidies the parser's words for the rest.</summary>
internal static class SyntaxAdvice
{
    private const string CurlyQuotes = "\u201C\u201D\u201E\u2018\u2019\u201A\u00AB\u00BB";
    private const int Reach = 200;
    private const int LongestCause = 200;

    public static string ForToml(string cause, string text, int offset)
    {
        (string before, string after) = Around(text, offset);
        string? advice = ForCharacters(before, after) ?? true switch
        {
            _ when cause.Contains("escape", StringComparison.OrdinalIgnoreCase) =>
                @"A backslash in ""double quotes"" starts an escape. Double it, or use 'single quotes'.",
            _ when cause.Contains("newline in a string", StringComparison.Ordinal) =>
                "A text has no closing quote on its line. A text of several lines goes in \"\"\"triple quotes\"\"\".",
            _ when cause.StartsWith("Invalid control character found", StringComparison.Ordinal) =>
                "A text holds a control character, which does not show. Type the text again.",
            _ when cause.StartsWith("Unable to parse integer", StringComparison.Ordinal) =>
                "An integer is beyond 9223372036854775807. Write a larger number with an exponent, as in 1e20.",
            _ when Matches(before, @"\d$") && Matches(after, @"^,\d") =>
                "A number takes a decimal point and no commas, as in 1.5 or 100_000.",
            _ when Matches(before, @"[=,\[]\s*[-+]?$") && Matches(after, @"^[-+]?\.\d") =>
                "A number needs a digit before its decimal point, as in 0.5.",
            _ when Matches(before, @"[=,\[]\s*$") && Matches(after, @"^(True|False|TRUE|FALSE)\b") =>
                "Write true and false in lower case.",
            _ when Matches(before, @"=\s*(\[.*)?$") && Matches(after, @"^[-(\p{L}]") =>
                "A text or a formula goes in quotes, and a list's items take commas between them.",
            _ when Matches(before, @"=\s*[-+]?[\d.]+\s*$") && Matches(after, @"^[-+*/^\p{L}]") =>
                "A duration or a formula goes in quotes, as in \"10m\" or \"2*x\".",
            _ when after.StartsWith("```", StringComparison.Ordinal) => "Remove the lines of Markdown's code fence.",
            _ when after.StartsWith(':') => "TOML puts '=' between a key and its value.",
            _ when after.StartsWith("//", StringComparison.Ordinal) || after.StartsWith(';') =>
                "A comment starts with '#'.",
            _ when Matches(before, @"^\s*[\w.]*$") && after is [> '\x7F', ..] && char.IsLetter(after[0]) =>
                "A key with letters outside ASCII goes in quotes.",
            _ => null,
        };
        return Describe("TOML", advice ?? cause, before, after);
    }

    public static string ForJson(string cause, string text, int offset)
    {
        (string before, string after) = Around(text, offset);
        string? advice = ForCharacters(before, after) ?? true switch
        {
            _ when text.AsSpan(Math.Min(offset, text.Length)).IsWhiteSpace() =>
                "It ends before all its quotes and brackets are closed.",
            _ when after.StartsWith('\'') => "JSON puts keys and texts in \"double quotes\".",
            _ when Matches(after, "^(NaN|Infinity|inf)") || (before.EndsWith('n') && Matches(after, @"^an\b")) =>
                "JSON has no NaN or Infinity. Write \"nan\" or \"inf\".",

            // The parser's own words quote all the rest of the document before they come to the cause.
            _ when cause.Contains("is an invalid JSON literal", StringComparison.Ordinal) =>
                "A text goes in \"double quotes\". Only true, false and null need none.",
            _ when cause.StartsWith("'0x0A' is invalid within", StringComparison.Ordinal) =>
                @"A text has no closing quote on its line. Write \n for a line break in it.",
            _ when cause.Contains("invalid escapable", StringComparison.Ordinal) =>
                "A backslash in a text starts an escape. Double it.",
            _ when after.StartsWith('#') => "A comment starts with '//'.",
            _ => null,
        };
        return Describe("JSON", advice ?? cause.Split(" LineNumber:")[0], before, after);
    }

    /// <summary>Advice on the characters that word processors and web pages put in place of plain ones.</summary>
    private static string? ForCharacters(string before, string after)
    {
        char at = after is [var first, ..] ? first : ' ';
        bool curlyQuoteLeftOpen = before.Any(CurlyQuotes.Contains) && before.AsSpan().Count('"') % 2 == 1;
        if (CurlyQuotes.Contains(at, StringComparison.Ordinal) || curlyQuoteLeftOpen)
        {
            return "It has curly quotes, as word processors write them. Replace them with straight ones (\").";
        }

        if (at is '\u2212' or '\u2013' or '\u2014')
        {
            return "It has a typographic dash. Replace it with a plain minus sign (-).";
        }

        if (at == '\uFFFD')
        {
            return "It has the sign U+FFFD, where a character was lost in a change of encoding. Type that one again.";
        }

        return at > '\x7F' && (char.IsWhiteSpace(at) || char.GetUnicodeCategory(at) == UnicodeCategory.Format)
            ? $"It has the invisible character U+{(int)at:X4}. Replace it with a plain space."
            : null;
    }

    private static string Describe(string format, string cause, string before, string after)
    {
        const int Shown = 30;
        string excerpt = (before.Length > Shown ? "..." + before[^Shown..] : before) + Wording.Abridge(after, Shown);
        string place = string.IsNullOrWhiteSpace(excerpt) ? "" : $" at '{excerpt.Trim()}'";
        return $"This is not valid {format}{place}. {Wording.Abridge(cause.Trim(), LongestCause).TrimEnd('.')}.";
    }

    /// <summary>The nearby parts of the line, on either side of a place.</summary>
    private static (string Before, string After) Around(string text, int offset)
    {
        offset = Math.Clamp(offset, 0, text.Length);
        string before = text[Math.Max(0, offset - Reach)..offset];
        string after = text[offset..Math.Min(text.Length, offset + Reach)];
        return (before[(before.LastIndexOf('\n') + 1)..], after.Split('\n')[0]);
    }

    private static bool Matches(string text, string pattern) => Regex.IsMatch(text, pattern);
}
