using ChaosOpt.Trials;

namespace ChaosOpt.Rounds;

/// <summary>
/// Runs a study's rounds in this process. It is the oracle for the grains, which follow the same rules.
/// </summary>
internal sealed class LocalRun(StudyPlan plan)
{
    /// <summary>How many threads compute. With one, all runs on the caller's thread.</summary>
    public int Threads { get; init; } = 1;

    public IProgress<StudyResult>? Progress { get; init; }

    /// <inheritdoc cref="Coordinator.Improved"/>
    public Action<HistoryPoint>? Improved { get; init; }

    public Task<StudyResult> RunAsync(CancellationToken cancellation) => RunAsync(null, cancellation);

    /// <param name="answers">Gives the answers, where workers evaluate.</param>
    /// <param name="cancellation">Ends the study with its best so far.</param>
    public async Task<StudyResult> RunAsync(IAnswerSource? answers, CancellationToken cancellation)
    {
        string id = StudyId.Of(plan.Study);
        using var deadline = new Deadline(plan.Study.Stop.Time, TimeSpan.Zero, TimeProvider.System, cancellation);
        var rounds = new LocalRounds(plan, Improved, answers, Threads);
        Coordinator coordinator = rounds.Coordinator;
        while (true)
        {
            await rounds.RunAsync(log: false, deadline.Token).ConfigureAwait(false);
            StopReason? outside = cancellation.IsCancellationRequested ? StopReason.Cancelled
                : deadline.HasPassed ? StopReason.Time
                : null;
            if (coordinator.Verdict(outside) is { } reason)
            {
                return coordinator.ToResult(id, reason, deadline.Elapsed);
            }

            Progress?.Report(coordinator.ToResult(id, null, deadline.Elapsed));
        }
    }
}
