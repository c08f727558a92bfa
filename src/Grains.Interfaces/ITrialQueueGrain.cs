using ChaosOpt.Evaluation;
using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Interfaces;

/// <summary>
/// Stands between a study's islands and its workers: it leases trials, journals their answers and keeps the trial
/// table. Every call may be repeated. Where the study has ended, is missing or has no use for workers, the queue is
/// closed, and only the table can be read.
/// </summary>
[Alias("trial-queue")]
internal interface ITrialQueueGrain : IGrainWithStringKey
{
    /// <summary>Offers an island's points, and waits a short while for their answers.</summary>
    [Alias("ask")]
    Task<QueueReply> AskAsync(QueueRequest request);

    /// <summary>Waits that long at most for trials, and leases up to so many to the worker.</summary>
    [Alias("lease")]
    Task<Lease> LeaseAsync(WorkerIdentity worker, int most, TimeSpan longest);

    /// <summary>Renews the leases of all the trials that the worker has. Gives how long a lease lasts.</summary>
    [Alias("heartbeat")]
    Task<TimeSpan> HeartbeatAsync(WorkerIdentity worker, string[] trials);

    /// <summary>Returns once the trial has a stored answer. True where it is this one.</summary>
    [Alias("answer")]
    Task<bool> AnswerAsync(string worker, string trial, [Immutable] Answer answer);

    /// <summary>Takes the worker off the list, and offers its trials again.</summary>
    [Alias("leave")]
    Task LeaveAsync(string worker);

    [Alias("workers")]
    Task<WorkerEntry[]> GetWorkersAsync();

    /// <summary>Appends the calls to the table, unless it has them. Gives how many of its rows have no point.</summary>
    [Alias("record")]
    Task<long> RecordAsync(CountedCalls counted);

    /// <summary>Appends the answers that were never counted, just before the study ends. It gives the same.</summary>
    [Alias("complete")]
    Task<long> CompleteAsync(string incarnation);

    /// <summary>Up to so many trials after the first so many: the table's, and then the journal's latest.</summary>
    [Alias("read")]
    Task<RowPage> ReadAsync(string incarnation, long after, int most);

    /// <summary>The same of the table alone. It waits for nothing else, so a plan can be made from it.</summary>
    [Alias("read-stored")]
    Task<RowPage> ReadStoredAsync(string incarnation, long after, int most);

    /// <summary>Gives the table of a study that is being submitted its parent's rows, after the settled ones.</summary>
    [Alias("inherit")]
    Task InheritAsync(string incarnation, RowPage rows);

    /// <summary>Closes once the study has ended, moves every answer to the table, and removes the journal.</summary>
    [Alias("seal")]
    Task SealAsync(string incarnation);

    /// <summary>Closes, and removes all that it stored for that submission of the study.</summary>
    [Alias("forget")]
    Task ForgetAsync(string incarnation);
}

/// <summary>Calls that a coordinator has counted, in their order.</summary>
/// <param name="Incarnation">The submission.</param>
/// <param name="Before">How many it had counted before them.</param>
/// <param name="Calls">The calls.</param>
[GenerateSerializer, Immutable, Alias("counted-calls")]
internal sealed record CountedCalls(string Incarnation, long Before, WorkerCall[] Calls);

/// <summary>An island's request on its way to the queue.</summary>
/// <param name="Incarnation">The submission to which the island belongs.</param>
/// <param name="Request">The request.</param>
/// <param name="Withdraws">Whether the island stops waiting, and only wants the answers that have come.</param>
[GenerateSerializer, Immutable, Alias("queue-request")]
internal sealed record QueueRequest(string Incarnation, TrialRequest Request, bool Withdraws);

/// <summary>The queue's answer to an island.</summary>
/// <param name="Reply">How the request stands.</param>
/// <param name="Lost">How many of the study's leases have ended with no answer.</param>
[GenerateSerializer, Immutable, Alias("queue-reply")]
internal sealed record QueueReply(TrialReply Reply, long Lost);

/// <summary>Who a worker is.</summary>
/// <param name="Id">Tells it from every other worker, and from itself before a restart.</param>
/// <param name="Name">What a status calls it.</param>
[GenerateSerializer, Immutable, Alias("worker-card")]
internal sealed record WorkerIdentity(string Id, string Name);

/// <summary>Trials for a worker.</summary>
/// <param name="Trials">The trials; none where the wait was in vain.</param>
/// <param name="Time">How long they stay the worker's without a heartbeat.</param>
/// <param name="IsClosed">Whether the queue is closed. The study's status says why.</param>
[GenerateSerializer, Immutable, Alias("lease")]
internal sealed record Lease(Trial[] Trials, TimeSpan Time, bool IsClosed = false);

/// <summary>A worker in a status.</summary>
/// <param name="Card">Who it is.</param>
/// <param name="Joined">When it first called.</param>
/// <param name="Running">How many trials it holds.</param>
/// <param name="Answered">How many of its answers have counted.</param>
[GenerateSerializer, Immutable, Alias("worker-line")]
internal sealed record WorkerEntry(WorkerIdentity Card, DateTimeOffset Joined, int Running, long Answered)
{
    /// <summary>How many of its calls for a trial have been waiting for a while.</summary>
    [Id(0)]
    public int Idle { get; init; }
}
