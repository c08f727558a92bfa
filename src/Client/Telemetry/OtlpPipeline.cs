using System.Diagnostics;
using System.Diagnostics.Tracing;
using ChaosOpt.Grains.Interfaces.Telemetry;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace ChaosOpt.Client.Telemetry;

/// <summary>
/// What an OpenTelemetry SDK sends to the collector, and how. Of the activity sources it hears only ChaosOpt's:
/// Orleans, Npgsql and ASP.NET Core would start a trace for each probe and poll.
/// </summary>
internal sealed class OtlpPipeline : IDisposable
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(3);

    private readonly ExportSettings settings;
    private readonly string service;
    private readonly MeterProvider? bestValues;
    private readonly FailureListener failures;

    /// <param name="settings">Where the signals go.</param>
    /// <param name="service">The service's name, unless <c>OTEL_SERVICE_NAME</c> gives another.</param>
    public OtlpPipeline(ExportSettings settings, string service)
    {
        (this.settings, this.service) = (settings, service);
        bestValues = settings.Metrics is { } metrics ? ExportBestValues(metrics, Describe) : null;
        string collectors = string.Join(", ", settings.Targets.Select(target => target.Endpoint.Authority).Distinct());
        failures = new FailureListener(() => TelemetryExport.Warn?.Invoke(
            $"Telemetry does not reach the collector at {collectors}. "
            + "Is it running, and is OTEL_EXPORTER_OTLP_PROTOCOL right?"));
    }

    /// <summary>Has an SDK export the signals, with those meters besides ChaosOpt's.</summary>
    public void AddTo(IOpenTelemetryBuilder builder, params string[] meters)
    {
        builder.ConfigureResource(Describe);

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
            builder.WithLogging(
                logging => logging.AddOtlpExporter(options => Aim(options, logs)),
                options => options.IncludeFormattedMessage = true);
        }
    }

    /// <summary>Sends what is left, all signals at once, and gives up on a collector that does not answer.</summary>
    public void Flush(TracerProvider? traces, MeterProvider? metrics, LoggerProvider? logs)
    {
        long begun = Stopwatch.GetTimestamp();

        // An export may have no limit, but a process must be able to end.
        TimeSpan patience = settings.Targets.Select(target => target.Timeout).Where(time => time != TimeSpan.Zero).Max()
            ?? DefaultPatience;
        int limit = (int)patience.TotalMilliseconds;
        Action[] shutdowns =
        [
            () => traces?.Shutdown(limit),
            () => metrics?.Shutdown(limit),
            () => bestValues?.Shutdown(limit),
            () => logs?.Shutdown(limit),
        ];
        Task[] flushes = [.. shutdowns.Select(shutdown => Task.Factory.StartNew(
            shutdown, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        if (!Task.WaitAll(flushes, patience) || Stopwatch.GetElapsedTime(begun) >= patience)
        {
            failures.Report();
        }
    }

    public void Dispose()
    {
        failures.Dispose();
        bestValues?.Dispose();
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

    private static void Aim(OtlpExporterOptions options, ExportTarget target)
    {
        options.Protocol = target.IsHttp ? OtlpExportProtocol.HttpProtobuf : OtlpExportProtocol.Grpc;
        options.Endpoint = target.Endpoint;
        options.Headers = target.Headers;
        options.TimeoutMilliseconds = target.Timeout == TimeSpan.Zero
            ? int.MaxValue
            : (int)(target.Timeout ?? DefaultTimeout).TotalMilliseconds;
    }

    private void Describe(ResourceBuilder resource) => resource.Clear()
        .AddService(service, null, Spans.Source.Version, false, $"{Environment.MachineName}-{Environment.ProcessId}")
        .AddTelemetrySdk()
        .AddEnvironmentVariableDetector();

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
