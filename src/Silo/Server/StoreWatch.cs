using System.Diagnostics.Metrics;
using ChaosOpt.Grains.Health;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Silo.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ChaosOpt.Silo.Server;

/// <summary>Probes the store, also where no study uses it, and tells of an outage in the log and the metrics.</summary>
internal sealed partial class StoreWatch(
    IClusterStore store, SiloHealth health, IMeterFactory meters, TimeProvider clock, ILogger<StoreWatch> logger)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Lock gate = new();
    private Task probe = Task.CompletedTask;

    /// <summary>Probes it now, and gives any outage. Callers that come together share a probe.</summary>
    public async Task<Outage?> CheckAsync()
    {
        lock (gate)
        {
            probe = probe.IsCompleted ? Task.Run(ProbeAsync) : probe;
        }

        await probe;
        return health.Store;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        meters.Create(TelemetryNames.Source, Spans.Source.Version).CreateObservableGauge(
            TelemetryNames.Metric.StoreOutage,
            () => health.Store is { } outage ? (clock.GetUtcNow() - outage.Since).TotalSeconds : 0,
            "s",
            "For how long the store has been failing; 0 while it works.");
        for (Outage? told = null; ; await Task.Delay(Interval, clock, stoppingToken))
        {
            Outage? outage = await CheckAsync();
            if (outage is not null && told is null)
            {
                LogOutage(outage.Start, outage.Cause);
            }
            else if (outage is null && told is not null)
            {
                LogRestored(told.Start);
            }

            told = outage;
        }
    }

    [LoggerMessage(21, LogLevel.Warning, "Studies wait, and the silo is not ready, since {Since}. {Fault}")]
    private partial void LogOutage(string since, string fault);

    [LoggerMessage(22, LogLevel.Information, "The store works again. It had failed since {Since}")]
    private partial void LogRestored(string since);

    private async Task ProbeAsync()
    {
        DateTimeOffset since = health.Probe?.Since ?? clock.GetUtcNow();
        using var patience = new CancellationTokenSource(Patience, clock);
        try
        {
            // Over a silent link, even giving up takes the driver many seconds.
            await store.ProbeAsync(patience.Token).WaitAsync(patience.Token);
            health.Probe = null;
        }
        catch (Exception error)
        {
            Exception cause = patience.IsCancellationRequested ? new TimeoutException("It does not answer") : error;
            health.Probe = new Outage(WatchedStorage.Tell(cause), since);
        }
    }
}
