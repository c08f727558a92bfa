namespace ChaosOpt;

/// <summary>A point at which a study wants its objective evaluated.</summary>
/// <param name="Id">Names the trial within its study.</param>
/// <param name="Point">The variables' values.</param>
public sealed record Trial(string Id, Point Point)
{
    /// <summary>
    /// Counts the study's calls from 1, and is the same in every run of it. With one island, and answers used in the
    /// order of their proposals, it is the trial's <see cref="TrialRecord.Number"/>.
    /// </summary>
    public long Number { get; init; }
}
