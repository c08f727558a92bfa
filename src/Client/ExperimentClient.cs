using System.Runtime.CompilerServices;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;

namespace ChaosOpt.Client;

/// <summary>The experiments of a cluster. <see cref="ChaosOptClient.Experiments"/> gives it.</summary>
/// <remarks>
/// Every call may throw <see cref="ClusterException"/>, and one that takes an id
/// <see cref="StudyNotFoundException"/>. A cancellation token ends the call, never the experiment.
/// </remarks>
public sealed class ExperimentClient
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(200);

    private readonly Caller caller;

    internal ExperimentClient(Caller caller) => this.caller = caller;

    /// <param name="grains">A silo in this process.</param>
    /// <param name="patience">How long a call is repeated.</param>
    internal ExperimentClient(IGrainFactory grains, TimeSpan patience)
        : this(Caller.Local(grains, patience, TimeProvider.System))
    {
    }

    /// <summary>
    /// Submits an experiment. Once this returns, it is stored and runs to its end with no client attached. If it is
    /// submitted again it is the same experiment, and resumes if it was cancelled.
    /// </summary>
    /// <param name="experiment">The experiment. Its problems are formulas, fits or benchmarks.</param>
    /// <param name="id">An id of your own, as a study may have. By default it follows from the content.</param>
    /// <param name="cancellationToken">Ends the call. The experiment may have been submitted all the same.</param>
    /// <exception cref="StudyException">The experiment or the id cannot be used, or another has that id.</exception>
    public async Task<ExperimentState> SubmitAsync(
        Experiment experiment, string? id = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(experiment);
        experiment.CheckForSilos();
        return await SubmitSettledAsync(ExperimentFile.Settle(experiment), id, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>How an experiment stands now.</summary>
    public Task<ExperimentState> GetStatusAsync(string id, CancellationToken cancellationToken = default) =>
        AskAsync(id, grain => grain.WaitAsync(TimeSpan.Zero), cancellationToken);

    /// <summary>
    /// Its state now, then as it changes, up to five times a second, and last its end. It goes on through pauses and
    /// outages.
    /// </summary>
    public async IAsyncEnumerable<ExperimentState> WatchAsync(
        string id, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        ExperimentState shown = await GetStatusAsync(id, cancellationToken).ConfigureAwait(false);
        yield return shown;
        while (!shown.HasEnded)
        {
            ExperimentState state = await NextAsync(id, cancellationToken).ConfigureAwait(false);
            if ((state.Status, state.Done, state.Message) != (shown.Status, shown.Done, shown.Message))
            {
                yield return shown = state;
            }
        }
    }

    /// <summary>What its stored runs show now, whether or not it has ended.</summary>
    public async Task<ExperimentResult> GetResultAsync(string id, CancellationToken cancellationToken = default) =>
        await CompareAsync(await GetStatusAsync(id, cancellationToken).ConfigureAwait(false), cancellationToken)
            .ConfigureAwait(false);

    /// <summary>Waits, through pauses and outages, until it is completed or cancelled.</summary>
    public async Task<ExperimentResult> WaitForResultAsync(string id, CancellationToken cancellationToken = default)
    {
        ExperimentState last =
            await WatchAsync(id, cancellationToken).LastAsync(cancellationToken).ConfigureAwait(false);
        return await CompareAsync(last, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>The cluster's experiments, the one that was last submitted or resumed first.</summary>
    /// <param name="status">Only those that have this status; by default all.</param>
    /// <param name="cancellationToken">Ends the listing.</param>
    public IAsyncEnumerable<ExperimentState> ListAsync(
        StudyStatus? status = null, CancellationToken cancellationToken = default) =>
        ListAsync(status, after: null, cancellationToken);

    /// <summary>Pauses an experiment, which does not change its result. One that has ended stays as it is.</summary>
    public Task<ExperimentState> PauseAsync(string id, CancellationToken cancellationToken = default) =>
        AskAsync(id, grain => grain.PauseAsync(), cancellationToken);

    /// <summary>Resumes a paused experiment. Any other is not changed.</summary>
    public Task<ExperimentState> ResumeAsync(string id, CancellationToken cancellationToken = default) =>
        AskAsync(id, grain => grain.ResumeAsync(), cancellationToken);

    /// <summary>Ends an experiment, and keeps the runs that have ended. One that is completed stays so.</summary>
    public Task<ExperimentState> CancelAsync(string id, CancellationToken cancellationToken = default) =>
        AskAsync(id, grain => grain.CancelAsync(), cancellationToken);

    /// <summary>Ends an experiment if it has not ended, and removes all its runs.</summary>
    public async Task DeleteAsync(string id, CancellationToken cancellationToken = default)
    {
        await GetStatusAsync(id, cancellationToken).ConfigureAwait(false);
        await CallAsync(id, RemoveAsync, cancellationToken).ConfigureAwait(false);

        static async Task<bool> RemoveAsync(IExperimentGrain grain)
        {
            await grain.DeleteAsync().ConfigureAwait(false);
            return true;
        }
    }

    /// <summary>Submits an experiment that has been read from a file or a text, and so needs no check here.</summary>
    internal Task<ExperimentState> SubmitSettledAsync(Experiment experiment, string? id, CancellationToken cancellation)
    {
        string definition = ExperimentFile.ToJson(experiment);
        id ??= ExperimentFile.IdOf(experiment, definition);
        return SubmitAsync(StudyId.IsValid(id) ? id : throw StudyId.Invalid(), definition, cancellation);
    }

    /// <summary>Starts the experiment, or lets the one go on that has this id and text.</summary>
    /// <exception cref="StudyException">The silo refuses it.</exception>
    /// <exception cref="ClusterException">The cluster has no room for it.</exception>
    internal async Task<ExperimentState> SubmitAsync(string id, string definition, CancellationToken cancellation) =>
        await CallAsync(id, grain => grain.SubmitAsync(definition), cancellation).ConfigureAwait(false) switch
        {
            { Refusal: { Full: true } full } => throw new ClusterException(full.Cause) { IsFull = true },
            { Refusal: { } refusal } => throw refusal.ToException(),
            var reply => ExperimentState.Of(reply.State) ?? throw StudyNotFoundException.OfExperiment(id),
        };

    /// <summary>How it stands; null where there is none.</summary>
    internal async Task<ExperimentState?> FindAsync(string id, CancellationToken cancellation) => StudyId.IsValid(id)
        ? ExperimentState.Of(await CallAsync(id, it => it.WaitAsync(TimeSpan.Zero), cancellation).ConfigureAwait(false))
        : null;

    /// <summary>Waits until it has ended. A cancellation ends the wait, and gives the last state.</summary>
    internal async Task<ExperimentState> WaitAsync(
        ExperimentState state, Action<ExperimentState>? progress, CancellationToken cancellation)
    {
        try
        {
            while (!state.HasEnded)
            {
                progress?.Invoke(state);
                state = await NextAsync(state.Id, cancellation).ConfigureAwait(false);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The last state that came is the answer.
        }

        return state;
    }

    /// <inheritdoc cref="StoredRuns.ReadAsync"/>
    internal Task<IReadOnlyList<RunRecord>> ReadAsync(ExperimentState state, CancellationToken cancellation) =>
        new StoredRuns(this, state).ReadAsync(cancellation);

    /// <inheritdoc cref="StoredRuns.CompareAsync"/>
    internal Task<ExperimentResult> CompareAsync(ExperimentState state, CancellationToken cancellation) =>
        new StoredRuns(this, state).CompareAsync(state, cancellation);

    /// <summary>The experiments that the list has after that one.</summary>
    /// <exception cref="StudyException">The list does not have it.</exception>
    internal async IAsyncEnumerable<ExperimentState> ListAsync(
        StudyStatus? status, string? after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        string[] ids = await caller.CallAsync(all => all.Experiments().ListAsync(), cancellation).ConfigureAwait(false);
        int start = Array.IndexOf(ids, after) + 1;
        if (start == 0 && after is not null)
        {
            throw new StudyException("cursor", "The list no longer has this place. Start at its first page.");
        }

        foreach (string[] some in ids.Skip(start).Chunk(16))
        {
            ExperimentState?[] states =
                await Task.WhenAll(some.Select(id => FindAsync(id, cancellation))).ConfigureAwait(false);
            foreach (ExperimentState? state in states.Where(it => it is not null && it.Status == (status ?? it.Status)))
            {
                yield return state!;
            }
        }
    }

    internal Task<T> CallAsync<T>(string id, Func<IExperimentGrain, Task<T>> call, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(id);
        return StudyId.IsValid(id)
            ? caller.CallAsync(grains => call(grains.Experiment(id)), cancellation)
            : throw StudyNotFoundException.OfExperiment(id);
    }

    /// <summary>The state at the end, or after a moment. A paused one answers at once, so the wait is here.</summary>
    private async Task<ExperimentState> NextAsync(string id, CancellationToken cancellation)
    {
        ExperimentState state =
            await AskAsync(id, it => it.WaitAsync(WatchInterval), cancellation).ConfigureAwait(false);
        if (state.Status == StudyStatus.Paused)
        {
            await Task.Delay(WatchInterval, caller.Clock, cancellation).ConfigureAwait(false);
        }

        return state;
    }

    private async Task<ExperimentState> AskAsync(
        string id, Func<IExperimentGrain, Task<ExperimentSnapshot?>> call, CancellationToken cancellation) =>
        ExperimentState.Of(await CallAsync(id, call, cancellation).ConfigureAwait(false))
        ?? throw StudyNotFoundException.OfExperiment(id);
}
