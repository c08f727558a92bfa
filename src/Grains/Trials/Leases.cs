using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Grains.Trials;

/// <summary>
/// A study's workers, and the trials that each holds. Time passes in the ticks of a timer, so a silo that stood still
/// for a while does not blame its workers for the silence.
/// </summary>
internal sealed class Leases
{
    public const int TicksPerLease = 10;

    /// <summary>A trial that so many workers died with is offered no more.</summary>
    public const int MostDeaths = 5;

    /// <summary>
    /// A worker gets one trial at most that so many died with, so those beside a fatal one do not share its blame.
    /// </summary>
    private const int SuspectDeaths = 2;

    /// <summary>After an outage, a load balancer takes a while to let the workers through again.</summary>
    private const int TicksAfterOutage = 2 * TicksPerLease;

    /// <summary>For each unanswered trial, the workers that lost it and have not come back with it.</summary>
    private readonly Dictionary<Guid, HashSet<string>> deaths = [];

    /// <summary>When each unanswered trial was last handed out, and to whom.</summary>
    private readonly Dictionary<Guid, (string Worker, DateTimeOffset Time)> started = [];

    private readonly Dictionary<string, Worker> workers = [];
    private readonly Dictionary<Guid, (Worker Worker, long Renewed)> held = [];

    /// <summary>The last tick at which the cluster itself was out of order.</summary>
    private long outage = long.MinValue;

    /// <param name="before">What the last activation stored.</param>
    /// <param name="workersSurvive">Whether its workers may be alive, and still at their trials.</param>
    public Leases(WorkerList? before, bool workersSurvive)
    {
        Lost = before?.Lost ?? 0;
        foreach (StoredWorker line in workersSurvive ? before?.Workers ?? [] : [])
        {
            workers[line.Id] = new Worker(new WorkerIdentity(line.Id, line.Name), line.Joined)
            {
                Answered = line.Answered,
                IsAwaited = true,
            };
        }
    }

    public long Now { get; private set; }

    /// <summary>How many leases have run out with no answer.</summary>
    public long Lost { get; private set; }

    /// <summary>Rises with each change that <see cref="ToStored"/> must not miss.</summary>
    public long Version { get; private set; }

    /// <summary>Whether a worker from before has yet to say what it holds. Until then any trial may be its.</summary>
    public bool IsHeldBack => workers.Values.Any(worker => worker.IsAwaited);

    /// <summary>How many trials workers hold.</summary>
    public int Held => held.Count;

    public bool HasFatalTrials => deaths.Keys.Any(IsFatal);

    private IEnumerable<Worker> Present => workers.Values.Where(worker => !worker.HasLeft);

    /// <summary>Takes note that a worker is alive.</summary>
    public void Attend(WorkerIdentity identity, DateTimeOffset time)
    {
        if (!workers.TryGetValue(identity.Id, out Worker? worker))
        {
            workers[identity.Id] = worker = new Worker(identity, time);
            Version++;
        }

        // One that never says what it holds must not hold the others back for ever, nor one that has left its name.
        worker.Seen = worker.IsAwaited || worker.HasLeft ? worker.Seen : Now;
    }

    public bool IsFree(Guid trial) => !held.ContainsKey(trial);

    public bool IsFatal(Guid trial) => DeathsOf(trial) >= MostDeaths && IsFree(trial);

    /// <summary>Leases a trial unless it is leased or fatal, or would be the worker's second suspect.</summary>
    public bool TryGrant(string id, Guid trial, DateTimeOffset time = default)
    {
        if (IsFatal(trial) || (IsSuspect(trial) && HoldsSuspect(id)) || !TryHold(id, trial))
        {
            return false;
        }

        started[trial] = (id, time);
        return true;
    }

    /// <summary>When a worker took a trial; null unless that was its last lease from this activation.</summary>
    public DateTimeOffset? StartOf(string id, Guid trial) =>
        started.GetValueOrDefault(trial) is var lease && lease.Worker == id ? lease.Time : null;

    public string NameOf(string id) => workers.GetValueOrDefault(id)?.Identity.Name ?? id;

