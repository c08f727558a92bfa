namespace ChaosOpt.Fits;

/// <summary>Where a fit's rows come from. Threads share it.</summary>
internal interface IFitSource
{
    /// <summary>The complete rows of those of the named columns that there are.</summary>
    /// <param name="names">Names whose letter case matters only where two columns would clash.</param>
    /// <param name="exactNames">Names that mean something else, unless a column is spelled exactly so.</param>
    /// <exception cref="StudyException">The data cannot be read.</exception>
    FitRows Select(IReadOnlyList<string> names, IReadOnlyList<string> exactNames);
}
