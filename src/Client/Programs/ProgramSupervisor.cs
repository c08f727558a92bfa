using static System.FormattableString;

namespace ChaosOpt.Client.Programs;

/// <summary>Stops a worker whose program is broken, before that costs the whole budget.</summary>
/// <param name="firstFailure">Hears why the first failed call did, since the result may be hours away.</param>
/// <param name="interruption">Stops the work too.</param>
internal sealed class ProgramSupervisor(Action<string>? firstFailure, CancellationToken interruption) : IDisposable
{
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(interruption);
    private readonly FailureStreak streak = new();
    private Exception? fault;

    /// <summary>Cancelled by the interruption, or by a <see cref="Fault"/>.</summary>
    public CancellationToken Stopped => stop.Token;

    /// <summary>Why it gave up while there still were trials; null where it has not.</summary>
    public Exception? Fault => fault;

    /// <summary>Makes a call, and gives up if that throws.</summary>
    /// <param name="call">The call.</param>
    /// <param name="cancellation">The call's token, which follows from <see cref="Stopped"/>.</param>
    public async Task<Answer> GuardAsync(Func<Task<Answer>> call, CancellationToken cancellation)
    {
        try
        {
            return await call().ConfigureAwait(false);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // Once the work is stopped, the loop does not take an exception for a failed evaluation.
            await StopAsync(error).ConfigureAwait(false);
            await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Takes note of an answer.</summary>
    /// <param name="answer">The program's answer.</param>
    /// <param name="standing">Gives the study's result so far, where other workers may have answered it too.</param>
    /// <exception cref="ProgramException">The program has failed too often in a row.</exception>
    public async Task CountAsync(Answer answer, Func<Task<StudyResult>>? standing)
    {
        int failures = streak.Count(answer);
        if (answer.Failure is not { } cause)
        {
            return;
        }

        Interlocked.Exchange(ref firstFailure, null)
            ?.Invoke(answer.Folder is null ? cause : $"{cause}\nIts files are in {answer.Folder}");
        if (await streak.IsHopelessAsync(failures, standing).ConfigureAwait(false))
        {
            throw new ProgramException(Invariant($"The program has failed {failures} times in a row. {cause}"));
        }
    }

    /// <summary>Stops the work, for that fault or for none.</summary>
    public Task StopAsync(Exception? error)
    {
        if (!stop.IsCancellationRequested)
        {
            Interlocked.CompareExchange(ref fault, error, null);
        }

        return stop.CancelAsync();
    }

    public void Dispose() => stop.Dispose();
}
