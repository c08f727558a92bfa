namespace ChaosOpt.Client.Operations;

/// <summary>Counts the calls of a user's program that are under way. They may be hours of work.</summary>
internal sealed class RunningCalls
{
    private readonly Lock gate = new();
    private TaskCompletionSource? busy;
    private int count;

    /// <summary>Completes once no call is under way.</summary>
    public Task Idle => Volatile.Read(ref busy)?.Task ?? Task.CompletedTask;

    public async Task<T> CountAsync<T>(Func<Task<T>> call)
    {
        lock (gate)
        {
            busy = ++count == 1 ? new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously) : busy;
        }

        try
        {
            return await call().ConfigureAwait(false);
        }
        finally
        {
            lock (gate)
            {
                if (--count == 0)
                {
                    busy!.SetResult();
                }
            }
        }
    }
}
