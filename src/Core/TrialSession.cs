namespace ChaosOpt;

/// <summary>
/// Ask and tell: a study hands out trials, and takes their answers in any order, which never changes its result. It is
/// thread-safe.
/// </summary>
public abstract class TrialSession : IAsyncDisposable
{
    internal TrialSession()
    {
    }

    /// <summary>Completes with the study's result when it has ended.</summary>
    public abstract Task<StudyResult> Result { get; }

    /// <summary>
    /// Waits for a trial; null once the study has ended. The search may need the answers to the trials that it has
    /// handed out before it has another, so tell those before you wait.
    /// </summary>
    public async Task<Trial?> AskAsync(CancellationToken cancellationToken = default) =>
        await AskAsync(1, cancellationToken).ConfigureAwait(false) is [var trial] ? trial : null;

    /// <summary>Waits for a trial, and gives as many as are ready; none once the study has ended.</summary>
    /// <param name="most">The most trials to take.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    public Task<IReadOnlyList<Trial>> AskAsync(int most, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(most, 1);
        return TakeAsync(most, cancellationToken);
    }

    /// <summary>Answers a trial. A second answer, or one after the study's end, is ignored.</summary>
    /// <exception cref="ArgumentException">No study has handed out such a trial.</exception>
    public Task TellAsync(Trial trial, Answer answer, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(trial);
        ArgumentNullException.ThrowIfNull(answer);
        return GiveAsync(trial, answer, cancellationToken);
    }

    /// <summary>
    /// Ends the session. A study in this process is cancelled. One on a cluster goes on, and hands the trials that
    /// were not answered to other workers.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await CloseAsync().ConfigureAwait(false);
        GC.SuppressFinalize(this);
    }

    private protected abstract Task<IReadOnlyList<Trial>> TakeAsync(int most, CancellationToken cancellation);

    private protected abstract Task GiveAsync(Trial trial, Answer answer, CancellationToken cancellation);

    private protected abstract Task CloseAsync();
}
