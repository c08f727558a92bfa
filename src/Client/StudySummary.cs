using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Client;

/// <summary>What a list shows of a study.</summary>
public sealed record StudySummary
{
    /// <inheritdoc cref="StudyState.Id"/>
    public required string Id { get; init; }

    /// <inheritdoc cref="StudyResult.Name"/>
    public required string Name { get; init; }

    /// <inheritdoc cref="StudyResult.Algorithm"/>
    public required string Algorithm { get; init; }

    /// <inheritdoc cref="StudyResult.Status"/>
    public required StudyStatus Status { get; init; }

    /// <inheritdoc cref="StudyState.Queued"/>
    public bool Queued { get; init; }

    /// <inheritdoc cref="StudyState.Submitted"/>
    public DateTimeOffset Submitted { get; init; }

    /// <inheritdoc cref="StudyResult.Evaluations"/>
    public long Evaluations { get; init; }

    /// <inheritdoc cref="StudyResult.Budget"/>
    public long? Budget { get; init; }

    /// <summary>The value of its best point; null where no evaluation was valid.</summary>
    public double? BestValue { get; init; }

    /// <summary>Whether that point meets every constraint.</summary>
    public bool Feasible { get; init; }

    internal static StudySummary Of(StudyEntry entry) => new()
    {
        Id = entry.Id,
        Name = entry.Name,
        Algorithm = entry.Algorithm,
        Status = entry.Status,
        Queued = entry.Queued,
        Submitted = entry.Submitted,
        Evaluations = entry.Evaluations,
        Budget = entry.Budget,
        BestValue = entry.BestValue,
        Feasible = entry.Feasible,
    };
}
