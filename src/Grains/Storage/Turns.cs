namespace ChaosOpt.Grains.Storage;

/// <summary>
/// Runs a reentrant grain's asynchronous operations one after another. Use it only inside that grain.
/// </summary>
internal sealed class Turns
{
    private Task last = Task.CompletedTask;

    public async Task<T> TakeAsync<T>(Func<Task<T>> operation)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        (Task before, last) = (last, done.Task);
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
