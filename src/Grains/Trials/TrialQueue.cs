using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Trials;

/// <summary>
/// The open queue of one submission of a study: it brings the registry, the journal and the leases together. It runs on
/// its grain's scheduler, and <see cref="ITrialQueueGrain"/> documents its calls.
/// </summary>
internal sealed class TrialQueue
{
    private const string WorkersName = "roster";

    /// <summary>How long an island's call waits, which is also how stale a status may be.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(500);

    /// <summary>A shorter wait for a trial is the usual pause between two calls.</summary>
    private static readonly TimeSpan IdleAfter = TimeSpan.FromMilliseconds(100);

    private static readonly Answer Fatal =
        Answer.Failed(FormattableString.Invariant($"{Leases.MostDeaths} workers died while they evaluated one point."));

    private readonly TrialRegistry registry;
    private readonly Journal journal;
    private readonly Leases leases;
    private readonly Durable<WorkerList> workers;
    private readonly TimeProvider clock;
    private readonly TrialSpans? spans;

    /// <summary>When each island last asked. The offer of one that has died runs out as a lease does.</summary>
    private readonly Dictionary<Guid, long> askers = [];

    /// <summary>The calls that wait for a trial, each with its worker and its start.</summary>
    private readonly List<(string Worker, long Since)> waiting = [];

    private TaskCompletionSource news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long storedVersion;

    /// <summary>Null where the workers run in this silo's process, which has the store to itself.</summary>
    private LeaseCheck? check;

    private bool isClosed;

    private TrialQueue(
        QueuedStudy study, GrainRecords records, Durable<WorkerList> workers, Leases leases, TimeProvider clock)
    {
        (Incarnation, this.workers, this.leases, this.clock) = (study.Key.Incarnation, workers, leases, clock);
        registry = new TrialRegistry(Incarnation, (study.Budget - study.Inherited) ?? long.MaxValue);
        journal = new Journal(records, registry, IsListedAsync);
        spans = study.Spans;
        Table = new TableKeeper(new TrialTable(records), registry, study);

        async Task<bool> IsListedAsync() => !workers.HasVanished
            && (workers.Value is null || (await records.OpenAsync<WorkerList>(WorkersName)).Value is not null);
    }

    public string Incarnation { get; }

    public TableKeeper Table { get; }

    /// <summary>Whether another activation has removed its records. It then stores nothing more.</summary>
    public bool IsRemoved => journal.IsRemoved || workers.HasVanished;

    public static async Task<TrialQueue> OpenAsync(
        QueuedStudy study, GrainRecords records, bool workersSurvive, TimeProvider clock)
    {
        Durable<WorkerList> workers = await records.OpenAsync<WorkerList>(WorkersName);
        var queue = new TrialQueue(study, records, workers, new Leases(workers.Value, workersSurvive), clock);
        queue.check = workersSurvive ? new LeaseCheck(records, queue.journal, queue.registry, study.Inherited) : null;
        await queue.journal.ReadAsync();
        study.Spans?.Recall(queue.registry.Answers);
        return queue;
    }

    /// <summary>Removes what only a study that runs needs: all but its table.</summary>
    public static async Task RemoveAsync(GrainRecords records)
    {
        await Journal.RemoveAsync(records);
        await (await records.OpenAsync<WorkerList>(WorkersName)).ChangeAsync(_ => null);
    }

    public async Task<QueueReply> AskAsync(TrialRequest request, bool withdraws)
    {
        if (withdraws)
        {
            registry.Withdraw(request.Asker);
        }
        else
        {
            askers[request.Asker] = leases.Now;
            Task served = registry.Post(request);
            Announce();
            await served.WaitAsync(LongestWait, clock).Quietly();
        }

        return new QueueReply(registry.Look(request), leases.Lost);
    }

