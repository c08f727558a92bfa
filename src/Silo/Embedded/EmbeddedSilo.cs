using ChaosOpt.Client.Telemetry;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Serialization.Configuration;

namespace ChaosOpt.Silo.Embedded;

/// <summary>A silo inside this process, alone on a SQLite store, with no socket for Orleans.</summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    private readonly IHost host;

    private EmbeddedSilo(IHost host) => this.host = host;

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    /// <param name="store">Where the grains keep their records. It outlives the silo.</param>
    /// <param name="options">How studies run.</param>
    /// <param name="configure">Adds to the silo, or replaces its services.</param>
    public static Task<EmbeddedSilo> StartAsync(
        SqliteStore store, StudyHostOptions options, Action<ISiloBuilder>? configure = null)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { DisableDefaults = true });
        AddTo(builder, store, options, configure);
        ForgetDashboardTypes(builder.Services);
        return StartAsync(builder.Build());
    }

    /// <summary>Adds the silo to a host that may do more.</summary>
    public static void AddTo(
        IHostApplicationBuilder builder, SqliteStore store, StudyHostOptions options, Action<ISiloBuilder>? configure)
    {
        builder.Services.AddSingleton<IHostLifetime, OwnersLifetime>();
        builder.Services.AddStudyGrains(options);
        TelemetryExport.AddTo(builder.Services, TelemetryNames.Service.Run);
        builder.UseOrleans(silo =>
        {
            silo.UseLocalhostClustering(gatewayPort: 0, serviceId: SqliteStore.Service, clusterId: "embedded");

            // No message can get lost here, and a laptop may sleep in the middle of a call.
            silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromMinutes(10));
            store.AddTo(silo);
            configure?.Invoke(silo);
        });
        NoListener.ReplaceSockets(builder.Services);
    }

    /// <summary>Starts a host that <see cref="AddTo"/> has prepared.</summary>
    public static async Task<EmbeddedSilo> StartAsync(IHost host)
    {
        await host.StartAsync();
        return new EmbeddedSilo(host);
    }

    /// <summary>
    /// Stops without waiting for calls: all that counts is stored, since a kill must do no harm either.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await host.StopAsync(new CancellationToken(canceled: true))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync();
    }

    /// <summary>
    /// Orleans finds the dashboard's grains and messages by itself, and setting them up slows a start.
    /// </summary>
    public static void ForgetDashboardTypes(IServiceCollection services)
    {
        for (int i = services.Count - 1; i >= 0; i--)
        {
            if (services[i].ServiceType == typeof(IConfigureOptions<TypeManifestOptions>)
                && services[i].ImplementationType?.Assembly.GetName().Name is "Orleans.Dashboard")
            {
                services.RemoveAt(i);
            }
        }
    }
}
