namespace ChaosOpt.Trials;

/// <summary>A stretch of a study's trial table.</summary>
/// <param name="Trials">The rows, in their order.</param>
/// <param name="Total">How many rows the whole table has.</param>
/// <param name="Settled">
/// How many of those keep their places. While a study runs, its latest answers follow them in the order of their
/// arrival, and get their final numbers at the next checkpoint.
/// </param>
internal sealed record TrialPage(IReadOnlyList<TrialRecord> Trials, long Total, long Settled)
{
    /// <summary>The most rows in one page. Large rows make a page shorter.</summary>
    public const int Largest = 1000;
}