    /// <summary>Renews a worker's leases, and gives back to it those that nobody else has taken.</summary>
    public void Renew(string id, IEnumerable<Guid> trials)
    {
        if (workers[id] is not { HasLeft: false } worker)
        {
            return;
        }

        (worker.IsAwaited, worker.Seen) = (false, Now);
        foreach (Guid trial in trials)
        {
            deaths.GetValueOrDefault(trial)?.Remove(id);
            if (!TryHold(id, trial) && held.GetValueOrDefault(trial).Worker == worker)
            {
                held[trial] = (worker, Now);
            }
        }
    }

    /// <summary>Ends the lease of a trial that has its answer, whoever holds it.</summary>
    public void Settle(Guid trial)
    {
        held.Remove(trial);
        deaths.Remove(trial);
        started.Remove(trial);
    }

    /// <summary>The same for answers that were only found in the store, as after a write that seemed to fail.</summary>
    public void SettleAll(Func<Guid, bool> hasAnswer) => Array.ForEach([.. held.Keys.Where(hasAnswer)], Settle);

    public void Credit(string id) => workers.GetValueOrDefault(id)?.Answered += 1;

    /// <summary>The worker stays known for a lease's time, so that a late call cannot bring it back.</summary>
    public void Dismiss(string id)
    {
        if (workers.GetValueOrDefault(id) is { HasLeft: false } worker)
        {
            (worker.HasLeft, worker.IsAwaited, worker.Seen) = (true, false, Now);
            Version++;

            // What is handed back is not lost, so an interrupted run ends as an unbroken one does.
            Release(lease => lease.Worker == worker, isLost: _ => false);
        }
    }

    /// <summary>
    /// Takes note that the cluster is out of order, so that its workers' silence may be none of their doing.
    /// </summary>
    public void Excuse() => outage = Now;

    /// <summary>Ends the leases that were not renewed in time, and forgets silent workers.</summary>
    public void Tick(Func<Guid, bool> hasAnswer)
    {
        Now++;
        Release(lease => HasLapsed(lease.Renewed), isLost: trial => !hasAnswer(trial));
        foreach (Worker worker in workers.Values.Where(
            worker => worker.HasLeft ? HasRunOut(worker.Seen) : HasLapsed(worker.Seen)))
        {
            workers.Remove(worker.Identity.Id);
            Version++;
        }
    }

    public bool HasRunOut(long since) => Now - since > TicksPerLease;

    public WorkerEntry[] List()
    {
        Dictionary<Worker, int> running = held.Values.CountBy(lease => lease.Worker).ToDictionary();
        return
        [
            .. Present.OrderBy(worker => worker.Joined).Select(worker =>
                new WorkerEntry(worker.Identity, worker.Joined, running.GetValueOrDefault(worker), worker.Answered)),
        ];
    }

    public WorkerList ToStored() => new(
        [.. Present.Select(each => new StoredWorker(each.Identity.Id, each.Identity.Name, each.Joined, each.Answered))],
        Lost);

    private bool IsExcused(long lastHeard) => lastHeard <= outage;

    private bool HasLapsed(long lastHeard) => HasRunOut(IsExcused(lastHeard) ? outage + TicksAfterOutage : lastHeard);

    private int DeathsOf(Guid trial) => deaths.GetValueOrDefault(trial)?.Count ?? 0;

    private bool IsSuspect(Guid trial) => DeathsOf(trial) >= SuspectDeaths;

    private bool HoldsSuspect(string id) =>
        held.Any(each => each.Value.Worker.Identity.Id == id && IsSuspect(each.Key));

    private bool TryHold(string id, Guid trial) =>
        workers.GetValueOrDefault(id) is { HasLeft: false } worker && held.TryAdd(trial, (worker, Now));

    private void Release(Func<(Worker Worker, long Renewed), bool> ends, Func<Guid, bool> isLost)
    {
        foreach ((Guid trial, (Worker worker, long renewed)) in held.Where(lease => ends(lease.Value)))
        {
            held.Remove(trial);
            Version++;
            Lost += isLost(trial) ? 1 : 0;
            if (isLost(trial) && !IsExcused(renewed))
            {
                deaths.TryAdd(trial, []);
                deaths[trial].Add(worker.Identity.Id);
            }
        }
    }

    private sealed class Worker(WorkerIdentity identity, DateTimeOffset joined)
    {
        public WorkerIdentity Identity => identity;

        public DateTimeOffset Joined => joined;

        public long Seen { get; set; }

        public long Answered { get; set; }

        public bool IsAwaited { get; set; }

        public bool HasLeft { get; set; }
    }
}
