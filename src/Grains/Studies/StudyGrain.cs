using System.Diagnostics;
using ChaosOpt.Grains.Index;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Placement;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Rounds;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Storage;

namespace ChaosOpt.Grains.Studies;

/// <summary>
/// A study's coordinator as its users meet it: it obeys commands one at a time, and has a <see cref="StudyRun"/> in
/// the background whenever the <see cref="StudyStore"/> says that it is running.
/// </summary>
[Reentrant, Immovable, GrainType("study"), CollectionAgeLimit(Minutes = 2)]
internal sealed class StudyGrain(
    [PersistentState(RecordNames.Definition)] IPersistentState<Slot<StoredDefinition>> definition,
    [PersistentState(RecordNames.Study)] IPersistentState<Slot<StudyRecord>> record,
    IGrainStorage storage,
    Admission admission,
    RunQueue queue,
    StudyWaker waker,
    StudyServices services) : Grain, IStudyGrain, IDisposable
{
    private readonly SerialQueue commands = new();
    private StudyRun? run;
    private bool leaving;

    private StudyStore Stored => field ??=
        new(GrainKeys.ReadStudyId(this.GetPrimaryKeyString()), new(definition), new(record), services.Grains);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        RunIfDue();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (leaving || Stored.Status == StudyStatus.Running)
        {
            waker.Request();
        }

        leaving = true;
        return Task.CompletedTask;
    }

    public async Task<StudyReply> SubmitAsync(string study, string? parent)
    {
        string? traceParent = Activity.Current?.Id;
        Refusal? refusal = null;
        StudyReply reply = await CommandAsync(async () => refusal = await AcceptAsync(study, parent, traceParent));
        return refusal is null ? reply : new StudyReply(null, refusal);
    }

    public async Task<StudyReply> WaitAsync(TimeSpan longest)
    {
        if (run is { } current && longest > TimeSpan.Zero)
        {
            await current.Stopped.WaitAsync(longest, services.Clock).Quietly();
        }

        await ConfirmIfMissingAsync();
        return Reply();
    }

    public Task<StudyReply> PauseAsync() => CommandAsync(async () =>
    {
        await StopAsync(StudyStatus.Paused, StopReason.Interrupted);
        RestSoon();
    });

    public Task<StudyReply> CancelAsync() => CommandAsync(async () =>
    {
        if (Stored.Status == StudyStatus.Paused)
        {
            await Stored.OpenAsync();
        }

        await StopAsync(StudyStatus.Cancelled, StopReason.Cancelled);
        RestSoon();
    });

    public Task<StudyReply> ResumeAsync() => CommandAsync(async () =>
    {
        if (Stored.Status == StudyStatus.Paused)
        {
            await Stored.ResumeAsync();
        }
    });

    public async Task<StudyReply> DeleteAsync()
    {
        StudyReply? last = null;
        await CommandAsync(async () =>
        {
            await Stored.OpenAsync();
            await StopAsync(StudyStatus.Cancelled, StopReason.Cancelled);
            last = Reply();
            await Stored.RemoveAsync();
        });
        return last!;
    }

    public async Task<string?> GetDefinitionAsync()
    {
        await ConfirmIfMissingAsync();
        return Stored.Definition?.Definition;
    }

    public async Task<PlotHistoryReply?> GetPlotHistoryAsync()
    {
        await ConfirmIfMissingAsync();
        return Stored.Record is not { } stored ? null : new PlotHistoryReply(
            Reply(),
            stored.Incarnation,
            run?.Driver?.CopyPlotHistory() ?? stored.LatestPlotHistory() ?? PlotHistory.New(stored.Result.Islands),
            services.Options.TraceLink?.For(stored.TraceParent));
    }

    public async Task<StudyEntry?> GetEntryAsync()
    {
        await ConfirmIfMissingAsync();
        return Reply() is { Result: { } result } reply ? StudyEntry.Of(result, reply.Submitted, reply.Queued) : null;
    }

    public Task WakeAsync(long openMark, bool overdue) => CommandAsync(() =>
    {
        Stored.Hear(openMark);

        // A study that is missing or paused here may be in the middle of a command on a silo that was thought dead.
        return Stored.HasEnded || overdue ? Stored.RestAsync() : Task.CompletedTask;
    });

    public void Dispose() => run?.Dispose();

    private async Task<Refusal?> AcceptAsync(string study, string? parent, string? traceParent)
    {
        string fingerprint = StudyId.Hash(study);
        string whole = parent is null ? fingerprint : $"{fingerprint}/{parent}";
        if (Stored.Record is not null)
        {
            string? stored = Stored.Definition?.Fingerprint;
            bool isFirstRelease = parent is null && Stored.Definition is { IsVerbatim: false };
            return stored == whole || (isFirstRelease && stored == StudyId.Hash(StudyText.WithToleranceStated(study)))
                ? null
                : Refusal.IdTaken(Stored.Id);
        }

        if (queue.IsFull)
        {
            return new Refusal(
                null, "The silo's queue is full. Submit again once some studies have ended.", Full: true);
        }

        AdmittedStudy accepted;
        try
        {
            accepted = await admission.CheckAsync(Stored.Id, study, fingerprint, parent);
        }
        catch (StudyException refusal)
        {
            return new Refusal(refusal.Key, refusal.Cause);
        }

        accepted = accepted with
        {
            Definition = accepted.Definition with { Fingerprint = whole },
            Record = accepted.Record with { TraceParent = traceParent },
        };
        return await Stored.TryCreateAsync(accepted)
            ? null
            : new Refusal(null, "The cluster holds as many studies as it can. Delete some.", Full: true);
    }

    private async Task StopAsync(StudyStatus status, StopReason reason)
    {
        StudyResult? shown = run is null ? null : await run.StopAsync();
        await Stored.StopAsync(status, reason, shown, run?.Driver?.CopyPlotHistory());
        run = null;
    }

    /// <summary>Nobody waits for this: what it leaves undone, a sweep of the index does.</summary>
    private void RestSoon() => commands.TakeAsync(async () =>
    {
        try
        {
            await Stored.RestAsync();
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
        // Where the store fails here, nothing has changed. The study stays, so that it can tell what is wrong.
        await Stored.SettleAsync();
        await ConfirmIfMissingAsync();
        try
        {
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

    private Task ConfirmIfMissingAsync() =>
        Absence.ConfirmAsync(() => Stored.Record is not null, IsStoredAsync, Stored.SettleAsync, Leave);

    private async Task<bool> IsStoredAsync()
    {
        var absence = new Absence(GrainContext, storage);
        return await absence.PeekAsync<StudyRecord>(RecordNames.Study) is not null
            && await absence.PeekAsync<StoredDefinition>(RecordNames.Definition) is not null;
    }

    private void RunIfDue()
    {
        if (Stored.Status == StudyStatus.Running && !leaving && services.Options.RunsStudies
            && run is null or { Stopped.IsCompleted: true })
        {
            StudyRecord stored = Stored.Record!;
            StudyParts parts = Stored.Parts(stored);
            run = new StudyRun(
                queue.Enter(stored.Submitted, stored.Memory, Stored.Definition!.Definition.Length, !stored.HasWorkers),
                parts,
                () => Stored.Drive(parts, services));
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
        else if (Stored.HasEnded)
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

    private StudyReply Reply()
    {
        if (Stored.Record is not { } stored)
        {
            return new StudyReply(null);
        }

        StudyRun? current = stored.Result.Status == StudyStatus.Running ? run : null;
        return new StudyReply(
            current?.Driver?.Progress() ?? stored.Result, Stalled: current?.Driver?.IsStalled ?? false)
        {
            Submitted = stored.Submitted,
            Queued = current?.IsQueued ?? false,
            Silos = current?.Silos(this.SiloName()),
            Capacity = current is null
                ? null
                : (services.Membership.CurrentSnapshot.ActiveSilos().Count(), services.Options.Threads),
            TimeLimit = stored.TimeLimit,
            TraceParent = stored.TraceParent,
            Queue = stored.HasWorkers ? stored.Incarnation : null,
            Outage = current is null ? null : services.Health.Store ?? current.Driver?.Outage,
        };
    }
}
