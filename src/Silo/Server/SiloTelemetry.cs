using ChaosOpt.Client.Telemetry;
using ChaosOpt.Grains.Interfaces.Telemetry;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;

namespace ChaosOpt.Silo.Server;

/// <summary>
/// A silo's host starts and owns the OpenTelemetry SDK. Its disposal would wait for each signal in turn, so this sends
/// what is left as soon as everything else has stopped.
/// </summary>
internal sealed class SiloTelemetry(OtlpPipeline pipeline, IServiceProvider services) : IHostedLifecycleService
{
    public static void AddTo(IHostApplicationBuilder host, ExportSettings settings)
    {
        // The SDK takes its variables from the host's configuration, which holds nothing else of the environment.
        host.Configuration.AddInMemoryCollection(new ConfigurationBuilder().AddEnvironmentVariables().Build()
            .AsEnumerable()
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal)));
        var pipeline = new OtlpPipeline(settings, TelemetryNames.Service.Silo);
        pipeline.AddTo(host.Services.AddOpenTelemetry(), "System.Runtime", "Microsoft.Orleans");
        host.Services.AddSingleton(_ => pipeline).AddHostedService<SiloTelemetry>();
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken)
    {
        pipeline.Flush(
            services.GetService<TracerProvider>(),
            services.GetService<MeterProvider>(),
            services.GetService<LoggerProvider>());
        return Task.CompletedTask;
    }
}
