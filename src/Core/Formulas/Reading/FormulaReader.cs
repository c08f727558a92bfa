namespace ChaosOpt.Formulas.Reading;

/// <summary>Parses a study's formulas, and holds them to the limit on their length together.</summary>
internal sealed class FormulaReader
{
    private long length;

    public ParsedFormula Formula(string key, string? text) => Parser.Parse(Source(key, text));

    public ParsedFormula Let(string name, string? text) => Formula($"objective.let.{name}", text);

    /// <summary>Each is parsed when it is asked for, so that errors come in the order of the file.</summary>
    public IEnumerable<ParsedFormula> Constraints(IReadOnlyList<string> texts) =>
        texts.Select((text, place) => Formula($"objective.constraints[{place + 1}]", text));

    public (ParsedFormula Left, ParsedFormula Right) Fit(string key, string? text) =>
        Parser.ParseFit(Source(key, text));

    private FormulaSource Source(string key, string? text)
    {
        length += text?.Length ?? 0;
        return length <= FormulaLimits.Length
            ? new FormulaSource(key, text ?? "")
            : throw new StudyException(key, FormattableString.Invariant(
                $"The formulas are longer than {FormulaLimits.Length:N0} characters in all. Use sum(...)."));
    }
}
