using System.Net;
using ChaosOpt.Client.Telemetry;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Health;
using ChaosOpt.Grains.Placement;
using ChaosOpt.Silo.Http;
using ChaosOpt.Silo.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace ChaosOpt.Silo.Server;

/// <summary>A silo that serves clients, alone or as one of a cluster.</summary>
internal static class SiloServer
{
    private const string ClusterName = "chaosopt";

    /// <summary>Well within the time that service managers allow. A stop that is cut short counts as a kill.</summary>
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(8);

    /// <summary>Starts a silo, and serves until it is told to stop. The process must end after that.</summary>
    /// <param name="settings">How it runs.</param>
    /// <param name="ready">Called once, when it serves.</param>
    /// <param name="stop">Makes it leave the cluster in good order.</param>
    /// <exception cref="SiloException">It cannot start, or the cluster has declared it dead.</exception>
    /// <exception cref="StoreException">The store cannot be used.</exception>
    public static async Task RunAsync(SiloSettings settings, Action<SiloAddresses> ready, CancellationToken stop)
    {
        PoolTuning.Apply();
        try
        {
            // The store comes first: a second silo that was started by mistake should hear of that, not of a port.
            using IClusterStore store = settings.Database is { } database
                ? await PostgreSqlStore.OpenAsync(database, settings.DatabaseWait, stop)
                : new LoneStore(settings.Store);
            using var ports = new Ports();
            var addresses = new SiloAddresses(
                ports.Take(settings.Listen, settings.SiloPort, "--silo-port"),
                ports.Take(settings.Listen, settings.GatewayPort, "--gateway-port"),
                ports.Take(settings.HttpListen, settings.HttpPort, "--http-port", "--http-listen"),
                settings.Advertised,
                store.ToString()!);
            var fatal = new FatalErrors();
            WebApplication app = Build(settings, store, ports, addresses, fatal);
            app.Lifetime.ApplicationStarted.Register(() => fatal.HasJoined = true);

            // A silo that was declared dead must not linger over a graceful stop: its grains are running elsewhere.
            await await Task.WhenAny(ServeAsync(app, () => ready(addresses), stop), fatal.First);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // It was stopped while it was starting.
        }
    }

    private static WebApplication Build(
        SiloSettings settings, IClusterStore store, Ports ports, SiloAddresses addresses, FatalErrors fatal)
    {
        // An empty builder, so that no ASPNETCORE_URLS or stray section of a file can open another address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        ConsoleLog.AddTo(builder.Logging, settings);
        if (TelemetryExport.ReadSettings() is { } export)
        {
            SiloTelemetry.AddTo(builder, export);
        }

        builder.AddSite(new SiteOptions(addresses.Http) { Token = settings.Token, PublicUrls = settings.PublicUrls });
        builder.Services
            .AddSingleton<IHostLifetime, OwnersLifetime>()
            .AddSingleton(store)
            .AddStudyGrains(settings.Studies)
            .AddHostedService<MembershipLog>()
            .AddSingleton<StoreWatch>()
            .AddHostedService(services => services.GetRequiredService<StoreWatch>())
            .AddSingleton<PeerClient>()
            .AddHostedService<PeerWatch>()
            .AddHealthChecks()
            .AddCheck<Readiness>("silo");

        // Liveness must answer while the silo is still joining.
        builder.Services.Configure<HostOptions>(host => host.ServicesStartConcurrently = true);
        builder.UseOrleans(silo => Configure(silo, settings, store, addresses));
        builder.Services.AddSingleton(fatal).AddSingleton<IFatalErrorHandler>(fatal);
        ports.HandTo(builder.Services);
        WebApplication app = builder.Build();
        app.MapSite();
        app.MapClusterDashboard();
        return app;
    }

    private static void Configure(
        ISiloBuilder silo, SiloSettings settings, IClusterStore store, SiloAddresses addresses)
    {
        store.AddTo(silo, new IPEndPoint(addresses.Advertised, addresses.Silo.Port));
        WatchedStorage.AddTo(silo.Services);
        silo.AddGrainService<PeerService>();
        silo.AddClusterDashboard();
        silo.Configure<SiloOptions>(own => own.SiloName = Members.NewName());
        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = ClusterName);
        silo.Configure<ClusterMembershipOptions>(FailureDetection.Configure);
        silo.Configure<EndpointOptions>(own =>
        {
            own.AdvertisedIPAddress = addresses.Advertised;
            (own.SiloPort, own.SiloListeningEndpoint) = (addresses.Silo.Port, addresses.Silo);
            (own.GatewayPort, own.GatewayListeningEndpoint) = (addresses.Gateway.Port, addresses.Gateway);
        });
        if (settings.Tls is { } tls)
        {
            silo.UseTls(tls.Configure);
        }
    }

    private static async Task ServeAsync(WebApplication app, Action ready, CancellationToken stop)
    {
        try
        {
            await StartAsync(app, stop);
            ready();
            await Task.Delay(Timeout.Infinite, stop);
        }
        finally
        {
            using var patience = new CancellationTokenSource(LongestStop);
            await LeaveAsync(app, patience.Token)
                .WaitAsync(LongestStop + TimeSpan.FromSeconds(1), CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task StartAsync(WebApplication app, CancellationToken stop)
    {
        try
        {
            await app.StartAsync(stop).WaitAsync(stop);
        }
        catch (Exception error)
        {
            stop.ThrowIfCancellationRequested();
            throw new SiloException($"The silo could not join its cluster: {error.GetBaseException().Message}", error);
        }
    }

    private static async Task LeaveAsync(WebApplication app, CancellationToken patience)
    {
        await using (app)
        {
            await app.StopAsync(patience);
        }
    }
}

/// <summary>Where a silo listens, with every port's number known.</summary>
/// <param name="Silo">For other silos.</param>
/// <param name="Gateway">For clients.</param>
/// <param name="Http">For the page, the API and health checks.</param>
/// <param name="Advertised">The address that the others are told.</param>
/// <param name="Store">Its store, in words.</param>
internal sealed record SiloAddresses(
    IPEndPoint Silo, IPEndPoint Gateway, IPEndPoint Http, IPAddress Advertised, string Store);
