using System.Text.Json.Serialization;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Rounds;

namespace ChaosOpt.Grains.Studies;

/// <summary>A study as it was submitted. It is stored once, apart from the record, since it may be large.</summary>
/// <param name="Definition">The study as canonical JSON, with its seed.</param>
/// <param name="Fingerprint">The hash of the text that was submitted, by which a repeat is known.</param>
/// <param name="Table">
/// The incarnation, where the study takes over trials. It finds their table if the submission breaks off.
/// </param>
/// <param name="IsVerbatim">False where version 0.1.0 wrote it, which stated a tolerance that its user had not.</param>
internal sealed record StoredDefinition(
    [property: JsonConverter(typeof(LongTextConverter))] string Definition,
    string Fingerprint,
    string? Table = null,
    bool IsVerbatim = false);

/// <summary>What a coordinator stores of a study's progress.</summary>
internal sealed record StudyRecord
{
    /// <inheritdoc cref="StudyKey.Incarnation"/>
    public required string Incarnation { get; init; }

    /// <summary>
    /// What users see while no driver knows better. Its status says whether the study should be running.
    /// </summary>
    public required StudyResult Result { get; init; }

    public DateTimeOffset Submitted { get; init; }

    /// <summary>
    /// The bytes that it is expected to need while it runs, so that it can queue without being compiled.
    /// </summary>
    public long Memory { get; init; }

    /// <summary>Whether its algorithm has a belief space.</summary>
    public bool HasBeliefs { get; init; }

    /// <summary>Whether workers evaluate it.</summary>
    public bool HasWorkers { get; init; }

    /// <summary>Its time rule, if it has one.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// The submission's W3C <c>traceparent</c>, which the study's spans continue; null where none came.
    /// </summary>
    public string? TraceParent { get; init; }

    /// <summary>How often a driver has set out. Only the one that raised it last may write.</summary>
    public long Epoch { get; init; }

    /// <summary>The committed checkpoint; null before the first one and after the end.</summary>
    public Checkpoint? Checkpoint { get; init; }

    /// <summary>The plot history at a pause or at the end; null while the checkpoint holds the latest one.</summary>
    [JsonPropertyName("Trail")]
    public PlotHistory? PlotHistory { get; init; }

    /// <summary>The record of a study that has not begun.</summary>
    public static StudyRecord New(StudyPlan plan, StudyKey key, DateTimeOffset submitted) => new()
    {
        Incarnation = key.Incarnation,
        Result = new Coordinator(plan).ToResult(key.Id, null, TimeSpan.Zero),
        Submitted = submitted,
        Memory = (long)StudyMemory.Of(plan),
        HasBeliefs = plan.Beliefs is not null,
        HasWorkers = plan.HasWorkers,
        TimeLimit = plan.Study.Stop.Time,
    };

    public PlotHistory? LatestPlotHistory() => PlotHistory ?? Checkpoint?.Coordinator.PlotHistory;
}

/// <summary>A point between two rounds from which a study can go on.</summary>
/// <param name="Coordinator">The coordinator's state.</param>
/// <param name="PartRounds">For each part of the study, the round of its snapshot: the last in which it ran.</param>
/// <param name="Elapsed">The running time so far.</param>
/// <param name="Log">Where the log ended, if there was one.</param>
internal sealed record Checkpoint(CoordinatorState Coordinator, long[] PartRounds, TimeSpan Elapsed, LogMark? Log);
