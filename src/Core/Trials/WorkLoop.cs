namespace ChaosOpt.Trials;

/// <summary>Asks, evaluates and tells, several trials at a time, until the study ends.</summary>
internal static class WorkLoop
{
    public const int MostParallel = 10_000;

    /// <summary>How long an answer that is in hand may take to be delivered after a cancellation.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    public static void Check(Delegate objective, int parallelism)
    {
        ArgumentNullException.ThrowIfNull(objective);
        ArgumentOutOfRangeException.ThrowIfLessThan(parallelism, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(parallelism, MostParallel);
    }

    public static StudyException NoWorkers() =>
        new("objective", "The study takes no workers: its objective is neither external nor a command.");

    /// <summary>Gives each call a thread of its own, so that calls that block cannot starve the heartbeats.</summary>
    public static Func<Point, CancellationToken, Task<Answer>> OnThreads(Func<Point, Answer> objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return (point, stop) =>
            Task.Factory.StartNew(() => objective(point), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>The same loop, for an objective that needs only a trial's point.</summary>
    public static Task<StudyResult> RunAsync(
        TrialSession session,
        Func<Point, CancellationToken, Task<Answer>> objective,
        int parallelism,
        CancellationToken cancellation) =>
        RunTrialsAsync(session, (trial, stop) => objective(trial.Point, stop), parallelism, cancellation);

    /// <summary>Gives the study's result, once no call is under way.</summary>
    /// <param name="session">The study.</param>
    /// <param name="objective">
    /// An exception is a failed evaluation. Its token is cancelled when the study ends or the loop is cancelled, and
    /// a failure after that is no answer.
    /// </param>
    /// <param name="parallelism">How many calls run at once.</param>
    /// <param name="cancellation">Ends the loop with an <see cref="OperationCanceledException"/>.</param>
    public static async Task<StudyResult> RunTrialsAsync(
        TrialSession session,
        Func<Trial, CancellationToken, Task<Answer>> objective,
        int parallelism,
        CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var graceOver = new CancellationTokenSource();
        List<Task> loops = [.. Enumerable.Range(0, parallelism).Select(_ => Task.Run(LoopAsync, default))];
        await Task.WhenAny([session.Result, .. loops]).ConfigureAwait(false);
        await stop.CancelAsync().ConfigureAwait(false);
        graceOver.CancelAfter(Grace);
        await Task.WhenAll(loops).ConfigureAwait(false);
        return await session.Result.WaitAsync(cancellation).ConfigureAwait(false);

        async Task LoopAsync()
        {
            try
            {
                Task<Trial?> next = session.AskAsync(stop.Token);
                while (await next.ConfigureAwait(false) is { } trial && !stop.IsCancellationRequested)
                {
                    Answer answer = await CallAsync(objective, trial, stop.Token).ConfigureAwait(false);
                    Task told = answer.Failure is null || !stop.IsCancellationRequested
                        ? session.TellAsync(trial, answer, graceOver.Token)
                        : Task.CompletedTask;

                    // The next trial is fetched while the answer is being stored, but is not begun before that.
                    next = session.AskAsync(stop.Token);
                    await told.ConfigureAwait(false);
                }
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // The session's disposal gives back what is not answered.
            }
        }
    }

    private static async Task<Answer> CallAsync(
        Func<Trial, CancellationToken, Task<Answer>> objective, Trial trial, CancellationToken stop)
    {
        try
        {
            return await objective(trial, stop).ConfigureAwait(false) ?? Answer.Failed("The answer is null.");
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return Answer.Failed($"{error.GetType().Name}: {error.Message}");
        }
    }
}
