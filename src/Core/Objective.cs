using System.Collections.ObjectModel;

namespace ChaosOpt;

/// <summary>What a study minimizes or maximizes, and the constraints that a solution must meet.</summary>
public abstract record Objective
{
    /// <summary>The tolerance of an equality whose terms are of size 1 or more, where a study states none.</summary>
    internal const double DefaultTolerance = 1e-6;

    private protected Objective()
    {
    }

    /// <summary>Whether lower or higher values are better.</summary>
    public Goal Goal { get; init; }

    /// <summary>Formulas such as <c>a &lt;= b</c>, <c>a &lt;= b &lt;= c</c> or <c>a == b</c>.</summary>
    public IReadOnlyList<string> Constraints { get; init; } = [];

    /// <summary>Named constants and sub-expressions, as formulas. They may use each other in any order.</summary>
    public IReadOnlyDictionary<string, string> Let { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>
    /// How far apart the two sides of an equality may be. Unless it is set, it reads as 1e-6, and an equality whose
    /// terms are smaller than 1 gets that share of their size.
    /// </summary>
    public double Tolerance { get => StatedTolerance ?? DefaultTolerance; init => StatedTolerance = value; }

    internal double? StatedTolerance { get; init; }

    /// <summary>Whether it has the hash of another objective: the same with, or without, a stated 1e-6.</summary>
    internal bool SharesHash =>
        Tolerance == DefaultTolerance && (this with { StatedTolerance = null }).HasScaledTolerance;

    /// <summary>Whether it may have an equality whose tolerance follows from its terms.</summary>
    internal bool HasScaledTolerance =>
        StatedTolerance is null && Constraints.Any(text => text?.Contains("==", StringComparison.Ordinal) == true);
}

/// <summary>The direction in which values get better.</summary>
public enum Goal
{
    /// <summary>Lower values are better.</summary>
    Minimize,

    /// <summary>Higher values are better.</summary>
    Maximize,
}

/// <summary>An objective that is an expression in the study's variables.</summary>
/// <param name="Formula">The expression, such as <c>(x - 1)^2 + sin(y)</c>.</param>
public sealed record FormulaObjective(string Formula) : Objective;

/// <summary>A built-in test function. Its variable is the vector <c>x</c>.</summary>
/// <param name="Name">The function's name, as <c>chaosopt benchmarks</c> lists it.</param>
public sealed record BenchmarkObjective(string Name) : Objective
{
    /// <summary>The length of <c>x</c>. Needed unless the function has a fixed one.</summary>
    public int? Dimension { get; init; }

    /// <summary>Moves the optimum to a place in the central 80% of the box, drawn from this number.</summary>
    public long? Shift { get; init; }

    /// <summary>Which instance of a BBOB function, from 1, the default. Other functions have none.</summary>
    public int? Instance { get; init; }

    /// <summary>Replaces the function's usual bounds, in every coordinate.</summary>
    public (double Min, double Max)? Bounds { get; init; }
}

/// <summary>An objective that is a C# function. It runs in the caller's process, never on a silo.</summary>
/// <param name="Function">
/// Gives a point's value. NaN, an infinity or an exception makes a failed evaluation: counted, and never the best.
/// </param>
public sealed record FunctionObjective(Func<Point, double> Function) : Objective;
