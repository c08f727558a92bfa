namespace ChaosOpt.Fits;

/// <summary>Where a fit's rows come from. Threads share it.</summary>
internal interface IFitSource
{
    /// <summary>The complete rows of those of the used columns that there are.</summary>
    /// <exception cref="StudyException">The data cannot be read.</exception>
    FitRows Select(IReadOnlyList<ColumnUse> uses);
}
