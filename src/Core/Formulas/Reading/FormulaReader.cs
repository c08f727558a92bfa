namespace ChaosOpt.Formulas.Reading;

/// <summary>Parses a study's formulas, and holds them to the limit on their length together.</summary>
internal sealed class FormulaReader
{
    private long length;
    private long repeated;

    public ParsedFormula Formula(string key, string? text) => Parser.Parse(Source(key, text));

    public ParsedFormula Let(string name, string? text) => Formula($"objective.let.{name}", text);

    /// <summary>Each is parsed when it is asked for, so that errors come in the order of the file.</summary>
    public IEnumerable<ParsedFormula> Constraints(IReadOnlyList<string> texts) =>
        texts.Select((text, place) => Formula($"objective.constraints[{place + 1}]", text));

    public (ParsedFormula Left, ParsedFormula Right) Fit(string key, string? text) =>
        Parser.ParseFit(Source(key, text));

    /// <summary>Counts the passes through a loop of constraints, each of which is compiled on its own.</summary>
    public void Repeat(FormulaSource source, AllSyntax loop, long passes)
    {
        repeated += passes * (loop.Constraint.End - loop.Constraint.Start);
        if (repeated > FormulaLimits.RepeatedLength)
        {
            throw source.Error(
                loop.Start,
                $"These are too many constraints: over {FormulaLimits.RepeatedLength:N0} characters if written out.");
        }
    }

    private FormulaSource Source(string key, string? text)
    {
        length += text?.Length ?? 0;
        return length <= FormulaLimits.Length
            ? new FormulaSource(key, text ?? "")
            : throw new StudyException(key, FormattableString.Invariant(
                $"The formulas are longer than {FormulaLimits.Length:N0} characters in all. Use sum(...)."));
    }
}
