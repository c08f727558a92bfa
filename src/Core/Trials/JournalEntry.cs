using System.Text.Json.Serialization;

namespace ChaosOpt.Trials;

/// <summary>A worker's answer as it is kept.</summary>
/// <param name="Key">Its trial's <see cref="TrialKey"/>.</param>
/// <param name="Round">The round that asked for it first.</param>
/// <param name="Answer">The answer.</param>
internal sealed record JournalEntry(Guid Key, long Round, Answer Answer)
{
    /// <summary>
    /// What was asked. It is null in version 0.1.0, and where an answer came after a crash and before the replay.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TrialOrigin? Origin { get; init; }

    /// <inheritdoc cref="TrialRecord.Worker"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Worker { get; init; }

    /// <inheritdoc cref="TrialRecord.Started"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? Started { get; init; }

    /// <inheritdoc cref="TrialRecord.Seconds"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Seconds { get; init; }

    /// <summary>About how long those parts of its JSON are that can be long. Pages are sized by it.</summary>
    public int Characters() => (Answer.Failure?.Length ?? 0) + (Answer.Folder?.Length ?? 0)
        + (24 * (Answer.Constraints.Count + Answer.Outputs.Count + (Origin?.Point.Slots.Length ?? 0)));
}

/// <summary>A trial's point, and who asked for it.</summary>
/// <param name="Point">The point.</param>
/// <param name="Island">The island, from 0.</param>
/// <param name="Proposer">The member of a portfolio.</param>
/// <param name="Number">Its <see cref="Trial.Number"/>; null where that is no longer known.</param>
internal sealed record TrialOrigin(Point Point, int Island, string? Proposer, long? Number);
