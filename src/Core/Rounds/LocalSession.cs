using System.Diagnostics.CodeAnalysis;
using ChaosOpt.Trials;

namespace ChaosOpt.Rounds;

/// <summary>A study in this process whose trials its caller evaluates, by the same rules as on a silo.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer holds nothing to release.")]
internal sealed class LocalSession : TrialSession, IAnswerSource
{
    private readonly string incarnation = Guid.NewGuid().ToString("N");
    private readonly Lock gate = new();
    private readonly TrialRegistry registry;
    private readonly HashSet<Guid> handedOut = [];
    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenRegistration link;
    private TaskCompletionSource news = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <param name="run">The study, which starts at once.</param>
    /// <param name="cancellation">Cancels the study.</param>
    public LocalSession(LocalRun run, CancellationToken cancellation)
    {
        registry = new TrialRegistry(incarnation);
        link = cancellation.Register(stop.Cancel);
        Result = Task.Run(() => run.RunAsync(this, stop.Token), CancellationToken.None);
        Result.ContinueWith(_ => Announce(), TaskScheduler.Default);
    }

    public override Task<StudyResult> Result { get; }

    async Task<TrialReply> IAnswerSource.AskAsync(TrialRequest request, CancellationToken cancellation)
    {
        Task served;
        lock (gate)
        {
            served = registry.Post(request);
        }

        Announce();
        await served.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            if (cancellation.IsCancellationRequested)
            {
                registry.Withdraw(request.Asker);
            }

            return registry.Look(request);
        }
    }

    private protected override async Task<IReadOnlyList<Trial>> TakeAsync(int most, CancellationToken cancellation)
    {
        while (true)
        {
            Task next;
            lock (gate)
            {
                cancellation.ThrowIfCancellationRequested();
                if (Result.IsCompleted)
                {
                    break;
                }

                if (registry.Take(most, handedOut.Add) is [_, ..] trials)
                {
                    return trials;
                }

                next = news.Task;
            }

            await next.WaitAsync(cancellation).ConfigureAwait(false);
        }

        await Result.ConfigureAwait(false);
        return [];
    }

    private protected override Task GiveAsync(Trial trial, Answer answer, CancellationToken cancellation)
    {
        var id = TrialId.Parse(trial.Id);
        lock (gate)
        {
            if (id.BelongsTo(incarnation) && handedOut.Remove(id.Key))
            {
                registry.Add(new JournalEntry(id.Key, id.Round, answer));
            }
        }

        return Task.CompletedTask;
    }

    private protected override async Task CloseAsync()
    {
        await link.DisposeAsync().ConfigureAwait(false);
        await stop.CancelAsync().ConfigureAwait(false);
        await ((Task)Result).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void Announce()
    {
        lock (gate)
        {
            news.SetResult();
            news = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }
}
