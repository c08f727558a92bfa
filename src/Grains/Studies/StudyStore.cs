using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Studies;

/// <summary>
/// All that is stored of a study, and the order in which it is written. Its entry in the index is open from before a
/// change's first write until the study is at rest, with nothing left to remove, so no crash can strand it.
/// </summary>
internal sealed class StudyStore(
    string id, Durable<StoredDefinition> definition, Durable<StudyRecord> record, IGrainFactory grains)
{
    private const int RowsAtOnce = 1024;

    /// <summary>
    /// What closes the study's open entry; null where it is closed, or this activation has not been told.
    /// </summary>
    private long? mark;

    public string Id => id;

    public StoredDefinition? Definition => definition.Value;

    /// <summary>
    /// Null where there is no such study. A record with no definition is none: a silo that froze in a submission wrote
    /// it on waking, after a sweep had removed the rest, and nobody was told that it had been accepted.
    /// </summary>
    public StudyRecord? Record => definition.Value is null ? null : record.Value;

    public StudyStatus? Status => Record?.Result.Status;

    public bool HasEnded => Status is not (null or StudyStatus.Running or StudyStatus.Paused);

    private IIndexGrain Index => grains.IndexOf(id);

    private ITrialQueueGrain Queue => grains.Trials(id);

    public StudyParts Parts(StudyRecord stored) =>
        new(grains, new StudyKey(id, stored.Incarnation), stored.Result.Islands);

    /// <summary>A driver, which writes the record for as long as the study runs.</summary>
    public StudyDriver Drive(StudyParts parts, StudyServices services) =>
        new(parts, definition.Value!.Definition, record, services);

    /// <inheritdoc cref="Durable{T}.SettleAsync"/>
    public Task SettleAsync() => record.SettleAsync();

    /// <summary>Takes note of the mark with which the index has found the entry open.</summary>
    public void Hear(long openMark) => mark = Math.Max(mark ?? 0, openMark);

    /// <summary>Stores a new study, unless the index has no room for it.</summary>
    public async Task<bool> TryCreateAsync(AdmittedStudy study)
    {
        mark = await Index.OpenAsync(id, Entry(study.Record));
        if (mark is null)
        {
            return false;
        }

        // The record comes last: once it is stored the study exists, and all that it needs is there.
        await ForgetUnacceptedAsync();
        await definition.ChangeAsync(_ => study.Definition);
        foreach ((int page, TableRow[] rows) in study.Inherited.Chunk(RowsAtOnce).Index())
        {
            var part = new RowPage(rows, study.Inherited.Count, Settled: (long)page * RowsAtOnce);
            await Queue.InheritAsync(study.Record.Incarnation, part);
        }

        await record.ChangeAsync(_ => study.Record);
        return true;
    }

    /// <summary>Opens the entry, which must come before any change to a study that may be at rest.</summary>
    public async Task OpenAsync() => mark = await Index.OpenAsync(id, Entry(Record));

    public async Task ResumeAsync()
    {
        await OpenAsync();
        await record.ChangeAsync(old =>
            old! with { Result = old.Result with { Status = StudyStatus.Running, StopReason = null } });
    }

    /// <summary>Pauses or cancels a study that has not ended.</summary>
    /// <param name="status">Which of the two.</param>
    /// <param name="reason">The reason to show.</param>
    /// <param name="shown">What its driver had found; null where none was at work.</param>
    /// <param name="plotted">Likewise its plot history.</param>
    public Task StopAsync(StudyStatus status, StopReason reason, StudyResult? shown, PlotHistory? plotted) =>
        record.ChangeAsync(old =>
            old?.Result.Status is StudyStatus.Running or StudyStatus.Paused && old.Result.Status != status
                ? old with
                {
                    Result = (shown ?? old.Result) with { Status = status, StopReason = reason },
                    Checkpoint = status == StudyStatus.Paused ? old.Checkpoint : null,
                    PlotHistory = plotted ?? old.LatestPlotHistory(),
                }
                : old);

    /// <summary>Removes a study that has ended, and whose entry is open.</summary>
    public async Task RemoveAsync()
    {
        if (record.Value is { } stored)
        {
            await ForgetAsync(stored, Queue.ForgetAsync);
            await record.ChangeAsync(_ => null);
        }

        await RestAsync();
    }

    /// <summary>Unless the study should run, removes what it no longer needs, and then closes its entry.</summary>
    public async Task RestAsync()
    {
        if (Status == StudyStatus.Running || mark is not { } open)
        {
            return;
        }

        if (Record is not { } stored)
        {
            await ForgetUnacceptedAsync();
            await definition.ChangeAsync(_ => null);
        }
        else if (HasEnded)
        {
            await ForgetAsync(stored, Queue.SealAsync);
        }

        await Index.CloseAsync(id, open, Entry(Record));
        mark = null;
    }

    private static StudyEntry? Entry(StudyRecord? stored) =>
        stored is null ? null : StudyEntry.Of(stored.Result, stored.Submitted, queued: false);

    /// <summary>Removes the parts' checkpoints, and closes the queue in that way.</summary>
    private Task ForgetAsync(StudyRecord stored, Func<string, Task> close) => Task.WhenAll(
        Parts(stored).ForgetAsync(stored.HasBeliefs),
        stored.HasWorkers ? close(stored.Incarnation) : Task.CompletedTask);

    /// <summary>Removes the inherited trials of a submission that broke off.</summary>
    private Task ForgetUnacceptedAsync() =>
        definition.Value?.Table is { } incarnation ? Queue.ForgetAsync(incarnation) : Task.CompletedTask;
}
