using System.Diagnostics;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Rounds;
using Orleans.Concurrency;

namespace ChaosOpt.Grains.Studies;

/// <summary>
/// A study's coordinator as its users meet it: it keeps the record, obeys commands one at a time, and has a
/// <see cref="StudyDriver"/> at work in the background whenever the record says that the study is running.
/// </summary>
[Reentrant, GrainType("study")]
internal sealed class StudyGrain(
    [PersistentState("definition")] IPersistentState<Slot<StoredDefinition>> storedDefinition,
    [PersistentState("study")] IPersistentState<Slot<StudyRecord>> storedRecord,
    StudyServices services) : Grain, IStudyGrain, IDisposable
{
    private readonly Durable<StoredDefinition> definition = new(storedDefinition);
    private readonly Durable<StudyRecord> record = new(storedRecord);
    private readonly Turns commands = new();
    private StudyDriver? driver;

    private string Id => GrainKeys.ReadStudyId(this.GetPrimaryKeyString());

    private bool ShouldRun => record.Value?.Result.Status == StudyStatus.Running;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        DriveIfRunning();
        return Task.CompletedTask;
    }

    public Task<StudyReply> SubmitAsync(string study) => CommandAsync(async () =>
    {
        if (record.Value is not null)
        {
            return definition.Value?.Definition == study
                ? null
                : new Refusal(null, $"The id {Id} belongs to another study.");
        }

        var key = new StudyKey(Id, Guid.NewGuid().ToString("N")[..12]);
        StudyPlan plan;
        try
        {
            plan = await services.Plans.GetAsync(key, study);
        }
        catch (StudyException refusal)
        {
            return new Refusal(refusal.Key, refusal.Cause);
        }

        StudyResult result = new Coordinator(plan).ToResult(Id, null, TimeSpan.Zero);
        await definition.ChangeAsync(_ => new StoredDefinition(study));
        await record.ChangeAsync(_ => new StudyRecord
        {
            Incarnation = key.Incarnation,
            Result = result,
            TraceParent = Activity.Current?.Id,
        });
        return null;
    });

    public async Task<StudyReply> WaitAsync(TimeSpan longest)
    {
        if (driver is { } current && longest > TimeSpan.Zero)
        {
            await current.Stopped.WaitAsync(longest, services.Clock).ConfigureAwait(
                ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        }

        return Reply();
    }

    public Task<StudyReply> PauseAsync() => StopAsync(StudyStatus.Paused, StopReason.Interrupted);

    public Task<StudyReply> CancelAsync() => StopAsync(StudyStatus.Cancelled, StopReason.Cancelled);

    public Task<StudyReply> ResumeAsync() => CommandAsync(async () =>
    {
        await record.ChangeAsync(old => old?.Result.Status == StudyStatus.Paused
            ? old with { Result = old.Result with { Status = StudyStatus.Running, StopReason = null } }
            : old);
        return null;
    });

    public async Task<StudyReply> DeleteAsync()
    {
        StudyReply last = await CancelAsync();
        await CommandAsync(async () =>
        {
            if (record.Value is { } stored)
            {
                await Parts(stored).ForgetAsync();
            }

            await record.ChangeAsync(_ => null);
            await definition.ChangeAsync(_ => null);
            return null;
        });
        return last;
    }

    public Task<string?> GetDefinitionAsync() => Task.FromResult(definition.Value?.Definition);

    public void Dispose() => driver?.Dispose();

    private Task<StudyReply> StopAsync(StudyStatus status, StopReason reason) => CommandAsync(async () =>
    {
        StudyResult? shown = driver is null ? null : await driver.StopAsync();
        StudyRecord? stopped = await record.ChangeAsync(old =>
            old?.Result.Status is StudyStatus.Running or StudyStatus.Paused && old.Result.Status != status
                ? old with
                {
                    Result = (shown ?? old.Result) with { Status = status, StopReason = reason },
                    Checkpoint = status == StudyStatus.Paused ? old.Checkpoint : null,
                }
                : old);
        driver = null;
        if (stopped?.Result.Status == StudyStatus.Cancelled)
        {
            Parts(stopped).ForgetAsync().Ignore();
        }

        return null;
    });

    /// <summary>Runs a command in its turn, on a record that is known, and leaves the study driven if it should be.</summary>
    private Task<StudyReply> CommandAsync(Func<Task<Refusal?>> command) => commands.TakeAsync(async () =>
    {
        Refusal? refusal;
        try
        {
            await record.SettleAsync();
            refusal = await command();
        }
        catch
        {
            // What is stored is now in doubt. The next activation reads it, and goes on from there.
            DeactivateOnIdle();
            throw;
        }

        DriveIfRunning();
        return refusal is null ? Reply() : new StudyReply(null, refusal);
    });

    private void DriveIfRunning()
    {
        if (ShouldRun && driver is null or { Stopped.IsCompleted: true })
        {
            driver = new StudyDriver(Parts(record.Value!), definition.Value!.Definition, record, services);
            StayWhileDrivingAsync(driver).Ignore();
        }
    }

    private async Task StayWhileDrivingAsync(StudyDriver current)
    {
        DelayDeactivation(TimeSpan.MaxValue);
        await current.Stopped;
        DelayDeactivation(TimeSpan.Zero);
        if (current.IsDeposed)
        {
            DeactivateOnIdle();
        }
        else if (!ShouldRun && driver == current)
        {
            driver = null;
        }
    }

    private StudyParts Parts(StudyRecord stored) =>
        new(services.Grains, new StudyKey(Id, stored.Incarnation), stored.Result.Islands);

    private StudyReply Reply() => ShouldRun && driver is not null
        ? new StudyReply(driver.Progress(), Stalled: driver.IsStalled)
        : new StudyReply(record.Value?.Result);
}
