namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>Holds up those who pass it, until everyone who has closed it has opened it again.</summary>
internal sealed class Gate
{
    private readonly Lock sync = new();
    private TaskCompletionSource? opened;
    private int closers;

    public bool IsOpen => opened is null;

    public Task PassAsync() => opened?.Task ?? Task.CompletedTask;

    /// <summary>Closes it at once, and keeps it closed for as long as that takes.</summary>
    public async Task CloseDuringAsync(Func<Task> period)
    {
        lock (sync)
        {
            closers++;
            opened ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        }

        try
        {
            await period().ConfigureAwait(false);
        }
        finally
        {
            lock (sync)
            {
                if (--closers == 0)
                {
                    opened!.SetResult();
                    opened = null;
                }
            }
        }
    }
}
