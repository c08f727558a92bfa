using System.Buffers;

namespace ChaosOpt.Text;

/// <summary>Writes users' text into CSV so that it stays text in a spreadsheet.</summary>
internal static class CsvCell
{
    /// <summary>Some spreadsheets also split at semicolons and tabs, where a formula could then begin.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <summary>
    /// The text as one cell. An apostrophe goes before what a spreadsheet would run as a formula, and before an
    /// apostrophe, so that <see cref="Unguard"/> can tell the two apart.
    /// </summary>
    public static string Of(string text)
    {
        string guarded = Guard(text);
        return guarded.AsSpan().ContainsAny(NeedQuotes) || guarded != guarded.Trim()
            ? $"\"{guarded.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : guarded;
    }

    /// <summary>What the text's cell holds, once its quotes are off.</summary>
    public static string Guard(string text) => NeedsGuard(text) ? $"'{text}" : text;

    /// <summary>The text that a cell stood for, once its quotes are off.</summary>
    public static string Unguard(string cell) => cell is ['\'', .. var text] && NeedsGuard(text) ? text : cell;

    private static bool NeedsGuard(string text) =>
        text is ['\t' or '\r' or '\n', ..]
        || text.TrimStart() is ['=' or '+' or '-' or '@' or '\'' or '＝' or '＋' or '－' or '＠', ..];
}
