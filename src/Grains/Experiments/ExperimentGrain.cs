using ChaosOpt.Grains.Index;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Rounds;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Storage;

namespace ChaosOpt.Grains.Experiments;

/// <summary>
/// An experiment's coordinator: it obeys commands one at a time, and has a driver in the background whenever its
/// record says that it is running. It is listed in the index before its first write and until after its last.
/// </summary>
[Reentrant, Immovable, GrainType("experiment"), CollectionAgeLimit(Minutes = 2)]
internal sealed class ExperimentGrain(
    [PersistentState(RecordNames.Experiment)] IPersistentState<Slot<ExperimentRecord>> stored,
    IGrainStorage storage,
    StudyWaker waker,
    ExperimentServices services) : Grain, IExperimentGrain, IDisposable
{
    private readonly Durable<ExperimentRecord> record = new(stored);
    private readonly SerialQueue commands = new();
    private ExperimentDriver? driver;
    private bool leaving;

    /// <summary>The name of an experiment whose record has none.</summary>
    private string? definedName;

    private string Id => GrainKeys.ReadExperimentId(this.GetPrimaryKeyString());

    private ExperimentRecord? Record => record.Value is { IsDeleted: false } live ? live : null;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        definedName = Record is { Name: null } ? (await OpenDefinitionAsync()).Value?.ReadName() : null;
        RunIfDue(takesOver: true);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (leaving || Record?.Status == StudyStatus.Running)
        {
            waker.Request();
        }

        leaving = true;
        return Task.CompletedTask;
    }

    public async Task<ExperimentReply> SubmitAsync(string definition)
    {
        string? traceParent = Spans.Current() is { Recorded: true } accepting ? accepting.Id : null;
        Refusal? refusal = await CommandAsync(() => AcceptAsync(definition, traceParent));
        return new ExperimentReply(refusal is null ? State() : null, refusal);
    }

    public async Task<ExperimentSnapshot?> WaitAsync(TimeSpan longest)
    {
        if (driver is { } current && longest > TimeSpan.Zero)
        {
            await Task.WhenAny(current.Stopped, Task.Delay(longest, services.Clock));
        }

        await ConfirmIfMissingAsync();
        return State();
    }

    public Task<ExperimentSnapshot?> PauseAsync() => HaltAsync(StudyStatus.Paused);

    public Task<ExperimentSnapshot?> ResumeAsync() => CommandAsync(async () =>
    {
        await RestartAsync(StudyStatus.Paused);
        return State();
    });

    public Task<ExperimentSnapshot?> CancelAsync() => HaltAsync(StudyStatus.Cancelled);

    public Task DeleteAsync() => CommandAsync(async () =>
    {
        if (record.Value is not null)
        {
            await GrainFactory.Experiments().AddAsync(Id);
            await StopAsync();
            await record.ChangeAsync(old => old! with { Status = StudyStatus.Cancelled, IsDeleted = true });
            await RemoveAsync();
        }

        return true;
    });

    public Task<FinishedRun[]?> ReadAsync(string incarnation, int page) =>
        ReadAsync(incarnation, async () => (FinishedRun[]?)await RunPages.ReadAsync(RecordsOf(incarnation), page));

    public Task<string?> GetDefinitionAsync(string incarnation) =>
        ReadAsync(incarnation, async () => (await OpenDefinitionAsync()).Value?.Definition);

    public Task<bool> WakeAsync(bool overdue) => CommandAsync(async () =>
    {
        // One that is missing here may be in the middle of its submission on a silo that was thought dead.
        if (record.Value?.IsDeleted ?? overdue)
        {
            await RemoveAsync();
        }

        return Record is { Status: not StudyStatus.Running };
    });

    public void Dispose() => driver?.Dispose();

    private async Task<Refusal?> AcceptAsync(string text, string? traceParent)
    {
        if (record.Value is { IsDeleted: true })
        {
            await RemoveAsync();
        }

        if (Record is { } known)
        {
            if (known.Fingerprint != StudyId.Hash(text))
            {
                return new Refusal(null, $"The id {Id} belongs to another experiment.", Taken: true);
            }

            await RestartAsync(StudyStatus.Cancelled);
            return null;
        }

        StoredExperiment definition;
        ExperimentRecord first;
        try
        {
            string id = Id;
            (definition, first) = await Task.Run(() => ExperimentAdmission.Check(id, text, services.Options));
        }
        catch (StudyException refusal)
        {
            return new Refusal(refusal.Key, refusal.Cause);
        }

        if (!await GrainFactory.Experiments().AddAsync(Id))
        {
            return new Refusal(null, "The cluster holds as many experiments as it can. Delete some.", Full: true);
        }

        // The record comes last: once it is stored the experiment exists, and all that it needs is there.
        await (await OpenDefinitionAsync()).ChangeAsync(_ => definition);
        await record.ChangeAsync(_ => first with { Submitted = services.Clock.GetUtcNow(), TraceParent = traceParent });
        return null;
    }

    private Task<ExperimentSnapshot?> HaltAsync(StudyStatus status) => CommandAsync(async () =>
    {
        await StopAsync();
        if (Record is { Status: StudyStatus.Running or StudyStatus.Paused } live && live.Status != status)
        {
            await record.ChangeAsync(old =>
                old?.Status is StudyStatus.Running or StudyStatus.Paused ? old with { Status = status } : old);
            ExperimentTelemetry.LogStopped(services.Logger, Id, status, live.Done, live.Runs);
        }

        return State();
    });

    /// <summary>Lets it go on, if it has this status.</summary>
    private async Task RestartAsync(StudyStatus status)
    {
        if (Record?.Status == status)
        {
            await GrainFactory.Experiments().AddAsync(Id);
            await record.ChangeAsync(old => old! with { Status = StudyStatus.Running });
        }
    }

    private async Task StopAsync()
    {
        await (driver?.StopAsync() ?? Task.CompletedTask);
        driver = null;
    }

    /// <summary>Removes what is left of an experiment that was deleted, or whose submission broke off.</summary>
    private async Task RemoveAsync()
    {
        if (record.Value is { } old)
        {
            await RunPages.RemoveAsync(RecordsOf(old.Incarnation), old.Done);
        }

        await (await OpenDefinitionAsync()).ChangeAsync(_ => null);
        await record.ChangeAsync(_ => null);
        await GrainFactory.Experiments().RemoveAsync(Id);
    }

    private GrainRecords RecordsOf(string incarnation) => new(GrainContext, storage, incarnation);

    private Task<Durable<StoredExperiment>> OpenDefinitionAsync() =>
        RecordsOf("experiment").OpenAsync<StoredExperiment>("definition");

    /// <summary>What is read, unless that submission has been deleted by the end of the reading.</summary>
    private async Task<T?> ReadAsync<T>(string incarnation, Func<Task<T?>> read)
        where T : class
    {
        try
        {
            T? value = await read();
            await ConfirmIfMissingAsync();
            return Record?.Incarnation == incarnation ? value : null;
        }
        catch (Exception error)
        {
            // A database's own exceptions cannot travel to a client that lacks its driver.
            throw new OrleansException(error.GetBaseException().Message);
        }
    }

    /// <summary>Runs a command in its turn, and leaves the experiment running if it should be.</summary>
    private Task<T> CommandAsync<T>(Func<Task<T>> command) => commands.TakeAsync(async () =>
    {
        try
        {
            await record.SettleAsync();
            await ConfirmIfMissingAsync();
            T result = await command();
            RunIfDue(takesOver: false);
            return result;
        }
        catch (Exception error)
        {
            // What is stored is now in doubt. The next activation reads it, and goes on from there.
            Leave();
            throw new OrleansException(error.GetBaseException().Message);
        }
    });

    private Task ConfirmIfMissingAsync() =>
        Absence.ConfirmAsync(() => Record is not null, IsStoredAsync, record.SettleAsync, Leave);

    private async Task<bool> IsStoredAsync() =>
        await new Absence(GrainContext, storage).PeekAsync<ExperimentRecord>(RecordNames.Experiment)
            is { IsDeleted: false };

    private void RunIfDue(bool takesOver)
    {
        if (Record is { Status: StudyStatus.Running } due && !leaving && (driver?.Stopped.IsCompleted ?? true))
        {
            driver = new ExperimentDriver(Id, record, RecordsOf(due.Incarnation), takesOver, services);
            DelayDeactivation(TimeSpan.MaxValue);
            RestAfterAsync(driver).Ignore();
        }
    }

    private async Task RestAfterAsync(ExperimentDriver current)
    {
        await current.Stopped;
        if (current.IsDeposed)
        {
            Leave();
        }
        else if (driver is null || driver == current)
        {
            DelayDeactivation(TimeSpan.Zero);
        }
    }

    private void Leave()
    {
        leaving = true;
        DeactivateOnIdle();
    }

    private ExperimentSnapshot? State()
    {
        if (Record is not { } now)
        {
            return null;
        }

        double seconds = now.Elapsed.TotalSeconds;
        var state = new ExperimentSnapshot(Id, now.Incarnation, now.Status, now.Runs, now.Done, seconds, Fault: null)
        {
            Silos = driver?.Shares() ?? [],
            Name = now.Name ?? definedName,
            Submitted = now.Submitted,
            TraceParent = now.TraceParent,
            TraceUrl = services.Options.TraceLink?.For(now.TraceParent),
        };
        return now.Status == StudyStatus.Running && driver is not null ? driver.Progress(state) : state;
    }
}
