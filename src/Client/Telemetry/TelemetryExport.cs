using System.Diagnostics.Metrics;
using ChaosOpt.Grains.Interfaces.Telemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using OpenTelemetry;

namespace ChaosOpt.Client.Telemetry;

/// <summary>
/// A client's or a run's share in the export of telemetry. Spans and meters belong to the whole process, so all of them
/// share one SDK, which the last flushes. It is a logger provider, which a host makes first and ends last.
/// </summary>
internal sealed class TelemetryExport : ILoggerProvider
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<TelemetryExport> Shares = [];
    private static readonly HashSet<string> Warnings = [];
    private static OtlpPipeline? pipeline;
    private static OpenTelemetrySdk? sdk;

    private readonly ILoggerFactory? logs;

    private TelemetryExport(ExportSettings settings, string service)
    {
        lock (Gate)
        {
            pipeline ??= new OtlpPipeline(settings, service);
            sdk ??= OpenTelemetrySdk.Create(builder =>
            {
                builder.Services.AddLogging(logging => logging.SetMinimumLevel(LogLevel.Trace));
                pipeline.AddTo(builder);
            });
            logs = settings.Logs is null ? null : sdk.GetLoggerFactory();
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

        services.AddSingleton<ILoggerProvider>(provider =>
        {
            // What is made earlier is disposed of later, and the last flush must still find the gauges.
            provider.GetService<IMeterFactory>();
            return new TelemetryExport(settings, service);
        });

        // Orleans lists all its options, and warns of each lost message.
        services.AddLogging(logging => logging
            .AddFilter<TelemetryExport>(null, LogLevel.Error)
            .AddFilter<TelemetryExport>(TelemetryNames.Source, LogLevel.Information));
    }

    /// <summary>What the <c>OTEL_*</c> variables ask for; null for nothing. It warns of their mistakes.</summary>
    public static ExportSettings? ReadSettings()
    {
        try
        {
            return ExportSettings.Read(Environment.GetEnvironmentVariable, WarnOnce);
        }
        catch (FormatException error)
        {
            WarnOnce($"No telemetry is exported: {error.Message}");
            return null;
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
                pipeline!.Flush(sdk!.TracerProvider, sdk.MeterProvider, sdk.LoggerProvider);
                pipeline.Dispose();
                sdk.Dispose();
                (pipeline, sdk) = (null, null);
            }
        }
    }

    private static void WarnOnce(string message)
    {
        lock (Gate)
        {
            if (Warnings.Add(message))
            {
                Warn?.Invoke(message);
            }
        }
    }

    private void OnExit(object? sender, EventArgs e) => Dispose();
}
