using ChaosOpt.Experiments;
using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Client.Operations;

/// <summary>What a client does with experiments, on an embedded silo or a cluster. Calls outlast outages.</summary>
internal sealed class ExperimentOperations(Caller caller)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    /// <param name="grains">A silo in this process.</param>
    /// <param name="patience">How long a call is repeated.</param>
    public ExperimentOperations(IGrainFactory grains, TimeSpan patience)
        : this(Caller.Local(grains, patience, TimeProvider.System))
    {
    }

    /// <summary>Starts the experiment, or lets the one go on that has this id and text.</summary>
    /// <exception cref="StudyException">The silo refuses it.</exception>
    /// <exception cref="ClusterException">The cluster has no room for it.</exception>
    public async Task<ExperimentState> SubmitAsync(string id, string definition, CancellationToken cancellation) =>
        await CallAsync(id, grain => grain.SubmitAsync(definition), cancellation).ConfigureAwait(false) switch
        {
            { Refusal: { Full: true } full } => throw new ClusterException(full.Cause) { IsFull = true },
            { Refusal: { } refusal } => throw refusal.ToException(),
            var reply => reply.State ?? throw Deleted(id),
        };

    /// <summary>How it stands; null where there is none.</summary>
    public Task<ExperimentState?> FindAsync(string id, CancellationToken cancellation) =>
        CallAsync(id, grain => grain.WaitAsync(TimeSpan.Zero), cancellation);

    /// <summary>Waits until it has stopped running. A cancellation ends the wait, and gives the last state.</summary>
    /// <exception cref="ClusterException">It has been deleted.</exception>
    public async Task<ExperimentState> WaitAsync(
        ExperimentState state, Action<ExperimentState>? progress, CancellationToken cancellation)
    {
        try
        {
            while (state.Status == StudyStatus.Running)
            {
                progress?.Invoke(state);
                state = await CallAsync(state.Id, grain => grain.WaitAsync(ProgressInterval), cancellation)
                    .ConfigureAwait(false) ?? throw Deleted(state.Id);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The last state that came is the answer.
        }

        return state;
    }

    /// <summary>The records of the runs that are stored, in the experiment's order.</summary>
    /// <exception cref="ClusterException">It has been deleted.</exception>
    public async Task<IReadOnlyList<RunRecord>> ReadAsync(ExperimentState state, CancellationToken cancellation)
    {
        var records = new RunRecord?[state.Runs];
        for (int page = 0; ; page++)
        {
            FinishedRun[] runs = await CallAsync(state.Id, it => it.ReadAsync(state.Incarnation, page), cancellation)
                .ConfigureAwait(false) ?? throw Deleted(state.Id);
            if (runs.Length == 0)
            {
                return [.. records.OfType<RunRecord>()];
            }

            Array.ForEach(runs, each => records[each.Run] = each.Record);
        }
    }

    /// <inheritdoc cref="IExperimentGrain.CancelAsync"/>
    public Task<ExperimentState?> CancelAsync(string id, CancellationToken cancellation) =>
        CallAsync(id, grain => grain.CancelAsync(), cancellation);

    /// <inheritdoc cref="IExperimentGrain.DeleteAsync"/>
    public Task DeleteAsync(string id, CancellationToken cancellation) => CallAsync(
        id,
        async grain =>
        {
            await grain.DeleteAsync().ConfigureAwait(false);
            return true;
        },
        cancellation);

    /// <summary>All experiments, the one that was last submitted first.</summary>
    public async Task<IReadOnlyList<ExperimentState>> ListAsync(CancellationToken cancellation)
    {
        List<ExperimentState?> states = [];
        string[] ids = await caller.CallAsync(all => all.Experiments().ListAsync(), cancellation).ConfigureAwait(false);
        foreach (string[] some in ids.Chunk(16))
        {
            states.AddRange(await Task.WhenAll(some.Select(id => FindAsync(id, cancellation))).ConfigureAwait(false));
        }

        return [.. states.OfType<ExperimentState>()];
    }

    private static ClusterException Deleted(string id) => new($"The experiment {id} has been deleted.");

    private Task<T> CallAsync<T>(string id, Func<IExperimentGrain, Task<T>> call, CancellationToken cancellation) =>
        caller.CallAsync(grains => call(grains.Experiment(id)), cancellation);
}
