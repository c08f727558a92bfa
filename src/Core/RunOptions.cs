namespace ChaosOpt;

/// <summary>How a study runs in this process.</summary>
public sealed record RunOptions
{
    /// <summary>
    /// How many threads compute. Islands run on them, and they share the evaluations of a costly formula or fit. The
    /// default is one for a C# function, which need not be thread-safe then, and for workers, whose calls it does not
    /// limit. Otherwise it is the number of processors.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>Receives the study's state after each round.</summary>
    public IProgress<StudyResult>? Progress { get; init; }
}
