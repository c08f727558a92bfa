using System.Diagnostics;
using ChaosOpt.Beliefs;
using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Grains.Placement;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Telemetry;
using ChaosOpt.Rounds;
using Orleans.Concurrency;
using Orleans.Placement;

namespace ChaosOpt.Grains.Beliefs;

/// <summary>Hosts a <see cref="BeliefSpace"/>: updates it on the compute pool, and keeps its checkpoints.</summary>
[Reentrant, Immovable, HomePlacement, GrainType(IslandPlacement.Beliefs)]
internal sealed class BeliefGrain(
    [PersistentState(RecordNames.Beliefs)] IPersistentState<Slot<StoredSnapshots>> stored,
    ComputePool pool,
    SiloSpans spans,
    PlanCache plans) : Grain, IBeliefGrain
{
    private readonly Snapshots snapshots = new(stored);

    /// <summary>The latest update of this epoch, finished or not.</summary>
    private (long Round, Task<Updated> Outcome)? latest;

    private StudyKey Study => GrainKeys.ReadPartKey(this.GetPrimaryKeyString()).Study;

    public override Task OnActivateAsync(CancellationToken cancellationToken) => VersionFence.LeaveIfForeignAsync(this);

    public async Task<BeliefReply> UpdateAsync(BeliefRequest request)
    {
        Admit(request.Epoch);
        if (latest?.Round != request.Update.Round)
        {
            Task<BeliefSpace> beliefs =
                latest is null ? LoadAsync(request.After) : Task.FromResult(After(request.After));
            latest = (request.Update.Round, ComputeAsync(beliefs, request.Update));
        }

        return new BeliefReply((await latest.Value.Outcome).Knowledge, this.SiloName());
    }

    public async Task<int?> SnapshotAsync(long epoch, long round)
    {
        Admit(epoch);
        return snapshots.Hold(round, await pool.Run(Study.Id, After(round).Save));
    }

    public async Task<bool> StoreAsync(long epoch, long round, long committedRound)
    {
        using Activity? span = spans.Part(TelemetryNames.Span.Snapshot, this, round);
        await span.WatchAsync(snapshots.StoreAsync(epoch, round, committedRound));
        return true;
    }

    public async Task ForgetAsync()
    {
        try
        {
            latest = null;
            await snapshots.ClearAsync();
        }
        finally
        {
            DeactivateOnIdle();
        }
    }

    private void Admit(long epoch)
    {
        if (snapshots.Admit(epoch))
        {
            latest = null;
        }
    }

    private BeliefSpace After(long round) =>
        latest is { Outcome.IsCompletedSuccessfully: true } done && done.Round == round
            ? done.Outcome.Result.Beliefs
            : throw Snapshots.Lost(round);

    private async Task<BeliefSpace> LoadAsync(long round)
    {
        byte[]? saved = await snapshots.LoadAsync(round);
        StudyPlan plan = await plans.GetAsync(Study);
        return await pool.Run(Study.Id, () => plan.CreateBeliefSpace(saved))
            ?? throw new InvalidOperationException("The study's algorithm has no belief space.");
    }

    private async Task<Updated> ComputeAsync(Task<BeliefSpace> loading, BeliefUpdate update)
    {
        using Activity? span = spans.Part(TelemetryNames.Span.Beliefs, this, update.Round);
        BeliefSpace beliefs = await loading;
        return await pool.Run(Study.Id, () => new Updated(beliefs, beliefs.Update(update)));
    }

    private sealed record Updated(BeliefSpace Beliefs, Knowledge Knowledge);
}
