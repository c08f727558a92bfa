namespace ChaosOpt.Silo.Server;

/// <summary>Fits .NET's thread pool, which carries every message, to a process that is busy computing.</summary>
internal static class PoolTuning
{
    private const int FewestThreads = 8;

    /// <summary>Call it before the pool has run anything.</summary>
    /// <param name="busyThreads">How many of its threads will compute, and so serve nothing else.</param>
    public static void Apply(int busyThreads = 0)
    {
        // A thread that spins for work takes the processor from one that computes, and earns no prompt wake-up.
        AppContext.SetData("System.Threading.ThreadPool.UnfairSemaphoreSpinLimit", 0);

        // With one thread for each processor, two formulas being compiled would hold up every call on a small machine.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, busyThreads + FewestThreads), ports);
    }
}
