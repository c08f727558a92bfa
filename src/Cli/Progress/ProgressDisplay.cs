namespace ChaosOpt.Cli.Progress;

/// <summary>Shows a study's progress on standard error, in the form that suits what reads it.</summary>
internal static class ProgressDisplay
{
    /// <summary>Shows a bar on a terminal, or sparse lines in a pipe, until a wait for a result has ended.</summary>
    /// <param name="timeLimit">The study's limit on time, where it has one.</param>
    /// <param name="wait">Waits for the result, and meanwhile reports the study's state to its argument.</param>
    public static Task<StudyResult> ShowAsync(TimeSpan? timeLimit, Func<Action<StudyResult>, Task<StudyResult>> wait) =>
        ShowAsync(show => wait(state => show(new Standing(state, timeLimit))));

    /// <summary>The same for any wait that can say how it stands.</summary>
    public static Task<T> ShowAsync<T>(Func<Action<IStanding>, Task<T>> wait)
    {
        bool onTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return onTerminal ? ProgressBar.ShowAsync(wait) : wait(new ProgressLines().Show);
    }
}
