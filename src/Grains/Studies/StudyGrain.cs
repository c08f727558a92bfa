using System.Diagnostics;
using ChaosOpt.Grains.Admitting;
using ChaosOpt.Grains.Index;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Rounds;
using Orleans.Concurrency;

namespace ChaosOpt.Grains.Studies;

/// <summary>
/// A study's coordinator as its users meet it: it keeps the record, obeys commands one at a time, and has a
/// <see cref="StudyRun"/> in the background whenever the record says that the study is running. Its entry in the
/// index is open from before a command's first write until the study is at rest, with nothing left to remove.
/// </summary>
[Reentrant, GrainType("study"), CollectionAgeLimit(Minutes = 2)]
internal sealed class StudyGrain(
    [PersistentState("definition")] IPersistentState<Slot<StoredDefinition>> storedDefinition,
    [PersistentState("study")] IPersistentState<Slot<StudyRecord>> storedRecord,
    Admission admission,
    RunQueue queue,
    StudyWaker waker,
    StudyServices services) : Grain, IStudyGrain, IDisposable
{
    private readonly Durable<StoredDefinition> definition = new(storedDefinition);
    private readonly Durable<StudyRecord> record = new(storedRecord);
    private readonly Turns commands = new();
    private StudyRun? run;

    /// <summary>
    /// What closes the study's open entry; null where it is closed, or this activation has not been told.
    /// </summary>
    private long? mark;

    private bool leaving;

    private string Id => GrainKeys.ReadStudyId(this.GetPrimaryKeyString());

    private IIndexGrain Index => services.Grains.IndexOf(Id);

    private StudyStatus? Status => record.Value?.Result.Status;

    private bool HasEnded => Status is not (null or StudyStatus.Running or StudyStatus.Paused);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        RunIfDue();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (leaving || Status == StudyStatus.Running)
        {
            waker.Request();
        }

        leaving = true;
        return Task.CompletedTask;
    }

    public async Task<StudyReply> SubmitAsync(string study)
    {
        string? traceParent = Activity.Current?.Id;
        Refusal? refusal = null;
        StudyReply reply = await CommandAsync(async () => refusal = await AcceptAsync(study, traceParent));
        return refusal is null ? reply : new StudyReply(null, refusal);
    }

    public async Task<StudyReply> WaitAsync(TimeSpan longest)
    {
        if (run is { } current && longest > TimeSpan.Zero)
        {
            await current.Stopped.WaitAsync(longest, services.Clock).ConfigureAwait(
                ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        }

        return Reply();
    }

    public Task<StudyReply> PauseAsync() => CommandAsync(async () =>
    {
        await StopAsync(StudyStatus.Paused, StopReason.Interrupted);
        RestSoon();
    });

    public Task<StudyReply> CancelAsync() => CommandAsync(async () =>
    {
        if (Status == StudyStatus.Paused)
        {
            await OpenAsync();
        }

        await StopAsync(StudyStatus.Cancelled, StopReason.Cancelled);
        RestSoon();
    });

    public Task<StudyReply> ResumeAsync() => CommandAsync(async () =>
    {
        if (Status == StudyStatus.Paused)
        {
            await OpenAsync();
            await record.ChangeAsync(old =>
                old! with { Result = old.Result with { Status = StudyStatus.Running, StopReason = null } });
        }
    });

    public async Task<StudyReply> DeleteAsync()
    {
        StudyReply? last = null;
        await CommandAsync(async () =>
        {
            await OpenAsync();
            await StopAsync(StudyStatus.Cancelled, StopReason.Cancelled);
            last = Reply();
            if (record.Value is { } stored)
            {
                await Parts(stored).ForgetAsync(stored.HasBeliefs);
                await record.ChangeAsync(_ => null);
            }

            await RestAsync();
        });
        return last!;
    }

    public Task<string?> GetDefinitionAsync() => Task.FromResult(definition.Value?.Definition);

    public Task<StudyEntry?> GetEntryAsync() => Task.FromResult(Entry(Reply()));

    public Task WakeAsync(long openMark, bool overdue) => CommandAsync(() =>
    {
        mark = Math.Max(mark ?? 0, openMark);

        // A study that is missing or paused here may be in the middle of a command on a silo that was thought dead.
        return HasEnded || overdue ? RestAsync() : Task.CompletedTask;
    });

    public void Dispose() => run?.Dispose();

    private static StudyEntry? Entry(StudyReply reply) => reply.Result is not { } result ? null : new(
        result.Id,
        reply.Submitted,
        result.Name,
        result.Algorithm,
        result.Status,
        reply.Queued,
        result.Evaluations,
        result.Budget,
        result.Best?.Value,
        result.Best?.Feasible ?? false);

    private async Task<Refusal?> AcceptAsync(string study, string? traceParent)
    {
        string fingerprint = StudyId.Hash(study);
        if (record.Value is not null)
        {
            return definition.Value?.Fingerprint == fingerprint
                ? null
                : new Refusal(null, $"The id {Id} belongs to another study.");
        }

        if (queue.IsFull)
        {
            return new Refusal(
                null, "The silo's queue is full. Submit again once some studies have ended.", Full: true);
        }

        (StoredDefinition Definition, StudyRecord Record) accepted;
        try
        {
            accepted = await admission.CheckAsync(Id, study, fingerprint);
        }
        catch (StudyException refusal)
        {
            return new Refusal(refusal.Key, refusal.Cause);
        }

        mark = await Index.OpenAsync(Id, Entry(Reply(accepted.Record)));
        if (mark is null)
        {
            return new Refusal(null, "The cluster holds as many studies as it can. Delete some.", Full: true);
        }

        // The record comes last: once it is stored the study exists, and all that it needs is there.
        await definition.ChangeAsync(_ => accepted.Definition);
        await record.ChangeAsync(_ => accepted.Record with { TraceParent = traceParent });
        return null;
    }

    private async Task StopAsync(StudyStatus status, StopReason reason)
    {
        StudyResult? shown = run is null ? null : await run.StopAsync();
        await record.ChangeAsync(old =>
            old?.Result.Status is StudyStatus.Running or StudyStatus.Paused && old.Result.Status != status
                ? old with
                {
                    Result = (shown ?? old.Result) with { Status = status, StopReason = reason },
                    Checkpoint = status == StudyStatus.Paused ? old.Checkpoint : null,
                }
                : old);
        run = null;
    }

    private async Task OpenAsync() => mark = await Index.OpenAsync(Id, Entry(Reply()));

    /// <summary>Unless the study should run, removes what it no longer needs, and then closes its entry.</summary>
    private async Task RestAsync()
    {
        if (Status == StudyStatus.Running || mark is not { } open)
        {
            return;
        }

        if (record.Value is not { } stored)
        {
            await definition.ChangeAsync(_ => null);
        }
        else if (HasEnded)
        {
            await Parts(stored).ForgetAsync(stored.HasBeliefs);
        }

        await Index.CloseAsync(Id, open, Entry(Reply()));
        mark = null;
    }

    /// <summary>Nobody waits for this: what it leaves undone, a sweep of the index does.</summary>
    private void RestSoon() => commands.TakeAsync(async () =>
    {
        try
        {
            await RestAsync();
            return true;
        }
        catch
        {
            waker.Request();
            throw;
        }
    }).Ignore();

    /// <summary>
    /// Runs a command in its turn, on a record that is known, and leaves the study running if it should be.
    /// </summary>
    private Task<StudyReply> CommandAsync(Func<Task> command) => commands.TakeAsync(async () =>
    {
        try
        {
            await record.SettleAsync();
            await command();
        }
        catch (Exception error)
        {
            // What is stored is now in doubt. The next activation reads it, and goes on from there.
            Leave();

            // A database's own exceptions cannot travel to a client that lacks its driver.
            throw new OrleansException(error.GetBaseException().Message);
        }

        RunIfDue();
        return Reply();
    });

    private void RunIfDue()
    {
        if (Status == StudyStatus.Running && !leaving && run is null or { Stopped.IsCompleted: true })
        {
            (StudyRecord stored, string study) = (record.Value!, definition.Value!.Definition);
            StudyParts parts = Parts(stored);
            run = new StudyRun(
                queue.Enter(stored.Submitted, stored.Memory, study.Length),
                parts,
                () => new StudyDriver(parts, study, record, services));
            StayWhileRunningAsync(run).Ignore();
        }
    }

    private async Task StayWhileRunningAsync(StudyRun current)
    {
        DelayDeactivation(TimeSpan.MaxValue);
        await current.Stopped;
        if (run is not null && run != current)
        {
            return;
        }

        DelayDeactivation(TimeSpan.Zero);
        if (current.Driver is { IsDeposed: true })
        {
            Leave();
        }
        else if (HasEnded)
        {
            run = null;
            RestSoon();
        }
    }

    private void Leave()
    {
        leaving = true;
        DeactivateOnIdle();
    }

    private StudyParts Parts(StudyRecord stored) =>
        new(services.Grains, new StudyKey(Id, stored.Incarnation), stored.Result.Islands);

    private StudyReply Reply() => record.Value is { } stored ? Reply(stored) : new StudyReply(null);

    private StudyReply Reply(StudyRecord stored)
    {
        StudyRun? current = stored.Result.Status == StudyStatus.Running ? run : null;
        return new StudyReply(
            current?.Driver?.Progress() ?? stored.Result, Stalled: current?.Driver?.IsStalled ?? false)
        {
            Submitted = stored.Submitted,
            Queued = current?.IsQueued ?? false,
            Silos = current?.Silos(this.SiloName()),
            TimeLimit = stored.TimeLimit,
            TraceParent = stored.TraceParent,
        };
    }
}
