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

    /// <summary>
    /// For the same names, the low and the high end of the 95% confidence interval, by Student's t. It is null for a
    /// variable that has no standard error or is at a bound.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>?> Intervals { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyList<double>?>.Empty;

    /// <summary>
    /// The correlation of each two variables that have standard errors: <c>Correlations["a"]["b"]</c>. It is empty
    /// where there are more than 100 of them.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Correlations { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyDictionary<string, double>>.Empty;

    /// <summary>Each let that depends on variables and on no column, once the study has completed.</summary>
    public IReadOnlyDictionary<string, DerivedValue> Derived { get; init; } =
        ReadOnlyDictionary<string, DerivedValue>.Empty;

    /// <summary>The variables that are at a bound, whose standard errors are misleading.</summary>
    public IReadOnlyList<string> OnBound { get; init; } = [];

    /// <summary>The variables that the data do not determine.</summary>
    public IReadOnlyList<string> NotIdentifiable { get; init; } = [];

    /// <summary>Each reason to doubt these figures, as a sentence.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A let at a fit's best point.</summary>
/// <param name="Value">Its value; null where that is not finite.</param>
/// <param name="StandardError">
/// Propagated to first order, with the correlations. Null where the data do not determine the let, or where no fitted
/// real variable moves it.
/// </param>
/// <param name="Interval">The ends of its 95% confidence interval; null too if it uses a variable at a bound.</param>
public sealed record DerivedValue(double? Value, double? StandardError, IReadOnlyList<double>? Interval);
