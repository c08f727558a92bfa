namespace ChaosOpt.Grains.Storage;

/// <summary>Runs asynchronous operations one after another, in the order of their calls.</summary>
internal sealed class SerialQueue
{
    private Task last = Task.CompletedTask;

    public async Task<T> TakeAsync<T>(Func<Task<T>> operation)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task before = Interlocked.Exchange(ref last, done.Task);
        try
        {
            await before;
            return await operation();
        }
        finally
        {
            done.SetResult();
        }
    }
}
