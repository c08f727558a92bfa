using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace ChaosOpt.Silo.Embedded;

/// <summary>A silo inside this process, alone on a SQLite store, with no socket.</summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    private readonly IHost host;

    private EmbeddedSilo(IHost host) => this.host = host;

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    /// <param name="store">Where the grains keep their records. It outlives the silo.</param>
    /// <param name="options">How studies run.</param>
    /// <param name="configure">Adds to the silo, or replaces its services.</param>
    public static async Task<EmbeddedSilo> StartAsync(
        SqliteStore store, StudyHostOptions options, Action<ISiloBuilder>? configure = null)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { DisableDefaults = true });
        builder.Services.AddSingleton<IHostLifetime, OwnersLifetime>();
        builder.Services.AddStudyGrains(options);
        TelemetryExport.AddTo(builder.Services, TelemetryNames.Service.Run);
        builder.UseOrleans(silo =>
        {
            silo.UseLocalhostClustering(gatewayPort: 0, serviceId: "chaosopt", clusterId: "embedded");

            // No message can get lost here, and a laptop may sleep in the middle of a call.
            silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromMinutes(10));
            store.AddTo(silo);
            configure?.Invoke(silo);
        });
        NoListener.ReplaceSockets(builder.Services);
        IHost host = builder.Build();
        await host.StartAsync();
        return new EmbeddedSilo(host);
    }

    /// <summary>
    /// Stops without waiting for calls: all that counts is stored, since a kill must do no harm either.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await host.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync();
    }
}
