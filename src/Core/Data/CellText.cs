using System.Text.RegularExpressions;

namespace ChaosOpt.Data;

/// <summary>What a cell means where it is not a number.</summary>
internal static partial class CellText
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Missing = Words(
        "NA", "N/A", "N.A.", "<NA>", "NaN", "-NaN", "+NaN", "-nan(ind)", "NaT", "null", "(null)", "none", "nil",
        "missing", "\\N", "#N/A", "#NA", "#NV", "#N/D", "#N/B", "-", "--", "---", "\u2013", "\u2014", "?", ".");

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Summaries = Words(
        "total", "totals", "subtotal", "sum", "mean", "average", "avg", "median", "Summe", "Gesamt", "Gesamtergebnis",
        "Mittelwert", "somme", "moyenne", "suma", "promedio", "totale", "totaal", "Итого", "合計", "合计");

    public static bool IsMissing(ReadOnlySpan<char> text) => text.IsEmpty || Missing.Contains(text);

    /// <summary>The missing values that seldom name a group, unlike <c>none</c>, <c>-</c> and <c>Na</c>.</summary>
    public static bool IsNotAvailable(string text) =>
        text is "NA" or "N/A" or "n/a" or "<NA>" or "NaN" or "nan" or "NULL" or "\\N"
        || (text is ['#', ..] && IsMissing(text));

    /// <summary>Whether it labels a row that sums up others: <c>Total:</c>, <c>Grand total</c>.</summary>
    public static bool IsSummary(ReadOnlySpan<char> text) =>
        text.Length is >= 2 and <= 40
        && (text.EndsWith(" total", StringComparison.OrdinalIgnoreCase)
            || (char.IsLetter(text[0]) && Summaries.Contains(text.TrimEnd(": "))));

    /// <summary>Whether it could be a unit, and not a mistyped number: <c>m/s2</c>, <c>[10^3 kg]</c>.</summary>
    public static bool IsUnit(ReadOnlySpan<char> text) =>
        IsBracketed(text) ? !NumberText.IsNumber(text[1..^1]) || text[1..^1] is "1" : !LooseDigit().IsMatch(text);

    public static bool IsBracketed(ReadOnlySpan<char> text) => text is ['(', .., ')'] or ['[', .., ']'];

    /// <summary>Whether a <c>#</c> begins a spreadsheet's error, such as <c>#DIV/0!</c>, and so no comment.</summary>
    public static bool BeginsWithError(ReadOnlySpan<char> text) => text is ['#', not ' ', ..] && Error().IsMatch(text);

    public static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Words(params string[] words) =>
        new HashSet<string>(words, StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    // Any digit but that of 1/s, and a single one as a power: m2, s-1, m^3.
    [GeneratedRegex(@"(?<![\p{L}^]-?)(?!1/\p{L})\d|\d[.,]?\d")]
    private static partial Regex LooseDigit();

    // A column that is too narrow is saved as ####, which a separator tells from a ruled line.
    [GeneratedRegex(@"^(#(N/?[ADBV]|NV|[¡¿]?[\p{Lu}/0]{3,12}[!?])(?=$|[\s,;|])|#{3,}(?=[,;\t|]+[-\d]))",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Error();
}
