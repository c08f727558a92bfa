using ChaosOpt.Rounds;

namespace ChaosOpt.Grains.Interfaces;

/// <summary>
/// A study's coordinator. Every call answers at once and may be repeated. Each gives the study's state after it, or
/// null where there is no such study.
/// </summary>
[Alias("study")]
internal interface IStudyGrain : IGrainWithStringKey
{
    /// <summary>Stores the study and starts it, unless this id has a study already.</summary>
    /// <param name="definition">The study as canonical JSON. Where it has no seed, the silo draws one.</param>
    /// <param name="parent">The id of the study whose trials it takes over, if any.</param>
    [Alias("submit")]
    Task<StudyReply> SubmitAsync(string definition, string? parent = null);

    /// <summary>Waits until the study has stopped running, or that long at most.</summary>
    [Alias("wait")]
    Task<StudyReply> WaitAsync(TimeSpan longest);

    [Alias("pause")]
    Task<StudyReply> PauseAsync();

    [Alias("resume")]
    Task<StudyReply> ResumeAsync();

    [Alias("cancel")]
    Task<StudyReply> CancelAsync();

    /// <summary>Stops the study and removes all that is stored of it. The reply holds its last state.</summary>
    [Alias("delete")]
    Task<StudyReply> DeleteAsync();

    /// <summary>The definition, for the silos that hold the study's islands.</summary>
    [Alias("definition")]
    Task<string?> GetDefinitionAsync();

    /// <summary>The state together with the plot history, which is too large for every reply.</summary>
    [Alias("trail")]
    Task<PlotHistoryReply?> GetPlotHistoryAsync();

    /// <summary>The study's line in a list, as of now.</summary>
    [Alias("entry")]
    Task<StudyEntry?> GetEntryAsync();

    /// <summary>The index's call for an open entry: the study goes on if it should, or else closes the entry.</summary>
    /// <param name="mark">The entry's mark.</param>
    /// <param name="overdue">
    /// Whether the command that opened the entry must have ended by now, on whichever silo.
    /// </param>
    [Alias("wake")]
    Task WakeAsync(long mark, bool overdue);
}

/// <summary>A coordinator's answer.</summary>
/// <param name="Result">The study's state; null where there is no such study, or it was refused.</param>
/// <param name="Refusal">Why a submission was refused.</param>
/// <param name="Stalled">Whether faults have stopped it for now. What is stored is whole, and can be resumed.</param>
[GenerateSerializer, Immutable, Alias("study-reply")]
internal sealed record StudyReply(StudyResult? Result, Refusal? Refusal = null, bool Stalled = false)
{
    [Id(0)]
    public DateTimeOffset Submitted { get; init; }

    /// <summary>Whether it should be running, but waits for room on its silo.</summary>
    [Id(1)]
    public bool Queued { get; init; }

    /// <summary>Where its grains are; null unless it should be running.</summary>
    [Id(2)]
    public PartSilos? Silos { get; init; }

    /// <summary>Its time rule, if it has one.</summary>
    [Id(3)]
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The submission's W3C <c>traceparent</c>; null where it was not traced.</summary>
    [Id(4)]
    public string? TraceParent { get; init; }

    /// <summary>The incarnation that its trial queue serves; null unless workers evaluate it.</summary>
    [Id(5)]
    public string? Queue { get; init; }

    /// <summary>
    /// The active silos, and the compute threads of the one that answers; null unless it should be running.
    /// </summary>
    [Id(9)]
    public (int Silos, int Threads)? Capacity { get; init; }

    /// <summary>What keeps it from running as it should; null where nothing does.</summary>
    [Id(7)]
    public Outage? Outage { get; init; }
}

/// <summary>All that a study's pictures need apart from its definition, at one moment.</summary>
/// <param name="State">The state.</param>
/// <param name="Incarnation">Tells the study from an earlier one with its id.</param>
/// <param name="PlotHistory">A copy of the plot history.</param>
/// <param name="TraceUrl">Its trace's page; null without a dashboard or a trace.</param>
[GenerateSerializer, Immutable, Alias("trail-reply")]
internal sealed record PlotHistoryReply(
    StudyReply State, string Incarnation, PlotHistory PlotHistory, string? TraceUrl);

/// <summary>
/// The silos of a study's grains, as <c>address:port</c>; null for a grain that has not answered yet.
/// </summary>
[GenerateSerializer, Immutable, Alias("part-silos")]
internal sealed record PartSilos(string Coordinator, string?[] Islands, string? Beliefs);

/// <summary>A <see cref="StudyException"/> on its way to a client.</summary>
/// <param name="Key">The key at fault.</param>
/// <param name="Cause">What is wrong.</param>
/// <param name="Full">Whether the study is sound, and the cluster has no room for it now.</param>
/// <param name="Taken">Whether another study has its id.</param>
[GenerateSerializer, Immutable, Alias("refusal")]
internal sealed record Refusal(string? Key, string Cause, bool Full = false, bool Taken = false)
{
    public static Refusal IdTaken(string id) => new(null, $"The id {id} belongs to another study.", Taken: true);

    public StudyException ToException() => new(Key, Cause) { IsIdTaken = Taken };
}
