using System.Collections.ObjectModel;

namespace ChaosOpt;

/// <summary>How well the best point of a <see cref="FitObjective"/> suits the data, and how certain it is.</summary>
public sealed record FitSummary
{
    /// <summary>The rows in the sum.</summary>
    public required int RowsUsed { get; init; }

    /// <summary>The rows that have a missing value in a used column, or the weight 0.</summary>
    public required int RowsLeftOut { get; init; }

    /// <summary>The rows used, minus the variables that are not fixed. It is never below 0.</summary>
    public required int DegreesOfFreedom { get; init; }

    /// <summary>The square root of the sum of squares per degree of freedom; null if there are none.</summary>
    public double? ResidualStandardDeviation { get; init; }

    /// <summary>
    /// 1 minus the ratio of the sum of squares to that of the left side about its mean, both weighted. Null where the
    /// left side is the same in all rows, or depends on a variable.
    /// </summary>
    public double? RSquared { get; init; }

    /// <summary>
    /// For each real variable that is not fixed, its standard error, or null where it has none. An element of a vector
    /// is named as in a formula: <c>c[1]</c>. It is empty unless the study has completed.
    /// </summary>
    public IReadOnlyDictionary<string, double?> StandardErrors { get; init; } =
        ReadOnlyDictionary<string, double?>.Empty;

    /// <summary>The variables that are at a bound, whose standard errors are misleading.</summary>
    public IReadOnlyList<string> OnBound { get; init; } = [];

    /// <summary>The variables that the data do not determine.</summary>
    public IReadOnlyList<string> NotIdentifiable { get; init; } = [];

    /// <summary>Each reason to doubt these figures, as a sentence.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
