namespace ChaosOpt.Silo.Server;

/// <summary>Fits .NET's thread pool, which carries every message, to a process that is busy computing.</summary>
internal static class PoolTuning
{
    private const int FewestThreads = 8;

    /// <summary>Call it before the pool has run anything.</summary>
    public static void Apply()
    {
        // With one thread for each processor, two formulas being compiled would hold up every call on a small machine.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, FewestThreads), ports);
    }
}
