namespace ChaosOpt;

/// <summary>A checkpoint at which another version of ChaosOpt took a study over.</summary>
/// <param name="From">The version that had computed it so far.</param>
/// <param name="To">The version that went on.</param>
/// <param name="Evaluations">The study's evaluations at that checkpoint.</param>
public sealed record VersionChange(string From, string To, long Evaluations);
