namespace ChaosOpt.Formulas;

/// <summary>The sizes past which a study's formulas are refused. The docs list them.</summary>
internal static class FormulaLimits
{
    /// <summary>Characters in the formula, the constraints and the lets together.</summary>
    public const int Length = 2_000_000;

    /// <summary>Characters in the constraints that <c>all</c> repeats, if they were written out.</summary>
    public const int RepeatedLength = 10_000_000;

    /// <summary>The constraint rows up to which <c>all</c> may add more.</summary>
    public const int Constraints = 50_000;

    /// <summary>Operations as written, in all of them together. It bounds the time that compiling takes.</summary>
    public const int Instructions = 500_000;

    /// <summary>Brackets, calls, signs and powers inside one another.</summary>
    public const int Nesting = 1_000;

    /// <summary>Loops inside one another.</summary>
    public const int LoopNesting = 32;

    /// <summary>The size of the first and last value of a counter.</summary>
    public const int LoopBound = 1_000_000_000;

    /// <summary>Terms of all sums and products for one point.</summary>
    public const int Terms = 20_000_000;

    /// <summary>Operations in those terms.</summary>
    public const int LoopOperations = 1_000_000_000;

    /// <summary>Operations in all rows of a fit, for one point. An evaluation cannot be interrupted.</summary>
    public const long FitOperations = 20_000_000_000;

    /// <summary>Operations spent, while compiling, on bounds and indices that must be tried one by one.</summary>
    public const int CheckOperations = 50_000_000;
}
