using ChaosOpt.Trials;

namespace ChaosOpt.Client.Programs;

/// <summary>
/// Answers the runs of one problem with its program, or from the journal where a call has been made before. However
/// many runs are under way, it makes no more calls at once than the runner allows.
/// </summary>
/// <param name="runner">The program.</param>
/// <param name="journal">The answers so far.</param>
/// <param name="hasWorked">Whether the program has given a valid answer in an earlier process.</param>
/// <param name="firstFailure">Hears why the first failed call did.</param>
/// <param name="interruption">Stops the work. A call that it cuts short is no answer.</param>
internal sealed class ExperimentWorker(
    ProgramRunner runner,
    ExperimentJournal journal,
    bool hasWorked,
    Action<string> firstFailure,
    CancellationToken interruption) : IAsyncDisposable
{
    private readonly ProgramSupervisor supervisor = new(firstFailure, interruption);
    private readonly SemaphoreSlim slots = new(runner.Parallel);
    private readonly Lock gate = new();

    /// <summary>
    /// What has come before the program's first valid answer. If there never is one, the program is at fault and not
    /// the algorithms, and once it is fixed those calls must be made again.
    /// </summary>
    private List<JournalLine>? held = hasWorked ? null : [];

    /// <inheritdoc cref="ProgramSupervisor.Stopped"/>
    public CancellationToken Stopped => supervisor.Stopped;

    /// <inheritdoc cref="ProgramSupervisor.Fault"/>
    public Exception? Fault => supervisor.Fault;

    /// <inheritdoc cref="Experiments.RunWorker"/>
    public Task<StudyResult> WorkAsync(int run, TrialSession session, int width, CancellationToken cancellation) =>
        WorkLoop.RunTrialsAsync(
            session,
            (trial, stop) => supervisor.GuardAsync(() => AnswerAsync(run, trial, stop), stop),
            Math.Min(width, runner.Parallel),
            cancellation);

    /// <exception cref="IOException">The journal cannot be written.</exception>
    public void Store(JournalLine line)
    {
        lock (gate)
        {
            if (held is not null && line.Answer is not { Failure: null })
            {
                held.Add(line);
                return;
            }

            held?.ForEach(each => journal.Add(each, durably: false));
            held = null;
            journal.Add(line, durably: true);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await runner.DisposeAsync().ConfigureAwait(false);
        supervisor.Dispose();
        slots.Dispose();
    }

    private async Task<Answer> AnswerAsync(int run, Trial trial, CancellationToken cancellation)
    {
        Guid key = TrialId.Parse(trial.Id).Key;
        if (journal.Find(run, key) is { } stored)
        {
            return stored;
        }

        await slots.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            // The runner numbers the calls, since the runs' own numbers would clash in a program's file names.
            Answer answer = await runner.CallAsync(trial.Point, cancellation).ConfigureAwait(false);
            if (answer.Failure is not null)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            await supervisor.CountAsync(answer, standing: null).ConfigureAwait(false);
            Store(new JournalLine(run) { Key = key, Answer = answer });
            return answer;
        }
        finally
        {
            slots.Release();
        }
    }
}
