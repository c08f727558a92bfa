using System.Collections.ObjectModel;

namespace ChaosOpt;

/// <summary>How well the best point of a <see cref="FitObjective"/> suits the data, and how certain it is.</summary>
public sealed record FitSummary
{
    /// <summary>The rows in the sum.</summary>
    public required int RowsUsed { get; init; }

    /// <summary>The rows that have a missing value in a used column, or the weight 0.</summary>
    public required int RowsLeftOut { get; init; }

    /// <summary>The rows used, less the variables that are not pinned. It is never below 0.</summary>
    public required int DegreesOfFreedom { get; init; }

    /// <summary>The root of the sum of squares for each degree of freedom; null where there is none.</summary>
    public double? ResidualStandardDeviation { get; init; }

    /// <summary>
    /// 1 less the ratio of the sum of squares to that of the left side about its mean, both weighted. Null where the
    /// left side is the same in all rows, or depends on a variable.
    /// </summary>
    public double? RSquared { get; init; }

    /// <summary>
    /// For each real variable that is not pinned, its standard error, or null where it has none. An element of a vector
    /// is named as in a formula: <c>c[1]</c>. It is empty unless the study has completed.
    /// </summary>
    public IReadOnlyDictionary<string, double?> StandardErrors { get; init; } =
        ReadOnlyDictionary<string, double?>.Empty;

    /// <summary>Those of them that rest on a bound, so that their standard errors mislead.</summary>
    public IReadOnlyList<string> OnBound { get; init; } = [];

    /// <summary>Those of them that the data do not determine.</summary>
    public IReadOnlyList<string> NotIdentifiable { get; init; } = [];

    /// <summary>Each reason to doubt these figures, as a sentence.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
