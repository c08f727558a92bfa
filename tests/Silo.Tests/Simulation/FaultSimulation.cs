using System.Collections.Concurrent;
using ChaosOpt.Client.Operations;

namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>
/// Runs schedules, each with a cluster to itself, which a later one then uses again. A seed fixes the work and the
/// faults, but not the order of threads.
/// </summary>
/// <param name="flaw">What the clusters' stores lack.</param>
internal sealed class FaultSimulation(StoreFlaw flaw = StoreFlaw.None) : IAsyncDisposable
{
    /// <summary>A cluster's table of members and its store grow with each schedule.</summary>
    private const int MostUses = 12;

    private readonly ConcurrentDictionary<(int Silos, TimeSpan Checkpoints), ConcurrentBag<SimulatedCluster>> idle = [];

    /// <param name="schedules">The schedules. Each is taken when there is room for it.</param>
    /// <param name="atOnce">How many run together. They mostly wait.</param>
    /// <param name="ended">Hears of each outcome as it comes, on any thread.</param>
    /// <param name="cancellation">Ends them all.</param>
    public Task RunAsync(
        IEnumerable<Schedule> schedules, int atOnce, Action<Outcome> ended, CancellationToken cancellation) =>
        Parallel.ForEachAsync(
            schedules,
            new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = cancellation },
            async (schedule, stop) =>
            {
                ConcurrentBag<SimulatedCluster> pool = idle.GetOrAdd((schedule.Silos, schedule.CheckpointInterval), []);
                SimulatedCluster cluster =
                    pool.TryTake(out SimulatedCluster? used) ? used : new(flaw, schedule.CheckpointInterval);
                Outcome outcome = await RunAsync(schedule, cluster, stop);
                if (outcome.Failure is null && ++cluster.Uses < MostUses)
                {
                    pool.Add(cluster);
                }
                else
                {
                    await cluster.DisposeAsync();
                }

                stop.ThrowIfCancellationRequested();
                ended(outcome);
            });

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(idle.Values.SelectMany(pool => pool).Select(cluster => cluster.DisposeAsync().AsTask()));

    private static async Task<Outcome> RunAsync(Schedule schedule, SimulatedCluster cluster, CancellationToken stop)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var faults = new FaultInjector(cluster, schedule.Faults);
        var watchdog = new Watchdog(cluster, over.Token);
        cluster.History = new History();
        Task work = watchdog.GuardAsync(Task.Run(WorkAsync, CancellationToken.None));
        await work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var outcome = new Outcome(
            schedule,
            [.. faults.Fired],
            watchdog.HasReminded,
            work.IsCanceled ? new TaskCanceledException(work) : work.Exception?.InnerException,
            cluster.History.ToString());
        await over.CancelAsync();
        faults.EndAsync().Ignore();
        return outcome;

        async Task WorkAsync()
        {
            await cluster.GrowAsync(schedule.Silos, watchdog);
            cluster.Faults = faults;
            var caller = Caller.Local(cluster.Grains, Timeout.InfiniteTimeSpan, TimeProvider.System);
            Func<Task> checkStored = await schedule.Workload.RunAsync(cluster, caller, watchdog);

            // Late messages arrive now, and frozen silos wake and make their outdated writes.
            await faults.EndAsync();
            await checkStored();
        }
    }
}

/// <summary>How one run of a schedule went.</summary>
/// <param name="Schedule">The schedule.</param>
/// <param name="Fired">The faults that struck before the work was over.</param>
/// <param name="NeededReminder">Whether it stood still until the reminder's turn.</param>
/// <param name="Failure">What went wrong; null where it passed.</param>
/// <param name="History">What happened.</param>
internal sealed record Outcome(
    Schedule Schedule, FaultKind[] Fired, bool NeededReminder, Exception? Failure, string History)
{
    public Promise? Broken => (Failure as BrokenPromiseException)?.Promise;

    public override string ToString() =>
        $"{Schedule}\n{History}\n{(Broken is null ? Failure?.ToString() ?? "Passed." : Failure!.Message)}\n";
}
