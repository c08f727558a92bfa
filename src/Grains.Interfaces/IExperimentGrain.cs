namespace ChaosOpt.Grains.Interfaces;

/// <summary>
/// An experiment's coordinator. Every call may be repeated. A state of null means that there is no such experiment.
/// </summary>
[Alias("experiment")]
internal interface IExperimentGrain : IGrainWithStringKey
{
    /// <summary>Stores the experiment and starts it. One that is stored already goes on, unless it is paused.</summary>
    /// <param name="definition">An experiment file that names no other file.</param>
    [Alias("submit")]
    Task<ExperimentReply> SubmitAsync(string definition);

    /// <summary>Waits until the experiment has stopped running, or that long at most.</summary>
    [Alias("wait")]
    Task<ExperimentSnapshot?> WaitAsync(TimeSpan longest);

    /// <summary>Stops it for now, if it is running. The runs under way are computed again later.</summary>
    [Alias("pause")]
    Task<ExperimentSnapshot?> PauseAsync();

    /// <summary>Lets it go on, if it is paused.</summary>
    [Alias("resume")]
    Task<ExperimentSnapshot?> ResumeAsync();

    /// <summary>Stops it, and keeps the runs that have ended.</summary>
    [Alias("cancel")]
    Task<ExperimentSnapshot?> CancelAsync();

    /// <summary>Stops it, and removes all that is stored of it.</summary>
    [Alias("delete")]
    Task DeleteAsync();

    /// <summary>One page of the stored runs, from 0. It is empty past the last, and null after a deletion.</summary>
    [Alias("read")]
    Task<FinishedRun[]?> ReadAsync(string incarnation, int page);

    /// <summary>The definition, for the silos that compute its runs.</summary>
    [Alias("definition")]
    Task<string?> GetDefinitionAsync(string incarnation);

    /// <summary>The index's call: it goes on, or completes a deletion. True where it needs no further call.</summary>
    /// <param name="overdue">Whether the submission that listed it must have ended by now, on whichever silo.</param>
    [Alias("wake")]
    Task<bool> WakeAsync(bool overdue);
}

/// <summary>The list of a cluster's experiments, by which unfinished ones go on with no client attached.</summary>
[Alias("experiment-index")]
internal interface IExperimentIndexGrain : IGrainWithStringKey
{
    /// <summary>Lists an experiment, to be woken until it is at rest. False where there is no room for it.</summary>
    [Alias("add")]
    Task<bool> AddAsync(string id);

    [Alias("remove")]
    Task RemoveAsync(string id);

    /// <summary>The ids, the one that was last submitted first.</summary>
    [Alias("list")]
    Task<string[]> ListAsync();

    /// <summary>Wakes all that may have work to do. It fails, after trying them all, where any one does.</summary>
    [Alias("sweep")]
    Task SweepAsync();
}

/// <summary>How an experiment stands.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Incarnation">Tells it from a deleted experiment of the same id.</param>
/// <param name="Status">Running, paused, completed or cancelled; failed where faults have stopped it for now.</param>
/// <param name="Runs">How many runs it has.</param>
/// <param name="Done">How many of them have ended.</param>
/// <param name="ElapsedSeconds">How long it has been running.</param>
/// <param name="Fault">What holds it up, if anything does.</param>
[GenerateSerializer, Immutable, Alias("experiment-state")]
internal sealed record ExperimentSnapshot(
    string Id, string Incarnation, StudyStatus Status, int Runs, int Done, double ElapsedSeconds, string? Fault)
{
    /// <summary>How many runs each silo has ended since the experiment last set out, by <c>address:port</c>.</summary>
    [Id(0)]
    public Dictionary<string, int> Silos { get; init; } = [];

    [Id(1)]
    public string? Name { get; init; }

    /// <summary>When it was accepted; null where 0.1.0 did that.</summary>
    [Id(2)]
    public DateTimeOffset? Submitted { get; init; }

    /// <summary>The W3C context of its submission; null where that was not traced.</summary>
    [Id(3)]
    public string? TraceParent { get; init; }

    /// <summary>Its trace's page; null without a dashboard or a trace.</summary>
    [Id(4)]
    public string? TraceUrl { get; init; }
}

/// <summary>The answer to a submission: a state, or else a refusal.</summary>
[GenerateSerializer, Immutable, Alias("experiment-reply")]
internal sealed record ExperimentReply(ExperimentSnapshot? State, Refusal? Refusal);

/// <summary>A run's number in its experiment, and its record.</summary>
[GenerateSerializer, Immutable, Alias("finished-run")]
internal sealed record FinishedRun(int Run, RunRecord Record)
{
    /// <summary>How many are in every stored page but the last. It can never change.</summary>
    public const int PageSize = 200;
}
