using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace ChaosOpt.Site.Tests.Open;

public sealed class OpenCommandTests : IDisposable
{
    private const string External = """
        [objective]
        external = true
        [variables]
        x = [-1, 1]
        [search]
        algorithm = "random"
        islands = 1
        [stop]
        evaluations = 3
        """;

    private readonly Workspace workspace = new();

    public OpenCommandTests() => workspace.Write("fed.toml", External);

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Opens_the_page_outlasts_a_pause_and_serves_until_interrupted()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("The browser is a shell script.");
            return;
        }

        // Like a real browser, it chatters and outlives the command.
        workspace.Write("browser", "#!/bin/sh\necho chatter\necho $$ \"$@\" > part\nmv part opened\nexec sleep 600\n");
        File.SetUnixFileMode(workspace.PathOf("browser"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        string browsers = "no-such-browser:./browser $HOME;a %s";
        using var run =
            new CliProcess(workspace.Folder, ["run", "fed.toml", "--open", "--json"], ("BROWSER", browsers));
        await run.WaitUntilAsync(() => File.Exists(workspace.PathOf("opened")));
        string[] words = (await File.ReadAllTextAsync(workspace.PathOf("opened"), Stop)).Trim().Split(' ');
        using var browser = Process.GetProcessById(int.Parse(words[0], CultureInfo.InvariantCulture));
        try
        {
            var page = new Uri(words[2]);
            using var api = new ApiClient(page);
            string id = (string)(await api.GetAsync(ApiClient.Studies)).Expect(200)["studies"]![0]!["id"]!;
            Assert.Equal(("$HOME;a", "127.0.0.1"), (words[1], page.Host));
            Assert.Equal($"/studies/{id}", page.AbsolutePath);
            Assert.StartsWith("text/html", (await api.GetAsync(page.AbsolutePath)).Headers["Content-Type"]);

            (await api.PostAsync($"{id}/pause")).Expect(200);
            await run.WaitUntilAsync(() => run.Error.Contains("paused", StringComparison.Ordinal));
            (await api.PostAsync($"{id}/resume")).Expect(200);
            await FeedAsync(api, id);
            await run.WaitUntilAsync(() => run.Error.Contains("until Ctrl+C", StringComparison.Ordinal));

            Assert.Equal(7, StudyResult.FromJson((await run.Output.ReadLineAsync(Stop))!).Best!.Value);
            Assert.Equal(3, (await api.ResultAsync(id)).Evaluations);
            run.Signal("INT");
            Outcome outcome = (await run.EndAsync().WaitAsync(TimeSpan.FromMinutes(3), Stop)).Expect(0);
            Assert.Empty(outcome.Output);
            Assert.Contains($"The page is at {page.AbsoluteUri}\n", outcome.Error);
            Assert.DoesNotContain("chatter", outcome.Error);
            Assert.False(browser.HasExited);
        }
        finally
        {
            browser.Kill();
        }
    }

    [Fact]
    public async Task No_browser_is_no_error_and_an_interruption_keeps_the_run()
    {
        using var run = new CliProcess(workspace.Folder, ["run", "fed.toml", "--open"], ("BROWSER", "no-such-browser"));
        await run.WaitUntilAsync(() => run.Error.Contains("No browser could be started", StringComparison.Ordinal));
        run.Signal("INT");

        Assert.Contains("Run the same command to resume.", (await run.EndAsync()).Expect(130).Error);
    }

    [Fact]
    public async Task A_port_that_cannot_be_had_is_named()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        string port = $"{((IPEndPoint)taken.LocalEndpoint).Port}";

        Outcome inUse = await workspace.RunAsync("run", "fed.toml", "--open", "--http-port", port);
        Outcome unused = await workspace.RunAsync("run", "fed.toml", "--http-port", port);

        Assert.Contains("The port is in use. Choose another with --http-port", inUse.Expect(1).Error);
        Assert.Contains("--http-port: It needs --open", unused.Expect(2).Error);
    }

    [Fact]
    public async Task The_page_links_to_the_trace_where_a_dashboard_is_named()
    {
        await using Collector collector = await Collector.StartAsync();
        using var run = new CliProcess(
            workspace.Folder,
            ["run", "fed.toml", "--open", "--trace-url", collector.Url],
            ("BROWSER", "true"),
            ("CHAOSOPT_TRACE_URL", "overridden"),
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"));
        await run.WaitUntilAsync(() => run.Error.Contains("workers at", StringComparison.Ordinal));
        var study = new Uri(run.Error.Split("workers at ")[1].Split('\n')[0]);
        using var api = new ApiClient(study);
        using var unsound = new CliProcess(workspace.Folder, ["run", "fed.toml"], ("CHAOSOPT_TRACE_URL", "18888"));

        JsonNode view = (await api.GetAsync($"{study.AbsolutePath}/view")).Expect(200);

        Assert.Equal($"{collector.Url}/traces/detail/{view["state"]!["traceId"]}", (string?)view["traceUrl"]);
        Assert.Contains("CHAOSOPT_TRACE_URL: Expected an http", (await unsound.EndAsync()).Expect(2).Error);
    }

    [Theory]
    [InlineData("--quiet", 0)]
    [InlineData("--open", 1)]
    public async Task A_run_has_a_network_socket_only_for_its_page(string option, int sockets)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads /proc.");
        workspace.Write("idle.toml", """
            objective = { command = ["sh", "-c", "echo $PPID > part; mv part parent; exec sleep 600"] }
            variables = { x = [0, 1] }
            """);
        using var run = new CliProcess(workspace.Folder, ["run", "idle.toml", option], ("BROWSER", "true"));
        await run.WaitUntilAsync(() => File.Exists(workspace.PathOf("parent")));
        string process = $"/proc/{(await File.ReadAllTextAsync(workspace.PathOf("parent"), Stop)).Trim()}";

        // The tenth column of these tables is a socket's inode, by which a process's descriptors name it.
        IEnumerable<string> network = Directory.GetFiles($"{process}/net")
            .Where(table => Path.GetFileName(table) is "tcp" or "tcp6" or "udp" or "udp6")
            .SelectMany(File.ReadLines)
            .Select(line => $"socket:[{line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]");
        IEnumerable<string?> own = new DirectoryInfo($"{process}/fd").GetFileSystemInfos().Select(it => it.LinkTarget);

        Assert.Contains("idle.toml", await File.ReadAllTextAsync($"{process}/cmdline", Stop));
        Assert.Equal(sockets, own.Intersect(network).Count());
    }

    private static async Task FeedAsync(ApiClient api, string id)
    {
        JsonNode lease;
        do
        {
            lease = (await api.PostAsync($"{id}/lease", """{"worker": "w", "wait": 1}""")).Expect(200);
            foreach (JsonNode? trial in lease["trials"]!.AsArray())
            {
                (await api.PostAsync($"{id}/answer", $$"""{"worker": "w", "trial": "{{trial!["id"]}}", "value": 7}"""))
                    .Expect(200);
            }
        }
        while (!(bool)lease["ended"]!);
    }
}
