using System.Diagnostics;
using ChaosOpt.Grains.Health;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Rounds;

namespace ChaosOpt.Grains.Studies;

/// <summary>
/// Keeps a study going whatever fails: each <see cref="Attempt"/> sets out from the committed checkpoint in an epoch
/// of its own, and after any fault the next one does. It runs on its grain's scheduler, between the grain's turns.
/// </summary>
internal sealed class StudyDriver : IDisposable
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly StudyParts parts;
    private readonly string definition;
    private readonly Durable<StudyRecord> record;
    private readonly StudyServices services;
    private readonly StudyTelemetry telemetry;
    private readonly CancellationTokenSource stop = new();
    private readonly FaultStreak streak;
    private Attempt? attempt;
    private string? fault;
    private long epoch;

    public StudyDriver(StudyParts parts, string definition, Durable<StudyRecord> record, StudyServices services)
    {
        (this.parts, this.definition, this.record, this.services) = (parts, definition, record, services);
        (epoch, streak) = (record.Value!.Epoch, new FaultStreak(services.Clock));
        telemetry = new StudyTelemetry(parts.Key.Id, record.Value, takesOver: !record.HasChanged, services);
        Stopped = DriveAsync();
    }

    /// <summary>Completes when the study has ended, stalled or been stopped. It never fails.</summary>
    public Task Stopped { get; }

    /// <summary>Whether it gave up after too many faults in a row.</summary>
    public bool IsStalled { get; private set; }

    /// <summary>Whether another activation of the coordinator has written the record.</summary>
    public bool IsDeposed { get; private set; }

    /// <summary>The faults that keep it from a new checkpoint; null where there are none, or only a few.</summary>
    public Outage? Outage => streak.Current;

    public StudyResult Progress()
    {
        StudyResult result = attempt?.Progress() ?? record.Value!.Result;
        return IsStalled
            ? result with { Status = StudyStatus.Failed, StopReason = StopReason.Error, Message = fault }
            : result;
    }

    /// <summary>The plot history so far; null before the first attempt has begun.</summary>
    public PlotHistory? CopyPlotHistory() => attempt?.CopyPlotHistory();

    /// <summary>Stops at a checkpoint if one is near, and gives all that was found, in a checkpoint or not.</summary>
    public async Task<StudyResult?> StopAsync()
    {
        await stop.CancelAsync();
        await Stopped;
        return attempt?.Progress();
    }

    public void Dispose() => stop.Cancel();

    private async Task DriveAsync()
    {
        // The call that started the driver answers first.
        await Task.Yield();
        int faults = 0;
        long lastRound = 0;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await AttemptAsync();
                return;
            }
            catch (Exception error)
            {
                long round = record.Value?.Checkpoint?.Coordinator.Round ?? 0;
                (faults, lastRound) = (round > lastRound ? 1 : faults + 1, round);
                fault = error.GetBaseException().Message;
                telemetry.Faulted(round, fault);
                streak.Add(fault);
            }
            finally
            {
                telemetry.Closed();
            }

            IsStalled = faults > services.Options.Recoveries;
            if (IsStalled)
            {
                return;
            }

            TimeSpan wait = FirstWait * Math.Min(Math.Pow(2, faults - 1), LongestWait / FirstWait);
            await Task.Delay(wait, services.Clock, stop.Token).Quietly();
        }
    }

    private async Task AttemptAsync()
    {
        using Activity? opening = telemetry.Opening(epoch + 1);
        StudyPlan plan = await services.Plans.GetAsync(parts.Key, definition);
        StudyRecord? stored = await record.ChangeAsync(old =>
        {
            IsDeposed = old?.Incarnation != parts.Key.Incarnation || old.Epoch > epoch;
            return IsDeposed || old!.Result.Status != StudyStatus.Running ? old : NextEpoch(old);
        });
        if (IsDeposed)
        {
            return;
        }

        if (stored!.Result.Status == StudyStatus.Running)
        {
            attempt = await Attempt.StartAsync(plan, parts, stored, services, telemetry);
            telemetry.Opened(stored);
            opening?.Stop();
            if (await attempt.RunAsync(CommitAsync, stop.Token) is not { } result)
            {
                return;
            }

            await telemetry.FinishAsync(result, () => CommitAsync(result, null));
        }
    }

    private StudyRecord NextEpoch(StudyRecord old) => old with
    {
        Epoch = ++epoch,
        Result = ProductVersion.TakeOver(old.Result, old.Checkpoint?.Coordinator.Evaluations ?? 0),
    };

    private async Task CommitAsync(StudyResult result, Checkpoint? checkpoint)
    {
        await record.ChangeAsync(old => old?.Epoch == epoch && old.Result.Status == StudyStatus.Running
            ? old with
            {
                Result = result,
                Checkpoint = checkpoint,
                PlotHistory = checkpoint is null ? CopyPlotHistory() : null,
            }
            : throw new InvalidOperationException("Another coordinator has changed the study."));
        streak.End();
    }
}
