using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Client.Workers;

/// <summary>One worker of a study on a silo. It keeps the leases of its trials until they are answered.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer holds nothing to release.")]
internal sealed class ClusterSession : TrialSession
{
    /// <summary>So many heartbeats fall in one lease, and all but one may be lost.</summary>
    private const int BeatsPerLease = 10;

    private static readonly TimeSpan ClosedWait = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(2);

    private readonly WorkerIdentity card =
        new(Guid.NewGuid().ToString("N"), $"{Environment.MachineName}:{Environment.ProcessId}");

    private readonly ConcurrentDictionary<string, bool> held = new();
    private readonly CancellationTokenSource closed = new();
    private readonly WorkerOperations queue;
    private readonly string id;
    private readonly TimeProvider clock;
    private readonly Action<string>? delivered;
    private readonly Task beating;
    private TimeSpan leaseTime = TimeSpan.FromSeconds(1);

    public ClusterSession(StudyOperations studies, string id, TimeProvider clock, Action<string>? delivered)
    {
        (queue, this.id, this.clock, this.delivered) = (studies.Workers, id, clock, delivered);
        Result = studies.WaitForResultAsync(id, closed.Token);
        beating = BeatAsync();
    }

    public override Task<StudyResult> Result { get; }

    private protected override async Task<IReadOnlyList<Trial>> TakeAsync(int most, CancellationToken cancellation)
    {
        while (!Result.IsCompleted)
        {
            Lease lease = await queue.LeaseAsync(id, card, most, cancellation).ConfigureAwait(false);
            leaseTime = lease.Time;
            if (lease.Trials.Length > 0)
            {
                Array.ForEach(lease.Trials, trial => held[trial.Id] = true);
                return lease.Trials;
            }

            if (lease.IsClosed)
            {
                await Task.WhenAny(Result, Task.Delay(ClosedWait, clock, cancellation)).ConfigureAwait(false);
            }
        }

        ObjectDisposedException.ThrowIf(Result.IsCanceled, typeof(TrialSession));
        await Result.ConfigureAwait(false);
        return [];
    }

    private protected override async Task GiveAsync(Trial trial, Answer answer, CancellationToken cancellation)
    {
        await queue.AnswerAsync(id, card.Id, trial.Id, answer, cancellation).ConfigureAwait(false);
        held.TryRemove(trial.Id, out _);
        delivered?.Invoke(trial.Id);
    }

    private protected override async Task CloseAsync()
    {
        bool hasEnded = Result.IsCompleted;
        await closed.CancelAsync().ConfigureAwait(false);
        await Task.WhenAll(Result, beating).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!hasEnded)
        {
            // Where the farewell does not arrive, the leases run out.
            using var patience = new CancellationTokenSource(LongestFarewell, clock);
            await queue.LeaveAsync(id, card.Id, patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>A beat that hangs on a dead silo is given up for the next, which may find a live one.</summary>
    private async Task BeatAsync()
    {
        while (!Result.IsCompleted && !closed.IsCancellationRequested)
        {
            using var overdue = CancellationTokenSource.CreateLinkedTokenSource(closed.Token);
            Task<TimeSpan> beat = queue.HeartbeatAsync(id, card, [.. held.Keys], overdue.Token);
            await Task.Delay(leaseTime / BeatsPerLease, clock, closed.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await overdue.CancelAsync().ConfigureAwait(false);
            await ((Task)beat).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            leaseTime = beat.IsCompletedSuccessfully ? beat.Result : leaseTime;
        }
    }
}
