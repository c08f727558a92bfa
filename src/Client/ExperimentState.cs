using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;
using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Client;

/// <summary>An experiment on a cluster, at one moment.</summary>
public sealed record ExperimentState
{
    /// <summary>The id by which the cluster knows it.</summary>
    public required string Id { get; init; }

    /// <inheritdoc cref="Experiment.Name"/>
    public required string Name { get; init; }

    /// <summary>Whether it is running, paused, completed or cancelled.</summary>
    public required StudyStatus Status { get; init; }

    /// <summary>Whether it is neither running nor paused.</summary>
    [JsonIgnore]
    public bool HasEnded => Status is not (StudyStatus.Running or StudyStatus.Paused);

    /// <inheritdoc cref="Experiment.Runs"/>
    public required int Runs { get; init; }

    /// <summary>How many of them have ended. After a crash it may step back by the last second's.</summary>
    public required int Done { get; init; }

    /// <summary>How long it has been running, without its pauses.</summary>
    public required double ElapsedSeconds { get; init; }

    /// <summary>How many runs each silo has ended since it last started or resumed, by <c>address:port</c>.</summary>
    public required IReadOnlyDictionary<string, int> Silos { get; init; }

    /// <summary>What holds it up, if anything does.</summary>
    public string? Message { get; init; }

    /// <summary>When the cluster accepted it; null where version 0.1.0 did.</summary>
    public DateTimeOffset? Submitted { get; init; }

    /// <inheritdoc cref="StudyState.TraceId"/>
    public string? TraceId { get; init; }

    /// <summary>The page of that trace; null where the silos know no dashboard.</summary>
    [JsonInclude]
    internal string? TraceUrl { get; init; }

    /// <inheritdoc cref="ExperimentSnapshot.Incarnation"/>
    internal string Incarnation { get; init; } = "";

    /// <summary>The state as <c>status --json</c> prints it.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, StudyResult.JsonOptions);

    internal static ExperimentState? Of(ExperimentSnapshot? snapshot) => snapshot is null ? null : new()
    {
        Id = snapshot.Id,
        Name = snapshot.Name ?? snapshot.Id,
        Status = snapshot.Status,
        Runs = snapshot.Runs,
        Done = snapshot.Done,
        ElapsedSeconds = snapshot.ElapsedSeconds,
        Silos = snapshot.Silos,
        Message = snapshot.Fault,
        Submitted = snapshot.Submitted,
        TraceId = ActivityContext.TryParse(snapshot.TraceParent, null, out ActivityContext trace)
            ? trace.TraceId.ToString()
            : null,
        TraceUrl = snapshot.TraceUrl,
        Incarnation = snapshot.Incarnation,
    };
}
