using System.Diagnostics;
using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Grains.Placement;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Telemetry;
using ChaosOpt.Grains.Trials;
using ChaosOpt.Rounds;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace ChaosOpt.Grains.Islands;

/// <summary>Hosts an <see cref="Island"/>: runs its rounds on the compute pool, and keeps its checkpoints.</summary>
[Reentrant, Immovable, HomePlacement, GrainType("island")]
internal sealed class IslandGrain(
    [PersistentState(RecordNames.Island)] IPersistentState<Slot<StoredSnapshots>> stored,
    ComputePool pool,
    SiloSpans spans,
    PlanCache plans,
    IslandPlacement homes,
    ILogger<IslandGrain> logger,
    TimeProvider clock) : Grain, IIslandGrain, IDisposable
{
    /// <summary>How long a call waits for its round: well below any caller's time-out.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(500);

    private readonly Snapshots snapshots = new(stored);
    private CancellationTokenSource interruption = new();

    /// <summary>The latest round of this epoch, finished or not.</summary>
    private Round? latest;

    private (StudyKey Study, int Index)? key;
    private TrialQueueClient? answers;
    private ((long Epoch, long Round) Of, Task<int> Task) copying;
    private ((long Epoch, long Round) Of, Task Task) writing;

    private (StudyKey Study, int Index) Key => key ??= GrainKeys.ReadPartKey(this.GetPrimaryKeyString());

    public override Task OnActivateAsync(CancellationToken cancellationToken) => VersionFence.LeaveIfForeignAsync(this);

    public async Task<RoundReply> RunAsync(RoundRequest request)
    {
        Admit(request.Epoch);
        if (latest?.Number != request.Order.Round)
        {
            Task<Island> island =
                latest is null ? LoadAsync(request.After) : Task.FromResult(IslandAfter(request.After));
            latest = new Round(request.Order.Round, island, ComputeAsync(island, request.Order, interruption.Token));
        }

        Round round = latest;
        await round.Reply.WaitAsync(LongestWait, clock).Quietly();
        RoundReply reply = round.Reply.IsCompleted
            ? await round.Reply
            : new RoundReply(
                null, round.Island.IsCompletedSuccessfully ? round.Island.Result.EvaluationsIn(round.Number) : 0);
        return reply with
        {
            Silo = this.SiloName(),
            IsAway = homes.IsAway(Key.Study, Key.Index),
            Progress = round.Island.IsCompletedSuccessfully ? round.Island.Result.ProgressOf(round.Number) : null,
            Lost = answers?.Lost ?? 0,
        };
    }

    public Task InterruptAsync(long epoch)
    {
        Admit(epoch);
        return interruption.CancelAsync();
    }

    public Task LeaveAsync(long epoch)
    {
        Admit(epoch);
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public async Task<int?> SnapshotAsync(long epoch, long round)
    {
        Admit(epoch);
        copying = copying.Of == (epoch, round) ? copying : ((epoch, round), CopyAsync());
        Task<int> copy = copying.Task;
        return await EndsSoonAsync(copy) ? await copy : null;

        async Task<int> CopyAsync()
        {
            byte[] state = await pool.Run(Key.Study.Id, IslandAfter(round).Save);

            // The copy of an epoch that is over must not replace a newer one.
            Admit(epoch);
            return snapshots.Hold(round, state);
        }
    }

    public Task<bool> StoreAsync(long epoch, long round, long committedRound)
    {
        writing = writing.Of == (epoch, round) ? writing : ((epoch, round), WriteAsync());
        return EndsSoonAsync(writing.Task);

        async Task WriteAsync()
        {
            using Activity? span = spans.Part(TelemetryNames.Span.Snapshot, this, round);
            await span.WatchAsync(snapshots.StoreAsync(epoch, round, committedRound));
        }
    }

    public async Task ForgetAsync()
    {
        try
        {
            await snapshots.ClearAsync();
        }
        finally
        {
            DeactivateOnIdle();
        }
    }

    public void Dispose() => interruption.Cancel();

    /// <summary>Waits a short while for work, and throws where it has failed.</summary>
    private async Task<bool> EndsSoonAsync(Task work)
    {
        await work.WaitAsync(LongestWait, clock).Quietly();
        bool hasEnded = work.IsCompleted;
        await (hasEnded ? work : Task.CompletedTask);
        return hasEnded;
    }

    private void Admit(long epoch)
    {
        if (snapshots.Admit(epoch))
        {
            interruption.Cancel();
            (interruption, latest) = (new CancellationTokenSource(), null);
        }
    }

    private Island IslandAfter(long round) =>
        latest is { Reply: { IsCompletedSuccessfully: true, Result.Report: not null } } && latest.Number == round
            ? latest.Island.Result
            : throw Snapshots.Lost(round);

    private async Task<Island> LoadAsync(long round)
    {
        (StudyKey study, int index) = Key;
        byte[]? saved = await snapshots.LoadAsync(round);
        StudyPlan plan = await plans.GetAsync(study);
        answers ??= plan.HasWorkers ? new TrialQueueClient(GrainFactory, study, clock, logger) : null;
        return await pool.Run(study.Id, () => new Island(plan, index, saved, answers, pool.TeamFor(study.Id)));
    }

    private async Task<RoundReply> ComputeAsync(Task<Island> loading, IslandOrder order, CancellationToken cancellation)
    {
        using Activity? span = spans.Part(TelemetryNames.Span.Island, this, order.Round);
        Island island = await loading;
        try
        {
            IslandReport report =
                await pool.RunAsync(Key.Study.Id, () => island.RunAsync(order, cancellation).AsTask());
            span?.SetTag(TelemetryNames.Tag.Evaluations, report.Evaluations);
            return new RoundReply(report, report.Evaluations);
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error, error.Message);
            return new RoundReply(null, 0, $"{error.GetType().Name}: {error.Message}");
        }
    }

    private sealed record Round(long Number, Task<Island> Island, Task<RoundReply> Reply);
}
