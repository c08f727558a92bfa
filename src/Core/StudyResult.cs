using System.Text.Json;
using System.Text.Json.Serialization;

namespace ChaosOpt;

/// <summary>A study's state: its final result, or its progress so far.</summary>
public sealed record StudyResult
{
    internal static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    /// <summary>The study's name and a short code.</summary>
    public required string Id { get; init; }

    /// <summary>The study's name.</summary>
    public required string Name { get; init; }

    /// <summary>The algorithm's name.</summary>
    public required string Algorithm { get; init; }

    /// <summary>The seed that gives this result again.</summary>
    public required long Seed { get; init; }

    /// <summary>Whether it is still going and, if not, how it ended.</summary>
    public required StudyStatus Status { get; init; }

    /// <summary>Why it stopped; null while it runs.</summary>
    public StopReason? StopReason { get; init; }

    /// <summary>How often the objective was evaluated, failures included.</summary>
    public long Evaluations { get; init; }

    /// <summary>How many of the evaluations gave no finite value.</summary>
    public long FailedEvaluations { get; init; }

    /// <summary>
    /// How many trials a worker took and did not answer in time. They were offered again, and are not evaluations.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long LostTrials { get; init; }

    /// <summary>How many of the evaluations it took over from the study that it continues.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long InheritedTrials { get; init; }

    /// <summary>How many trials version 0.1.0 stored without their points, which a replay could not find.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long TrialsWithoutPoint { get; init; }

    /// <summary>The counts of its known results; null where it has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public KnownSummary? Known { get; init; }

    /// <summary>Its running time, without start-up and pauses.</summary>
    public double ElapsedSeconds { get; init; }

    /// <summary>The best point; null where no evaluation was valid.</summary>
    public Solution? Best { get; init; }

    /// <summary>The statistics of a fit; null for any other objective.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FitSummary? Fit { get; init; }

    /// <summary>The improvements of the best feasible value, thinned to at most 512.</summary>
    public IReadOnlyList<HistoryPoint> History { get; init; } = [];

    /// <summary>Whether lower or higher values are better.</summary>
    public Goal Goal { get; init; }

    /// <summary>How many islands search.</summary>
    public int Islands { get; init; }

    /// <summary>
    /// How many trials it has out at once, and so how many workers it can feed; null where it takes none.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Concurrency { get; init; }

    /// <summary>The most evaluations that it may make; null where only time limits it.</summary>
    public long? Budget { get; init; }

    /// <summary>Why the study or an evaluation failed, and any warning about a tolerance.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Message { get; init; }

    /// <summary>The version of ChaosOpt that computed it last; null where 0.1.0 stored it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Version { get; init; }

    /// <summary>
    /// Where other versions took it over, so that no single one may give this result again; null where none did.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<VersionChange>? VersionChanges { get; init; }

    /// <summary>Reads what <see cref="ToJson"/> wrote.</summary>
    public static StudyResult FromJson(string json) =>
        JsonSerializer.Deserialize<StudyResult>(json, JsonOptions) ?? throw new JsonException("The result is null.");

    /// <summary>The result as <c>--json</c> prints it. Its numbers read back exactly.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, JsonOptions);
}

/// <summary>Whether a study is still going and, if not, how it ended.</summary>
public enum StudyStatus
{
    /// <summary>It is searching.</summary>
    Running,

    /// <summary>It was paused or interrupted. A stored study can resume from here.</summary>
    Paused,

    /// <summary>It met a stop rule.</summary>
    Completed,

    /// <summary>It was cancelled before it met a stop rule.</summary>
    Cancelled,

    /// <summary>No evaluation was valid, or an error ended it.</summary>
    Failed,
}

/// <summary>Why a study stopped.</summary>
public enum StopReason
{
    /// <summary>The budget is spent.</summary>
    Evaluations,

    /// <summary>A feasible value is at least as good as the target.</summary>
    Target,

    /// <summary>The time is up.</summary>
    Time,

    /// <summary>
    /// Independent starts agree, in a costly study with no stop rule. Or restarts are off, and every island has ended
    /// by the algorithm's own rule.
    /// </summary>
    Converged,

    /// <summary>There is no point left to evaluate.</summary>
    Exhausted,

    /// <summary>Every evaluation failed.</summary>
    NoValidEvaluation,

    /// <summary>It was paused, or its process was told to stop.</summary>
    Interrupted,

    /// <summary>It was cancelled.</summary>
    Cancelled,

    /// <summary>An error ended it. The result's message names it.</summary>
    Error,

    /// <summary>The last <see cref="StopRules.Patience"/> evaluations brought no better point.</summary>
    Patience,
}
