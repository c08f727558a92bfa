using System.Diagnostics.Metrics;
using System.Net;
using System.Net.Sockets;
using ChaosOpt.Client.Telemetry;
using ChaosOpt.Grains.Telemetry;
using Microsoft.Extensions.DependencyInjection;

namespace ChaosOpt.Cli.Tests;

public sealed class ExportTests : IDisposable
{
    private const string Endpoint = "OTEL_EXPORTER_OTLP_ENDPOINT";

    private static readonly (string, string) Http = ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf");
    private static readonly (string, string) Patient = ("OTEL_EXPORTER_OTLP_TIMEOUT", "60000");

    private readonly Workspace workspace = new();

    [Fact]
    public async Task A_short_run_sends_all_three_signals_before_it_exits()
    {
        await using Collector collector = await Collector.StartAsync();

        Outcome outcome = await RunAsync((Endpoint, collector.Url), Http, Patient);

        Assert.Equal("", outcome.Error);
        Assert.All(
            ["chaosopt-run", "submit study", "run island", "finish study"],
            name => Assert.Contains(name, collector["/v1/traces"]));
        Assert.All(
            ["chaosopt.evaluations", "chaosopt.best_value", "chaosopt.round.duration"],
            name => Assert.Contains(name, collector["/v1/metrics"]));
        Assert.Contains("finished: Completed", collector["/v1/logs"]);
    }

    [Fact]
    public async Task A_silo_sends_all_three_signals_when_it_stops_and_a_timeout_of_0_is_no_limit()
    {
        await using Collector collector = await Collector.StartAsync();
        using var silo = new CliProcess(
            workspace.Folder,
            ["silo", "--silo-port", "0", "--gateway-port", "0", "--http-port", "0"],
            ("CHAOSOPT_DATABASE", ""),
            (Endpoint, $"{collector.Url}/otlp"),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "pigeon"),
            ("OTEL_EXPORTER_OTLP_TIMEOUT", "0"),
            ("OTEL_EXPORTER_OTLP_LOGS_TIMEOUT", "8000"),
            ("OTEL_RESOURCE_ATTRIBUTES", "rack=seventeen"),
            ("OTEL_BSP_SCHEDULE_DELAY", "600000"),
            ("OTEL_BLRP_SCHEDULE_DELAY", "600000"),
            ("OTEL_METRIC_EXPORT_INTERVAL", "600000"));
        string ready = (await silo.Output.ReadLineAsync(TestContext.Current.CancellationToken))!;
        string gateway = ready.Split("gateway ")[1].Split(',')[0];
        workspace.Write("one.toml", "objective.command = ['echo', '1']\nvariables.x = [0, 1]\nstop.evaluations = 2");

        (await workspace.RunAsync("submit", "one.toml", "--wait", "--gateway", gateway)).Expect(0);
        Assert.Empty(collector.Paths);
        silo.Signal("TERM");

        string[] log = (await silo.EndAsync()).Expect(0).Error.Split('\n');
        Assert.Single(log, line => line.Contains("PROTOCOL is ignored"));
        Assert.All(
            ["chaosopt-silo", "seventeen", "accept study", "evaluate trial"],
            name => Assert.Contains(name, collector["/otlp/v1/traces"]));
        Assert.All(
            ["chaosopt.evaluations", "chaosopt.best_value", "dotnet.gc", "orleans-"],
            name => Assert.Contains(name, collector["/otlp/v1/metrics"]));
        Assert.Contains("finished: Completed", collector["/otlp/v1/logs"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Only_a_signal_with_an_endpoint_is_exported(bool traces)
    {
        // As the proxy, the collector gets whatever is sent, even to the exporter's default port.
        await using Collector collector = await Collector.StartAsync();
        await using Collector behind = await Collector.StartAsync();

        await RunAsync(
            (Endpoint, ""),
            ("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", traces ? $"{behind.Url}/spans" : ""),
            ("OTEL_SERVICE_NAME", "my-name"),
            ("http_proxy", collector.Url),
            ("no_proxy", "example.invalid"),
            Http,
            Patient);

        Assert.Equal(traces ? ["/spans"] : [], collector.Paths);
        Assert.Equal(traces, collector["/spans"].Contains("my-name", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_collector_that_never_answers_costs_a_warning_and_not_the_result()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();

        Outcome outcome = await RunAsync((Endpoint, $"http://me:hunter2@{silent.LocalEndpoint}"));

        Assert.Contains($"does not reach the collector at {silent.LocalEndpoint}", outcome.Error);
        Assert.DoesNotContain("hunter2", outcome.Error);
    }

    [Fact]
    public async Task Best_values_keep_their_studies_past_the_sdks_limit_of_2000_series()
    {
        await using Collector collector = await Collector.StartAsync();
        await using ServiceProvider services = new ServiceCollection().AddMetrics().BuildServiceProvider();
        var metrics = new StudyMetrics(services.GetRequiredService<IMeterFactory>());
        var target = new ExportTarget(new Uri($"{collector.Url}/metrics"), IsHttp: true, null, TimeSpan.FromMinutes(1));
        Environment.SetEnvironmentVariable("OTEL_METRIC_EXPORT_INTERVAL", "20");
        using var pipeline = new OtlpPipeline(new ExportSettings(null, target, null), "test");
        Environment.SetEnvironmentVariable("OTEL_METRIC_EXPORT_INTERVAL", null);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));

        IEnumerable<string> all = Enumerable.Range(0, 2500).Select(n => $"<study {n}>");
        foreach (string[] studies in all.Chunk(StudyMetrics.GaugedStudies))
        {
            Array.ForEach(studies, study => metrics.ShowBest(study, 1));
            Array.ForEach(studies, metrics.Retire);
            while (!collector["/metrics"].Contains(studies[^1], StringComparison.Ordinal))
            {
                Assert.False(patience.IsCancellationRequested, $"The best value of {studies[^1]} never arrived.");
                await Task.Delay(10, TestContext.Current.CancellationToken);
            }
        }
    }

    public void Dispose() => workspace.Dispose();

    private async Task<Outcome> RunAsync(params (string, string)[] environment)
    {
        string[] command = ["run", Workspace.Example("parking.toml"), "--evaluations", "3000", "--json", "--quiet"];
        using var process = new CliProcess(workspace.Folder, command, environment);
        Outcome outcome = await process.EndAsync();
        Assert.Equal("completed", (string?)outcome.Json["status"]);
        return outcome;
    }
}
