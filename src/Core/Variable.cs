namespace ChaosOpt;

/// <summary>One named variable of a study, or a vector of variables of one kind.</summary>
public sealed record Variable
{
    private Variable(string name, VariableKind kind)
    {
        Name = name;
        Kind = kind;
    }

    /// <summary>The name that formulas and results use.</summary>
    public string Name { get; }

    /// <summary>Which values it takes.</summary>
    public VariableKind Kind { get; }

    /// <summary>The lowest value of a real or integer variable; −∞ where it has none.</summary>
    public double Min { get; private init; }

    /// <summary>The highest value of a real or integer variable; +∞ where it has none.</summary>
    public double Max { get; private init; }

    /// <summary>The values of a choice: all numbers, all strings, or true and false.</summary>
    public IReadOnlyList<Value> Choices { get; private init; } = [];

    /// <summary>How the search spreads between <see cref="Min"/> and <see cref="Max"/>.</summary>
    public Scale Scale { get; init; }

    /// <summary>
    /// Limits a real or whole variable to <see cref="Min"/>, <see cref="Min"/> + step, and so on up to
    /// <see cref="Max"/>. The sums are decimal, so steps of 0.1 give exactly 0.3. The scale must be linear.
    /// </summary>
    public double? Step { get; init; }

    /// <summary>Makes it a vector of this many elements, which formulas count from 1.</summary>
    public int? Size { get; init; }

    /// <summary>The initial guess, which is evaluated first: no value, one, or one for each element.</summary>
    public IReadOnlyList<Value> Start { get; init; } = [];

    /// <summary>A real number with no bounds. A <see cref="Start"/> tells the search its size.</summary>
    public static Variable Real(string name) => Real(name, double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>
    /// A real number from <paramref name="min"/> to <paramref name="max"/>, both included. Either may be infinite.
    /// </summary>
    public static Variable Real(string name, double min, double max) =>
        new(name, VariableKind.Real) { Min = min, Max = max };

    /// <summary>
    /// An integer from <paramref name="min"/> to <paramref name="max"/>, both included. <see cref="long.MinValue"/> and
    /// <see cref="long.MaxValue"/> stand for no bound.
    /// </summary>
    public static Variable Whole(string name, long min, long max) => new(name, VariableKind.Whole)
    {
        Min = min == long.MinValue ? double.NegativeInfinity : min,
        Max = max == long.MaxValue ? double.PositiveInfinity : max,
    };

    /// <summary>One of the listed numbers, strings or Booleans.</summary>
    /// <example><c>Variable.Choice("cooled", true, false)</c></example>
    public static Variable Choice(string name, params IEnumerable<Value> choices) =>
        new(name, VariableKind.Choice) { Choices = [.. choices] };
}

/// <summary>The values that a variable takes.</summary>
public enum VariableKind
{
    /// <summary>Any number between its bounds.</summary>
    Real,

    /// <summary>Any integer between its bounds: <c>type = "integer"</c> in a study file.</summary>
    Whole,

    /// <summary>One value of a list.</summary>
    Choice,
}

/// <summary>How a search spreads over a variable's range.</summary>
public enum Scale
{
    /// <summary>Equal differences get equal attention.</summary>
    Linear,

    /// <summary>A logarithmic scale. The bounds must be above 0.</summary>
    Log,
}
