namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>
/// Tells a stall from a busy machine. It counts ticks since the last progress, and its ticks wait for the same threads
/// as the silos' messages, so they slow down when those do.
/// </summary>
internal sealed class Watchdog(SimulatedCluster cluster, CancellationToken stop)
{
    private const int TicksToRemind = 300, TicksToStall = 1200;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    private volatile string awaited = "the start";
    private int idle;

    /// <summary>Ends what is still under way when the run is over.</summary>
    public CancellationToken Token => stop;

    /// <summary>Whether the work stood still for so long that the cluster's reminder had its turn.</summary>
    public bool HasReminded { get; private set; }

    /// <param name="what">What a report calls it.</param>
    /// <param name="holds">Ends the wait.</param>
    /// <param name="progress">Only a new highest value counts, so work that is done over and over is a stall.</param>
    public async Task UntilAsync(string what, Func<bool> holds, Func<long>? progress = null)
    {
        (awaited, idle) = (what, 0);
        for (long highest = 0; !holds(); await Task.Delay(Tick, stop))
        {
            if (progress?.Invoke() is { } now && now > highest)
            {
                (highest, idle) = (now, 0);
            }
        }

        (awaited, idle) = ($"what follows {what}", 0);
    }

    /// <summary>Waits for the work, unless it stalls.</summary>
    public async Task GuardAsync(Task work)
    {
        while (await Task.WhenAny(work, Task.Delay(Tick, CancellationToken.None)) != work)
        {
            int ticks = Interlocked.Increment(ref idle);
            if (ticks >= TicksToStall)
            {
                throw new BrokenPromiseException(Promise.NoStall, $"The wait for {awaited} makes no progress.");
            }

            if (ticks % TicksToRemind == 0)
            {
                cluster.History.Add($"the reminder is due, in the wait for {awaited}");
                HasReminded = true;
                cluster.Remind();
            }
        }

        await work;
    }
}
