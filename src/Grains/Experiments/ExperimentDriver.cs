using System.Diagnostics;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Grains.Placement;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Telemetry;
using Microsoft.Extensions.Logging;

namespace ChaosOpt.Grains.Experiments;

/// <summary>
/// Keeps an experiment going whatever fails: each attempt reads which runs are stored, has the others computed in an
/// epoch of its own, and stores them about once a second. It runs on its grain's scheduler, between the grain's turns.
/// </summary>
internal sealed class ExperimentDriver : IDisposable
{
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(250);

    private readonly StudyKey key;
    private readonly Durable<ExperimentRecord> record;
    private readonly GrainRecords records;
    private readonly ExperimentServices services;
    private readonly ExperimentTelemetry telemetry;
    private readonly CancellationTokenSource stop = new();
    private readonly long started;
    private readonly TimeSpan earlier;
    private Dispatch? dispatch;
    private string? fault;
    private long epoch;
    private int doneBefore;

    public ExperimentDriver(
        string id, Durable<ExperimentRecord> record, GrainRecords records, bool takesOver, ExperimentServices services)
    {
        (this.record, this.records, this.services) = (record, records, services);
        ExperimentRecord stored = record.Value!;
        (key, epoch, doneBefore, earlier) = (new(id, stored.Incarnation), stored.Epoch, stored.Done, stored.Elapsed);
        telemetry = new ExperimentTelemetry(id, stored, takesOver, services);
        started = services.Clock.GetTimestamp();
        Stopped = DriveAsync();
    }

    /// <summary>Completes when the experiment has ended, stalled or been stopped. It never fails.</summary>
    public Task Stopped { get; }

    /// <summary>Whether another activation of the coordinator has written the record.</summary>
    public bool IsDeposed { get; private set; }

    private bool IsStalled { get; set; }

    private TimeSpan Elapsed => earlier + services.Clock.GetElapsedTime(started);

    private TimeSpan Interval =>
        services.Options.CheckpointInterval > Rest ? services.Options.CheckpointInterval : Rest;

    private IEnumerable<SiloAddress> Silos =>
        services.Membership.CurrentSnapshot.ActiveSilosLike(services.Local.SiloAddress);

    /// <summary>The state of a running experiment, with the runs that are not stored yet.</summary>
    public ExperimentSnapshot Progress(ExperimentSnapshot stored) => IsStalled
        ? stored with { Status = StudyStatus.Failed, Fault = fault }
        : stored with
        {
            Done = doneBefore + (dispatch?.Silos.Values.Sum() ?? 0),
            ElapsedSeconds = Elapsed.TotalSeconds,
            Fault = fault ?? (dispatch?.Faults > 3 ? dispatch.Fault : null),
        };

    /// <summary>How many runs each silo has ended in the last attempt.</summary>
    public Dictionary<string, int> Shares() => new(dispatch?.Silos ?? []);

    /// <summary>Stops the runs under way, and stores those that have ended.</summary>
    public async Task StopAsync()
    {
        await stop.CancelAsync();
        await Stopped;
    }

    public void Dispose() => stop.Cancel();

    private async Task DriveAsync()
    {
        // The call that started the driver answers first.
        await Task.Yield();
        for (int faults = 0; !stop.IsCancellationRequested && !IsStalled;)
        {
            int done = record.Value?.Done ?? 0;
            try
            {
                await AttemptAsync();
                break;
            }
            catch (Exception error)
            {
                (fault, faults) = (error.GetBaseException().Message, record.Value?.Done > done ? 1 : faults + 1);
                IsStalled = faults > services.Options.Recoveries;
                telemetry.Faulted(faults, fault);
                await Task.Delay(Rest * Math.Min(faults, 8), services.Clock, stop.Token).Quietly();
            }
        }

        dispatch?.Release(Silos);
    }

    /// <summary>Starts an epoch, and reads which runs are stored. Null where this driver has no more to do.</summary>
    private async Task<RunPages?> OpenAsync()
    {
        using Activity? span = telemetry.Opening(epoch + 1);
        ExperimentRecord? stored = await record.ChangeAsync(old =>
        {
            IsDeposed = old?.Incarnation != key.Incarnation || old.Epoch > epoch;
            return IsDeposed || old!.Status != StudyStatus.Running ? old : old with { Epoch = ++epoch };
        });
        if (IsDeposed || stored!.Status != StudyStatus.Running)
        {
            return null;
        }

        RunPages pages = await RunPages.OpenAsync(records, stored.Runs);
        telemetry.Opened(epoch, pages.Count);
        return pages;
    }

    private async Task AttemptAsync()
    {
        if (await OpenAsync() is not { } pages)
        {
            return;
        }

        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
        var current = new Dispatch(services.Grains, key, epoch, pages.Missing, telemetry, attempt.Token);
        (dispatch, doneBefore) = (current, pages.Count);
        try
        {
            do
            {
                current.Use(stop.IsCancellationRequested ? [] : Silos);
                await current.Ended.WaitAsync(Interval, services.Clock, stop.Token).Quietly();
                await StoreAsync(pages, current.TakeGathered());
                fault = current.Faults > 0 && services.Options.Recoveries is not null
                    ? throw new InvalidOperationException(current.Fault)
                    : null;
            }
            while (!pages.IsComplete && !stop.IsCancellationRequested);
        }
        finally
        {
            await attempt.CancelAsync();
        }
    }

    private async Task StoreAsync(RunPages pages, FinishedRun[] runs)
    {
        using Activity? span = telemetry.Storing(pages.Count + runs.Length);
        await span.WatchAsync(pages.AddAsync(runs));
        await span.WatchAsync(CommitAsync(pages.Count));
        telemetry.Stored(pages.Count, Elapsed);
    }

    private Task<ExperimentRecord?> CommitAsync(int done) => record.ChangeAsync(old =>
        old?.Epoch != epoch || old.Incarnation != key.Incarnation || old.Status != StudyStatus.Running
            ? throw new InvalidOperationException("Another coordinator has changed the experiment.")
            : old with
            {
                Done = done,
                Elapsed = Elapsed,
                Status = done == old.Runs ? StudyStatus.Completed : StudyStatus.Running,
            });
}

/// <summary>What an experiment's coordinator uses of its silo.</summary>
internal sealed record ExperimentServices(
    IGrainFactory Grains,
    IClusterMembershipService Membership,
    ILocalSiloDetails Local,
    StudyHostOptions Options,
    TimeProvider Clock,
    SiloSpans Spans,
    ILogger<ExperimentGrain> Logger);
