using System.Diagnostics.CodeAnalysis;
using System.Net;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Placement;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Server;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>One life of a real silo in this process, which can be frozen and killed.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer holds nothing to release.")]
internal sealed class SimulatedSilo(int number)
{
    /// <summary>Just above the longest time for which a grain holds a call on purpose.</summary>
    public static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource killed = new();

    /// <summary>It only names the silo: nothing listens there.</summary>
    public IPEndPoint EndPoint { get; } = new(IPAddress.Loopback, number);

    /// <summary>Closed while it is frozen. Its timers go on, but no message or storage call does.</summary>
    public Gate Awake { get; } = new();

    /// <summary>Closed while it does not see the table of members, and so cannot learn that it is dead.</summary>
    public Gate Informed { get; } = new();

    public CancellationToken Killed => killed.Token;

    public bool IsAlive => !killed.IsCancellationRequested;

    /// <summary>Null unless it has joined the cluster and is alive.</summary>
    public IServiceProvider? Services { get => IsAlive ? field : null; private set; }

    /// <summary>From this moment on, nothing that it does reaches the store or another silo.</summary>
    public void Kill() => killed.CancelAsync().Ignore();

    /// <summary>Runs until it is killed, or ends itself as a silo's process would.</summary>
    public async Task RunAsync(SimulatedCluster cluster, StudyHostOptions options)
    {
        var fatal = new FatalErrors();
        IHost host = Build(cluster, options, fatal);
        Task starting = Task.Run(() => host.StartAsync(Killed), CancellationToken.None);
        try
        {
            await await Task.WhenAny(starting, fatal.First).WaitAsync(Killed);
            Services = host.Services;
            cluster.History.Add($"{this} has joined");
            await fatal.First.WaitAsync(Killed);
        }
        catch (Exception error)
        {
            cluster.History.Add($"{this} has ended{(IsAlive ? $": {error.Message}" : "")}");
            Kill();
            Services = null;
        }

        // A process would take its threads and timers with it. Here they must be stopped.
        await starting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await host.StopAsync(CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync();
    }

    public override string ToString() => FormattableString.Invariant($"silo {number}");

    private IHost Build(SimulatedCluster cluster, StudyHostOptions options, FatalErrors fatal)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { DisableDefaults = true });
        builder.Logging.AddProvider(new SiloLog(this, line => cluster.History.Add(line))).AddFilter(
            (source, level) => level >= LogLevel.Warning && source!.StartsWith("ChaosOpt", StringComparison.Ordinal));
        builder.Services.AddSingleton<IHostLifetime, OwnersLifetime>().AddStudyGrains(options);
        builder.UseOrleans(silo =>
        {
            silo.ConfigureEndpoints(EndPoint.Address, EndPoint.Port, gatewayPort: 0);
            silo.Configure<SiloOptions>(own => own.SiloName = Members.NewName());
            silo.Configure<SiloMessagingOptions>(it => it.ResponseTimeout = it.SystemResponseTimeout = CallTimeout);
            silo.Configure<GrainDirectoryOptions>(directory => directory.CacheSize = 1000);
            silo.Configure<ConnectionOptions>(it => it.ConnectionRetryDelay = TimeSpan.FromMilliseconds(100));
            silo.Configure<ClusterMembershipOptions>(members =>
            {
                // The schedule says who is declared dead, so a busy machine does not.
                members.NumMissedProbesLimit = int.MaxValue;
                members.ProbeTimeout = CallTimeout;
                members.TableRefreshTimeout = TimeSpan.FromMilliseconds(400);
            });
            silo.AddOutgoingGrainCallFilter(call => cluster.Faults.SendAsync(this, call));
            silo.Services
                .AddSingleton(cluster.Members.ConnectionOf(this))
                .AddKeyedSingleton("Default", cluster.Store.ConnectionOf(Awake, it => cluster.Faults.Read(this, it)));
            new FaultyStorage(write => cluster.Faults.Write(this, write)).AddTo(silo);
        });
        builder.Services.AddSingleton<IFatalErrorHandler>(fatal);
        cluster.Network.Attach(this, builder.Services);
        EmbeddedSilo.ForgetDashboardTypes(builder.Services);
        return builder.Build();
    }
}
