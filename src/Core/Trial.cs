namespace ChaosOpt;

/// <summary>A point at which a study wants its objective evaluated.</summary>
/// <param name="Id">Names the trial within its study.</param>
/// <param name="Point">The variables' values.</param>
public sealed record Trial(string Id, Point Point);
