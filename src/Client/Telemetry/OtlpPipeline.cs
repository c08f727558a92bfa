using System.Diagnostics;
using System.Diagnostics.Tracing;
using ChaosOpt.Grains.Interfaces.Telemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace ChaosOpt.Client.Telemetry;

/// <summary>
/// The OpenTelemetry SDK, sending to a collector. It lives outside any host, whose disposal would wait for each signal
/// in turn. Of the activity sources it hears only ChaosOpt's: Orleans, Npgsql and ASP.NET Core would start a trace for
/// each probe and poll.
/// </summary>
internal sealed class OtlpPipeline : IDisposable
{
    private static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(3);

    private readonly OpenTelemetrySdk sdk;
    private readonly MeterProvider? bestValues;
    private readonly FailureListener failures;
    private readonly TimeSpan patience;

    /// <param name="settings">Where the signals go.</param>
    /// <param name="service">The service's name, unless <c>OTEL_SERVICE_NAME</c> gives another.</param>
    /// <param name="meters">The meters to export besides ChaosOpt's.</param>
    /// <param name="warn">Told of the first export that fails.</param>
    public OtlpPipeline(ExportSettings settings, string service, string[] meters, Action<string> warn)
    {
        patience = settings.Targets.Max(target => target.Timeout) ?? DefaultPatience;
        string instance = $"{Environment.MachineName}-{Environment.ProcessId}";
        void Describe(ResourceBuilder resource) => resource.Clear()
            .AddService(service, null, Spans.Source.Version, false, instance)
            .AddTelemetrySdk()
            .AddEnvironmentVariableDetector();

        sdk = OpenTelemetrySdk.Create(builder => AddSignals(builder.ConfigureResource(Describe), settings, meters));
        bestValues = settings.Metrics is { } metrics ? ExportBestValues(metrics, Describe) : null;
        Logs = settings.Logs is null ? null : sdk.GetLoggerFactory();
        string collectors = string.Join(", ", settings.Targets.Select(target => target.Endpoint.Authority).Distinct());
        failures = new FailureListener(() => warn($"Telemetry does not reach the collector at {collectors}. "
            + "Is it running, and is OTEL_EXPORTER_OTLP_PROTOCOL right?"));
    }

    public ILoggerFactory? Logs { get; }

    /// <summary>Sends what is left, all signals at once, and gives up on a collector that does not answer.</summary>
    public void Dispose()
    {
        long begun = Stopwatch.GetTimestamp();
        int limit = (int)patience.TotalMilliseconds;
        Func<bool>[] shutdowns =
        [
            () => sdk.TracerProvider.Shutdown(limit),
            () => sdk.MeterProvider.Shutdown(limit),
            () => bestValues?.Shutdown(limit) ?? true,
            () => sdk.LoggerProvider.Shutdown(limit),
        ];
        Task[] flushes = [.. shutdowns.Select(shutdown => Task.Factory.StartNew(
            shutdown, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        if (!Task.WaitAll(flushes, patience) || Stopwatch.GetElapsedTime(begun) >= patience)
        {
            failures.Report();
        }

        failures.Dispose();
        bestValues?.Dispose();
        sdk.Dispose();
    }

    /// <summary>
    /// A cumulative reader never frees a series, and after 2,000 studies would take no more. A delta reader does, and a
    /// gauge looks the same under both, so this one has a reader of its own.
    /// </summary>
    private static MeterProvider ExportBestValues(ExportTarget target, Action<ResourceBuilder> describe) =>
        Sdk.CreateMeterProviderBuilder()
            .ConfigureResource(describe)
            .AddMeter(TelemetryNames.Source)
            .AddView(each => each.Name == TelemetryNames.Metric.BestValue ? null : MetricStreamConfiguration.Drop)
            .AddOtlpExporter((options, reader) =>
            {
                Aim(options, target);
                reader.TemporalityPreference = MetricReaderTemporalityPreference.Delta;
            })
            .Build();

    private static void AddSignals(IOpenTelemetryBuilder builder, ExportSettings settings, string[] meters)
    {
        // An application that listens to ChaosOpt's spans itself would get each of them twice.
        if (settings.Traces is { } traces && !Spans.Source.HasListeners())
        {
            builder.WithTracing(tracing => tracing
                .AddSource(TelemetryNames.Source)
                .AddOtlpExporter(options => Aim(options, traces)));
        }

        if (settings.Metrics is { } metrics)
        {
            builder.WithMetrics(measuring => measuring
                .AddMeter([TelemetryNames.Source, .. meters])
                .AddView(TelemetryNames.Metric.BestValue, MetricStreamConfiguration.Drop)
                .AddOtlpExporter(options => Aim(options, metrics)));
        }

        if (settings.Logs is { } logs)
        {
            builder.Services.AddLogging(logging => logging.SetMinimumLevel(LogLevel.Trace));
            builder.WithLogging(
                logging => logging.AddOtlpExporter(options => Aim(options, logs)),
                options => options.IncludeFormattedMessage = true);
        }
    }

    private static void Aim(OtlpExporterOptions options, ExportTarget target)
    {
        options.Protocol = target.IsHttp ? OtlpExportProtocol.HttpProtobuf : OtlpExportProtocol.Grpc;
        options.Endpoint = target.Endpoint;
        options.Headers = target.Headers;
        options.TimeoutMilliseconds = (int?)target.Timeout?.TotalMilliseconds ?? options.TimeoutMilliseconds;
    }

    /// <summary>The exporter tells of its failures only through an event source.</summary>
    private sealed class FailureListener(Action report) : EventListener
    {
        private const string Exporter = "OpenTelemetry-Exporter-OpenTelemetryProtocol";

        private Action? unreported = report;

        public void Report() => Interlocked.Exchange(ref unreported, null)?.Invoke();

        protected override void OnEventSourceCreated(EventSource eventSource)
        {
            if (eventSource.Name == Exporter)
            {
                EnableEvents(eventSource, EventLevel.Warning);
            }
        }

        protected override void OnEventWritten(EventWrittenEventArgs eventData)
        {
            // Event 0 is a notice from the runtime, which every listener gets.
            if (eventData is { EventSource.Name: Exporter, EventId: > 0 })
            {
                Report();
            }
        }
    }
}
