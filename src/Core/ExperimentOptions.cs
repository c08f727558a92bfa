namespace ChaosOpt;

/// <summary>How an experiment runs in this process. Nothing here changes its result.</summary>
public sealed record ExperimentOptions
{
    /// <summary>
    /// How many runs are computed at once. The default is the number of processors, or 1 where a problem is a C#
    /// function, which must otherwise be thread-safe.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>Receives each run as it ends.</summary>
    public IProgress<RunRecord>? Progress { get; init; }
}
