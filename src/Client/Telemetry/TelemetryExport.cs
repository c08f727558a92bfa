using System.Diagnostics.Metrics;
using ChaosOpt.Grains.Interfaces.Telemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChaosOpt.Client.Telemetry;

/// <summary>
/// A host's share in the export of telemetry. Spans and meters belong to the whole process, so all its hosts share one
/// pipeline, which the last of them flushes. It is a logger provider, which a host makes first and ends last.
/// </summary>
internal sealed class TelemetryExport : ILoggerProvider
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<TelemetryExport> Shares = [];
    private static OtlpPipeline? pipeline;

    private readonly ILoggerFactory? logs;

    private TelemetryExport(ExportSettings settings, string service, string[] meters)
    {
        lock (Gate)
        {
            pipeline ??= new OtlpPipeline(settings, service, meters, message => Warn?.Invoke(message));
            logs = pipeline.Logs;
            Shares.Add(this);
        }

        AppDomain.CurrentDomain.ProcessExit += OnExit;
    }

    /// <summary>Told why telemetry is not exported. That never stops a study.</summary>
    public static Action<string>? Warn { get; set; }

    /// <summary>Has the host export what the <c>OTEL_*</c> variables ask for. With no endpoint, nothing.</summary>
    /// <param name="services">The host's services.</param>
    /// <param name="service">One of <see cref="TelemetryNames.Service"/>.</param>
    public static void AddTo(IServiceCollection services, string service)
    {
        if (ReadSettings() is not { } settings)
        {
            return;
        }

        bool isServer = service == TelemetryNames.Service.Silo;
        string[] meters = isServer ? ["System.Runtime", "Microsoft.Orleans"] : [];
        services.AddSingleton<ILoggerProvider>(provider =>
        {
            // What is made earlier is disposed of later, and the last flush must still find the gauges.
            provider.GetService<IMeterFactory>();
            return new TelemetryExport(settings, service, meters);
        });
        if (!isServer)
        {
            // A server's levels are its operator's. Orleans lists all its options, and warns of each lost message.
            services.AddLogging(logging => logging
                .AddFilter<TelemetryExport>(null, LogLevel.Error)
                .AddFilter<TelemetryExport>(TelemetryNames.Source, LogLevel.Information));
        }
    }

    public ILogger CreateLogger(string categoryName) => logs?.CreateLogger(categoryName) ?? NullLogger.Instance;

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        lock (Gate)
        {
            if (Shares.Remove(this) && Shares.Count == 0)
            {
                pipeline!.Dispose();
                pipeline = null;
            }
        }
    }

    private static ExportSettings? ReadSettings()
    {
        try
        {
            return ExportSettings.Read(Environment.GetEnvironmentVariable);
        }
        catch (FormatException error)
        {
            Warn?.Invoke($"No telemetry is exported: {error.Message}");
            return null;
        }
    }

    private void OnExit(object? sender, EventArgs e) => Dispose();
}
