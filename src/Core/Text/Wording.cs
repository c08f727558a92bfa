using System.Globalization;

namespace ChaosOpt.Text;

/// <summary>The pieces that messages about files are made of.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    /// <summary><c>vessel.toml:12</c>, or as much of that as is known. Line 0 is no line.</summary>
    public static string? Location(string? source, long line) =>
        line <= 0 ? source : (source is null ? "line " : source + ":") + line.ToString(CultureInfo.InvariantCulture);

    /// <summary>A user's text in quotes, cut short where it is long.</summary>
    public static string Quote(string text) => $"'{Abridge(text, LongestQuote)}'";

    /// <summary>A number to at most ten digits.</summary>
    public static string Figure(double number) => number.ToString("g10", CultureInfo.InvariantCulture);

    public static string Abridge(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)] + "...";

    /// <summary><c>'a', 'b' or 'c'</c>.</summary>
    public static string List(IReadOnlyList<string> names, string conjunction) => names.Count == 1
        ? Quote(names[0])
        : $"{string.Join(", ", names.SkipLast(1).Select(Quote))} {conjunction} {Quote(names[^1])}";
}
