using ChaosOpt.Client.Operations;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;

namespace ChaosOpt.Client.Workers;

/// <summary>
/// A worker's calls, one by one, over the grains of a client or of a silo. <see cref="ITrialQueueGrain"/> documents
/// each. They keep no state, so any silo can serve any of them.
/// </summary>
internal sealed class WorkerOperations(Caller caller)
{
    /// <summary>How long a silo holds a call for trials: well below the time-out of a call.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    public Task<Lease> LeaseAsync(string id, WorkerIdentity worker, int most, CancellationToken cancellation) =>
        LeaseAsync(id, worker, most, LongestWait, cancellation);

    /// <summary>Waits no longer than it is told to, and perhaps less.</summary>
    public Task<Lease> LeaseAsync(
        string id, WorkerIdentity worker, int most, TimeSpan wait, CancellationToken cancellation) =>
        CallAsync(id, queue => queue.LeaseAsync(worker, most, wait < LongestWait ? wait : LongestWait), cancellation);

    /// <exception cref="ArgumentException">One of the trials' ids is malformed.</exception>
    public Task<TimeSpan> HeartbeatAsync(
        string id, WorkerIdentity worker, string[] trials, CancellationToken cancellation)
    {
        Array.ForEach(trials, trial => TrialId.Parse(trial));
        return CallAsync(id, queue => queue.HeartbeatAsync(worker, trials), cancellation);
    }

    /// <exception cref="ArgumentException">The trial's id is malformed.</exception>
    public Task<bool> AnswerAsync(string id, string worker, string trial, Answer answer, CancellationToken cancellation)
    {
        TrialId.Parse(trial);
        return CallAsync(id, queue => queue.AnswerAsync(worker, trial, answer), cancellation);
    }

    public Task LeaveAsync(string id, string worker, CancellationToken cancellation) => CallAsync(
        id,
        async queue =>
        {
            await queue.LeaveAsync(worker).ConfigureAwait(false);
            return true;
        },
        cancellation);

    public Task<WorkerEntry[]> ListAsync(string id, CancellationToken cancellation) =>
        CallAsync(id, queue => queue.GetWorkersAsync(), cancellation);

    private Task<T> CallAsync<T>(string id, Func<ITrialQueueGrain, Task<T>> call, CancellationToken cancellation) =>
        StudyId.IsValid(id)
            ? caller.CallAsync(grains => call(grains.Trials(id)), cancellation)
            : throw new StudyNotFoundException(id);
}
