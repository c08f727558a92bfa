using System.Globalization;
using ChaosOpt.Text;

namespace ChaosOpt.Formulas.Reading;

/// <summary>The text of one formula and the key that holds it, from which errors that point into it are made.</summary>
internal sealed record FormulaSource(string Key, string Text)
{
    private const int ExcerptReach = 36;

    public string Quote(Syntax syntax) => Wording.Quote(Text[syntax.Start..syntax.End]);

    public StudyException Error(int position, FormattableString cause) =>
        Error(position, cause, "");

    /// <summary>An error with the place, the cause, and the text around the place above a caret.</summary>
    public StudyException Error(int position, FormattableString cause, string hint)
    {
        int lineStart = Text.AsSpan(0, position).LastIndexOf('\n') + 1;
        int lineLength = Text.AsSpan(position).IndexOfAny('\r', '\n');
        int lineEnd = lineLength < 0 ? Text.Length : position + lineLength;
        int from = CharacterStart(Text, Math.Max(lineStart, position - ExcerptReach));
        int to = CharacterStart(Text, Math.Min(lineEnd, position + ExcerptReach));
        string before = (from > lineStart ? "..." : "") + Printable(Text[from..position]);
        string after = Printable(Text[position..to]) + (to < lineEnd ? "..." : "");

        string line = Text.AsSpan().TrimEnd().Contains('\n')
            ? $"line {Text.AsSpan(0, position).Count('\n') + 1}, "
            : "";
        int column = Width(Text[lineStart..position]) + 1;
        string message = Printable(cause.ToString(CultureInfo.InvariantCulture) + hint);
        string caret = new string(' ', Width(before)) + "^";
        return new StudyException(Key, $"{line}column {column}: {message}\n  {before}{after}\n  {caret}");
    }

    private static int Width(string text) => new StringInfo(text).LengthInTextElements;

    private static int CharacterStart(string text, int position) =>
        position > 0 && position < text.Length && char.IsSurrogatePair(text, position - 1) ? position - 1 : position;

    private static string Printable(string text) => string.Concat(text.Select(each =>
        char.IsControl(each) || char.IsWhiteSpace(each) || char.GetUnicodeCategory(each) == UnicodeCategory.Format
            ? ' '
            : each));
}

/// <summary>A part of a formula, from one position up to another.</summary>
internal readonly record struct Excerpt(FormulaSource Source, int Start, int End)
{
    /// <summary>The text in quotes, on one line, and its key.</summary>
    public override string ToString() =>
        $"{Wording.Quote(Source.Text[Start..End].ReplaceLineEndings(" "))} of {Source.Key}";
}
