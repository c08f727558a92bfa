using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Index;
using Microsoft.Extensions.DependencyInjection;

namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>Silos on one store and one network, under a supervisor that starts another for each that ends.</summary>
internal sealed class SimulatedCluster : IAsyncDisposable
{
    /// <summary>How long the others call a silo that has gone, before it is declared dead.</summary>
    private static readonly TimeSpan Unnoticed = TimeSpan.FromMilliseconds(300);

    private readonly ConcurrentQueue<SimulatedSilo> silos = [];
    private readonly ConcurrentQueue<Task> tasks = [];
    private readonly CancellationTokenSource stop = new();
    private readonly StudyHostOptions options;
    private int started, supervised;

    public SimulatedCluster(StoreFlaw flaw, TimeSpan checkpointInterval)
    {
        options = new() { Threads = 1, CheckpointInterval = checkpointInterval, LeaseTime = TimeSpan.FromSeconds(2) };
        (Store, Faults) = (new MemoryStore(flaw), new FaultInjector(this, []));
        Grains = DispatchProxy.Create<IGrainFactory, LoadBalancer>();
        ((LoadBalancer)Grains).Cluster = this;
    }

    public MemoryStore Store { get; }

    public MemoryMembership Members { get; } = new();

    public MemoryNetwork Network { get; } = new();

    public History History { get; set; } = new();

    public FaultInjector Faults { get; set; }

    /// <summary>How many schedules it has been given.</summary>
    public int Uses { get; set; }

    /// <summary>The grains as a client has them: each call goes through any silo that answers.</summary>
    public IGrainFactory Grains { get; }

    /// <summary>The silos that have joined and are alive, the oldest first. Some may have been declared dead.</summary>
    public SimulatedSilo[] Up => [.. silos.Where(silo => silo.Services is not null)];

    /// <summary>Waits for so many silos. They join in turn, since those that collide back off for seconds.</summary>
    public async Task GrowAsync(int count, Watchdog watchdog)
    {
        while (true)
        {
            await watchdog.UntilAsync("the silos", () => Up.Length == supervised);
            if (supervised >= count)
            {
                return;
            }

            supervised++;
            tasks.Enqueue(Task.Run(SuperviseAsync));
        }
    }

    /// <summary>Does what the cluster's reminder does once a minute.</summary>
    public void Remind() => AnySilo()?.GetRequiredService<StudyWaker>().Request();

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        while (tasks.TryDequeue(out Task? task))
        {
            await task;
        }

        stop.Dispose();
    }

    private IServiceProvider? AnySilo() => Up.Where(silo => silo.Awake.IsOpen).Shuffle().FirstOrDefault()?.Services;

    private async Task SuperviseAsync()
    {
        while (!stop.IsCancellationRequested)
        {
            var silo = new SimulatedSilo(Interlocked.Increment(ref started));
            silos.Enqueue(silo);
            using (stop.Token.Register(silo.Kill))
            {
                tasks.Enqueue(silo.RunAsync(this, options));
                await Task.Delay(Timeout.Infinite, silo.Killed).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            await Task.Delay(Unnoticed, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Members.DeclareDead(silo);
        }
    }

    [SuppressMessage("Performance", "CA1852", Justification = "The proxy is derived from it at run time.")]
    private class LoadBalancer : DispatchProxy
    {
        public SimulatedCluster Cluster { get; set; } = null!;

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => targetMethod!.Invoke(
            Cluster.AnySilo()?.GetRequiredService<IGrainFactory>() ?? throw new IOException("No silo answers."), args);
    }
}
