using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Interfaces;

/// <summary>
/// Stands between a study's islands and its workers: it leases trials, and journals their answers. Every call may be
/// repeated. Where the study has ended, is missing or has no use for workers, the queue is closed and holds nothing.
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

    /// <summary>Closes, and removes all that it stored for that submission of the study.</summary>
    [Alias("forget")]
    Task ForgetAsync(string incarnation);
}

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
internal sealed record WorkerEntry(WorkerIdentity Card, DateTimeOffset Joined, int Running, long Answered);
