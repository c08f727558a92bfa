using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ChaosOpt.Cluster.Tests;

public sealed partial class LocalScriptTests : IAsyncDisposable
{
    private const string Study = """
        seed = 1
        objective = { benchmark = "rastrigin", dimension = 10 }
        search = { algorithm = "caamm", islands = 4 }
        stop = { evaluations = 40000 }
        """;

    private readonly LocalScript script = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_studys_trace_reaches_the_dashboard_from_two_silos_and_down_leaves_nothing()
    {
        Outcome up = (await script.UpAsync("--silos", "2")).Expect(0);
        await File.WriteAllTextAsync(Path.Combine(script.Folder, "traced.toml"), Study, Token);

        Outcome submitted = await LocalScript.ShellAsync(
            "cd \"$1\" && . ./env && chaosopt submit traced.toml --wait --json --quiet", script.Folder);

        Assert.Equal("", submitted.Expect(0).Error);
        await AssertOneTraceAsync(new Uri(Dashboard().Match(up.Output).Value), (string)submitted.Json["id"]!);

        (await LocalScript.ShellAsync("kill -TERM \"$1\"", Ids(up)[^1])).Expect(0);
        await Eventually.UntilAsync(async () => (await script.RunAsync("status")).Code, code => code == 1);
        Assert.Contains("other options", (await script.RunAsync("up", "--threads", "7")).Expect(2).Error);
        Outcome mended = (await script.RunAsync("up")).Expect(0);
        Assert.Equal(4, Ids(mended).Length);
        Assert.Equal(Ids(up)[..^1], Ids(up).Intersect(Ids(mended)));

        (await script.RunAsync("down")).Expect(0);
        Outcome groups = await LocalScript.ShellAsync("ps -A -o pgid= -o stat= | awk '$2 !~ /^Z/ { print $1 }'");
        Assert.Empty(groups.Expect(0).Lines.Intersect(Ids(mended)));
    }

    [Fact]
    public async Task A_port_in_use_is_named_and_what_had_started_is_stopped()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        Outcome up = await script.UpAsync(
            "--no-dashboard", "--silos=1", $"--gateway-port={((IPEndPoint)taken.LocalEndpoint).Port}");

        Assert.Matches("error: silo-1 found its port in use.*--gateway-port", up.Expect(1).Error);
        string log = await File.ReadAllTextAsync(Path.Combine(script.Folder, "postgres.log"), Token);
        Assert.Contains("is shut down", log);
    }

    [Fact]
    public async Task Down_spares_a_process_that_has_inherited_an_id()
    {
        using Process stranger = Process.Start("sleep", "600");
        Directory.CreateDirectory(script.Folder);
        await File.WriteAllTextAsync(Path.Combine(script.Folder, "postgres.pid"), $"{stranger.Id} 1 long-ago\n", Token);

        Outcome down = await script.RunAsync("down");

        bool spared = !stranger.HasExited;
        stranger.Kill();
        Assert.True(spared);
        Assert.Contains("No cluster is running", down.Expect(0).Error);
    }

    [Theory]
    [InlineData("--silos=0", "--silos needs a number from 1 to 8")]
    [InlineData("--otlp-port=70000", "--otlp-port needs a number")]
    [InlineData("--dir", "--dir needs a path")]
    [InlineData("--silo", "There is no option '--silo'")]
    [InlineData("--chaosopt=/no/such/file", "is not an executable file")]
    public async Task A_bad_option_is_refused_before_anything_is_made(string option, string message)
    {
        Assert.Contains(message, (await script.RunAsync("up", option)).Expect(2).Error);
        Assert.False(Directory.Exists(script.Folder));
    }

    public ValueTask DisposeAsync() => script.DisposeAsync();

    private static string[] Ids(Outcome status) => [.. Pid().Matches(status.Output).Select(match => match.Value)];

    private static string? Attribute(JsonNode owner, string key) => (string?)owner["attributes"]!.AsArray()
        .SingleOrDefault(pair => (string?)pair!["key"] == key)?["value"]!["stringValue"];

    private static (JsonNode Resource, JsonNode Span)[] Spans(string json) =>
    [
        .. from source in JsonNode.Parse(json)!["data"]!["resourceSpans"]!.AsArray()
           from scope in source["scopeSpans"]!.AsArray()
           from span in scope["spans"]!.AsArray()
           select (source["resource"]!, span),
    ];

    /// <summary>Each process sends in its own time. The trace is whole once it has its end and every parent.</summary>
    private static bool IsWhole(string json)
    {
        JsonNode[] spans = [.. Spans(json).Select(each => each.Span)];
        ILookup<string?, JsonNode> named = spans.ToLookup(span => (string?)span["name"]);
        HashSet<string?> ids = [null, .. spans.Select(span => (string?)span["spanId"])];
        return named.Contains("finish study") && named.Contains("update beliefs")
            && named["run island"].DistinctBy(span => Attribute(span, "chaosopt.island")).Count() == 4
            && spans.All(span => ids.Contains((string?)span["parentSpanId"]));
    }

    [GeneratedRegex(@"(?<=^dashboard .*)http://[\d.:]+", RegexOptions.Multiline)]
    private static partial Regex Dashboard();

    [GeneratedRegex(@"(?<= pid )\d+")]
    private static partial Regex Pid();

    private async Task AssertOneTraceAsync(Uri dashboard, string study)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = dashboard };
        Task<string> GetAsync(string signal) => http.GetStringAsync($"api/telemetry/{signal}?limit=10000", Token);

        string traces = await Eventually.UntilAsync(() => GetAsync("traces"), IsWhole);
        string logs = await Eventually.UntilAsync(
            () => GetAsync("logs"), text => text.Contains($"Study {study} finished", StringComparison.Ordinal));

        // Neither the client's polling nor the silos' probes have made a trace of their own.
        (JsonNode Resource, JsonNode Span)[] spans = Spans(traces);
        string? trace = Assert.Single(spans.Select(each => (string?)each.Span["traceId"]).Distinct());
        (JsonNode client, JsonNode root) = Assert.Single(spans, each => each.Span["parentSpanId"] is null);
        Assert.Equal(("chaosopt-client", "submit study"), (Attribute(client, "service.name"), (string?)root["name"]));
        Assert.Equal(
            ["1", "2"],
            spans.Where(each => (string?)each.Span["name"] == "run island")
                .Select(each => Attribute(each.Resource, "service.instance.id")).Distinct().Order());
        Assert.Contains(trace!, logs);

        string password = await File.ReadAllTextAsync(Path.Combine(script.Folder, "password"), Token);
        Assert.All(
            [traces, logs, .. Directory.GetFiles(script.Folder, "*.log").Select(File.ReadAllText)],
            text => Assert.DoesNotContain(password, text));
    }
}
