using ChaosOpt.Client.Operations;
using ChaosOpt.Trials;
using static System.FormattableString;

namespace ChaosOpt.Client.Programs;

/// <summary>
/// Answers a study's trials with a program, in the background, until the study ends, its owner stops it or the program
/// proves to be broken.
/// </summary>
internal sealed class ProgramWorker : IAsyncDisposable
{
    private readonly StudyOperations studies;
    private readonly string id;
    private readonly ProgramRunner runner;
    private readonly CancellationTokenSource stop;
    private readonly FailureStreak streak = new();
    private readonly Task working;
    private Action<string>? firstFailure;
    private Exception? fault;

    /// <param name="studies">The silo or the cluster.</param>
    /// <param name="id">The study.</param>
    /// <param name="runner">What to run. It comes from this worker's owner, never from the cluster.</param>
    /// <param name="firstFailure">Hears why the first failed call did, since the result may be hours away.</param>
    /// <param name="interruption">Stops the work. A call that it cuts short is no answer.</param>
    public ProgramWorker(
        StudyOperations studies,
        string id,
        ProgramRunner runner,
        Action<string> firstFailure,
        CancellationToken interruption)
    {
        (this.studies, this.id, this.runner, this.firstFailure) = (studies, id, runner, firstFailure);
        stop = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        working = WorkAsync(runner.Parallel);
    }

    /// <summary>Cancelled by the interruption, or by a <see cref="Fault"/>.</summary>
    public CancellationToken Stopped => stop.Token;

    /// <summary>Why it gave up while the study still had trials; null where it has not.</summary>
    public Exception? Fault => fault;

    /// <summary>Stops, and returns once every program has ended.</summary>
    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync().ConfigureAwait(false);
        await working.ConfigureAwait(false);
        await runner.DisposeAsync().ConfigureAwait(false);
        stop.Dispose();
    }

    private async Task WorkAsync(int parallel)
    {
        try
        {
            TrialSession session = await studies.JoinAsync(id, Stopped).ConfigureAwait(false);
            await using (session.ConfigureAwait(false))
            {
                await WorkLoop.RunTrialsAsync(session, CallAsync, parallel, Stopped).ConfigureAwait(false);
            }
        }
        catch (Exception error)
        {
            await GiveUpAsync(error).ConfigureAwait(false);
        }
    }

    private async Task<Answer> CallAsync(Trial trial, CancellationToken cancellation)
    {
        try
        {
            Answer answer = await runner.CallAsync(trial.Point, trial.Number, cancellation).ConfigureAwait(false);
            int failures = streak.Count(answer);
            if (answer.Failure is not { } cause)
            {
                return answer;
            }

            Interlocked.Exchange(ref firstFailure, null)
                ?.Invoke(answer.Folder is null ? cause : $"{cause}\nIts files are in {answer.Folder}");
            return await streak.IsHopelessAsync(failures, StandingAsync).ConfigureAwait(false)
                ? throw new ProgramException(Invariant($"The program has failed {failures} times in a row. {cause}"))
                : answer;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // Once the work is stopped, the loop does not take an exception for a failed evaluation.
            await GiveUpAsync(error).ConfigureAwait(false);
            await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(false);
            throw;
        }

        async Task<StudyResult> StandingAsync() =>
            (await studies.GetStatusAsync(id, cancellation).ConfigureAwait(false)).Result;
    }

    private Task GiveUpAsync(Exception error)
    {
        if (!stop.IsCancellationRequested)
        {
            Interlocked.CompareExchange(ref fault, error, null);
        }

        return stop.CancelAsync();
    }
}
