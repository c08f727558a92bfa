using ChaosOpt.Logging;

namespace ChaosOpt.Grains;

/// <summary>How a silo runs studies. None of it changes a result.</summary>
internal sealed record StudyHostOptions
{
    /// <summary>The threads that compute, shared by all studies.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The time between checkpoints, which is about the most work that a crash undoes.</summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How often in a row a study goes back to one checkpoint before it stalls; null for ever.</summary>
    public int? Recoveries { get; init; }

    /// <summary>Receives every evaluation, in a silo that runs one study.</summary>
    public EvaluationLog? Log { get; init; }
}
