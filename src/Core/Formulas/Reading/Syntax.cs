namespace ChaosOpt.Formulas.Reading;

/// <summary>A part of a parsed formula, from the position <c>Start</c> up to <c>End</c>.</summary>
internal abstract record Syntax(int Start, int End);

internal sealed record NumberSyntax(int Start, int End, double Value) : Syntax(Start, End);

internal sealed record TextSyntax(int Start, int End, string Text) : Syntax(Start, End);

/// <summary>A variable, a let or a constant.</summary>
internal sealed record NameSyntax(int Start, int End, string Name) : Syntax(Start, End);

/// <summary>The counter of an enclosing loop. The outermost has the depth 1.</summary>
internal sealed record CounterSyntax(int Start, int End, int Depth) : Syntax(Start, End);

internal sealed record ElementSyntax(int Start, int End, NameSyntax Vector, Syntax Index) : Syntax(Start, End);

internal sealed record CallSyntax(int Start, int End, NameSyntax Function, List<Syntax> Arguments)
    : Syntax(Start, End);

internal sealed record LoopSyntax(int Start, int End, bool IsSum, string Counter, Syntax From, Syntax To, Syntax Term)
    : Syntax(Start, End);

/// <summary>A constraint for each value of a counter.</summary>
internal sealed record AllSyntax(int Start, int End, string Counter, Syntax From, Syntax To, Syntax Constraint)
    : Syntax(Start, End);

internal sealed record PrefixSyntax(int Start, int End, TokenKind Sign, Syntax Operand) : Syntax(Start, End);

internal sealed record PowerSyntax(int Start, int End, Syntax Base, Syntax Exponent) : Syntax(Start, End);

/// <summary>Operands between signs of one precedence. It is flat, so that a long sum is not a deep tree.</summary>
internal sealed record ChainSyntax(int Start, int End, List<Syntax> Operands, List<Token> Signs) : Syntax(Start, End)
{
    public bool IsComparison => Signs[0].Kind is >= TokenKind.Less and <= TokenKind.NotEqual;

    public bool IsProduct => Signs[0].Kind is TokenKind.Times or TokenKind.Divide;
}

/// <summary>A whole formula, with the names in it that are neither functions nor counters.</summary>
internal sealed record ParsedFormula(FormulaSource Source, Syntax Root, List<NameSyntax> Names)
{
    /// <summary>Its calls and comparisons, which show how a column is used. The sides of a fit share them.</summary>
    public IReadOnlyList<Syntax> Parts { get; init; } = [];
}