    public async Task<Trial[]> LeaseAsync(WorkerIdentity worker, int most, TimeSpan longest)
    {
        long start = clock.GetTimestamp();
        leases.Attend(worker, clock.GetUtcNow());

        // The next activation must know of every worker that may hold a trial.
        await StoreWorkersAsync();
        while (!isClosed)
        {
            if (check is not null && !leases.IsHeldBack && registry.Take(1, leases.IsFree) is not [])
            {
                await check.PassAsync();
            }

            if (leases.Held >= registry.Room)
            {
                leases.SettleAll(registry.HasAnswer);
            }

            Trial[] trials = isClosed || leases.IsHeldBack ? [] : registry.Take(most, Grant);
            TimeSpan left = longest - clock.GetElapsedTime(start);
            if (trials.Length > 0 || left.TotalMilliseconds < 1)
            {
                return trials;
            }

            waiting.Add((worker.Id, start));
            await news.Task.WaitAsync(left, clock).Quietly();
            waiting.Remove((worker.Id, start));
        }

        return [];

        bool Grant(Guid trial) => leases.Held < registry.Room && leases.TryGrant(worker.Id, trial, clock.GetUtcNow());
    }

    public void Heartbeat(WorkerIdentity worker, IEnumerable<TrialId> trials)
    {
        bool wasHeldBack = leases.IsHeldBack;
        leases.Attend(worker, clock.GetUtcNow());
        leases.Renew(worker.Id, trials.Where(IsOpen).Select(trial => trial.Key));
        if (wasHeldBack)
        {
            Announce();
        }
    }

    public async Task<bool> AnswerAsync(string worker, TrialId trial, Answer answer)
    {
        if (!IsOpen(trial))
        {
            return false;
        }

        DateTimeOffset? started = leases.StartOf(worker, trial.Key);
        await journal.AppendAsync(new JournalEntry(trial.Key, trial.Round, answer)
        {
            Origin = registry.OriginOf(trial.Key),
            Worker = leases.NameOf(worker),
            Started = started,
            Seconds = (clock.GetUtcNow() - started)?.TotalSeconds,
        });
        leases.Settle(trial.Key);
        if (registry.Find(trial.Key) is not { } entry || !ReferenceEquals(entry.Answer, answer))
        {
            return false;
        }

        spans?.Add(entry);
        leases.Credit(worker);
        return true;
    }

    public Task LeaveAsync(string worker)
    {
        leases.Dismiss(worker);
        Announce();
        return StoreWorkersAsync();
    }

    public WorkerEntry[] ListWorkers() =>
    [
        .. leases.List().Select(worker => worker with
        {
            Idle = waiting.Count(call => call.Worker == worker.Card.Id && clock.GetElapsedTime(call.Since) > IdleAfter),
        }),
    ];

    public void Tick(bool storeFails)
    {
        // Silos that cannot store are not ready, and a load balancer then keeps every heartbeat from them.
        if (storeFails)
        {
            leases.Excuse();
        }

        leases.Tick(registry.HasAnswer);
        foreach ((Guid asker, _) in askers.Where(each => leases.HasRunOut(each.Value)))
        {
            askers.Remove(asker);
            registry.Withdraw(asker);
        }

        Announce();

        // Where these writes fail, the next tick tries again.
        StoreWorkersAsync().Ignore();
        foreach (Trial trial in leases.HasFatalTrials ? registry.Take(int.MaxValue, leases.IsFatal) : [])
        {
            AnswerAsync(worker: "", TrialId.Parse(trial.Id), Fatal).Ignore();
        }
    }

    /// <summary>Takes no further answer, and moves all that it has to the table.</summary>
    public async Task CompleteTableAsync()
    {
        await journal.CloseAsync();

        // After a write that failed, this finds out whether it happened.
        await journal.ReadAsync();
        await Table.CompleteAsync();
    }

    /// <summary>Waits for the writes under way, and makes no other.</summary>
    public async Task CloseAsync()
    {
        isClosed = true;
        Announce();
        await journal.CloseAsync();
        await Table.CloseAsync();
        await workers.SettleAsync().Quietly();
    }

    private bool IsOpen(TrialId trial) => trial.BelongsTo(Incarnation) && !registry.HasAnswer(trial.Key);

    private async Task StoreWorkersAsync()
    {
        if (storedVersion == leases.Version)
        {
            return;
        }

        long version = storedVersion;
        await workers.ChangeAsync(old =>
        {
            version = leases.Version;
            return isClosed || version == storedVersion ? old
                : IsRemoved ? throw new InvalidOperationException("The study has ended.")
                : leases.ToStored();
        });
        storedVersion = Math.Max(storedVersion, version);
    }

    /// <summary>Wakes the workers that wait for trials.</summary>
    private void Announce()
    {
        news.SetResult();
        news = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
