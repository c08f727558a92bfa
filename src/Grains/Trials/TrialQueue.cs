using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Trials;

/// <summary>
/// The open queue of one submission of a study: it brings the book, the journal and the leases together. It runs on
/// its grain's scheduler, and <see cref="ITrialQueueGrain"/> documents its calls.
/// </summary>
internal sealed class TrialQueue
{
    private const string RosterName = "roster";

    /// <summary>How long an island's call waits, which is also how stale a status may be.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(500);

    private static readonly Answer Fatal =
        Answer.Failed(FormattableString.Invariant($"{Leases.MostDeaths} workers died while they evaluated one point."));

    private readonly TrialRegistry book;
    private readonly Journal journal;
    private readonly Leases leases;
    private readonly Durable<WorkerList> roster;
    private readonly TimeProvider clock;

    /// <summary>When each island last asked. The offer of one that has died runs out as a lease does.</summary>
    private readonly Dictionary<Guid, long> askers = [];

    private TaskCompletionSource news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long storedVersion;
    private bool isClosed;

    private TrialQueue(
        string incarnation, GrainRecords records, Durable<WorkerList> roster, bool workersSurvive, TimeProvider clock)
    {
        (Incarnation, this.roster, this.clock) = (incarnation, roster, clock);
        book = new TrialRegistry(incarnation);
        journal = new Journal(records, book);
        leases = new Leases(roster.Value, workersSurvive);
    }

    public string Incarnation { get; }

    public static async Task<TrialQueue> OpenAsync(
        string incarnation, GrainRecords records, bool workersSurvive, TimeProvider clock)
    {
        Durable<WorkerList> roster = await records.OpenAsync<WorkerList>(RosterName);
        var queue = new TrialQueue(incarnation, records, roster, workersSurvive, clock);
        await queue.journal.ReadAsync();
        return queue;
    }

    public static async Task RemoveAsync(GrainRecords records)
    {
        await Journal.RemoveAsync(records);
        await (await records.OpenAsync<WorkerList>(RosterName)).ChangeAsync(_ => null);
    }

    public async Task<QueueReply> AskAsync(TrialRequest request, bool withdraws)
    {
        if (withdraws)
        {
            book.Withdraw(request.Asker);
        }
        else
        {
            askers[request.Asker] = leases.Now;
            Task served = book.Post(request);
            Announce();
            await served.WaitAsync(LongestWait, clock).Quietly();
        }

        return new QueueReply(book.Look(request), leases.Lost);
    }

    public async Task<Trial[]> LeaseAsync(WorkerIdentity worker, int most, TimeSpan longest)
    {
        long start = clock.GetTimestamp();
        leases.Attend(worker, clock.GetUtcNow());

        // The next activation must know of every worker that may hold a trial.
        await StoreRosterAsync();
        while (!isClosed)
        {
            Trial[] trials = leases.IsHeldBack ? [] : book.Take(most, trial => leases.TryGrant(worker.Id, trial));
            TimeSpan left = longest - clock.GetElapsedTime(start);
            if (trials.Length > 0 || left.TotalMilliseconds < 1)
            {
                return trials;
            }

            await news.Task.WaitAsync(left, clock).Quietly();
        }

        return [];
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

        var entry = new JournalEntry(trial.Key, trial.Round, answer);
        await journal.AppendAsync(entry);
        leases.Settle(trial.Key);
        if (!ReferenceEquals(book.Find(trial.Key)?.Answer, answer))
        {
            return false;
        }

        leases.Credit(worker);
        return true;
    }

    public Task LeaveAsync(string worker)
    {
        leases.Dismiss(worker);
        Announce();
        return StoreRosterAsync();
    }

    public WorkerEntry[] ListWorkers() => leases.List();

    public void Tick()
    {
        leases.Tick(book.HasAnswer);
        foreach ((Guid asker, _) in askers.Where(each => leases.HasRunOut(each.Value)))
        {
            askers.Remove(asker);
            book.Withdraw(asker);
        }

        Announce();

        // Where these writes fail, the next tick tries again.
        StoreRosterAsync().Ignore();
        foreach (Trial trial in leases.HasFatalTrials ? book.Take(int.MaxValue, leases.IsFatal) : [])
        {
            AnswerAsync(worker: "", TrialId.Parse(trial.Id), Fatal).Ignore();
        }
    }

    /// <summary>Waits for the writes under way, and makes no other.</summary>
    public async Task CloseAsync()
    {
        isClosed = true;
        Announce();
        await journal.CloseAsync();
        await roster.SettleAsync().Quietly();
    }

    private bool IsOpen(TrialId trial) => trial.BelongsTo(Incarnation) && !book.HasAnswer(trial.Key);

    private async Task StoreRosterAsync()
    {
        if (storedVersion == leases.Version)
        {
            return;
        }

        long version = storedVersion;
        await roster.ChangeAsync(old =>
        {
            version = leases.Version;
            return isClosed || version == storedVersion ? old : leases.ToRoster();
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
