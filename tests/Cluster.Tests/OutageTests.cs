using System.Net;
using System.Net.Http.Json;
using ChaosOpt.Cli.Tests.Programs;
using ChaosOpt.Client;
using Npgsql;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Cluster.Tests;

/// <summary>Workers are in the middle of long calls when they lose the cluster.</summary>
public sealed class OutageTests(PostgreSqlServer server)
{
    private const string Front = "127.0.0.2";

    /// <summary>A call ends once there is a file for its trial, or one for all.</summary>
    private const string Simulator = """
        echo $1 >> calls
        until [ -f end ] || [ -f end-$CHAOSOPT_TRIAL ]; do sleep 0.1; done
        echo $(($1 % 100003))
        """;

    private static readonly Study Line = StudyFile.Parse("""
        seed = 3
        variables.n = { min = 0, max = 1_000_000_000, type = "integer" }
        search = { algorithm = "de", islands = 1 }
        objective.external = true
        stop.evaluations = 8
        """);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task No_lease_ends_while_a_load_balancer_turns_workers_away_for_want_of_the_database()
    {
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        using var database = new TcpProxy(server.Port);
        var through = new NpgsqlConnectionStringBuilder(cluster.Database) { Port = database.Port };
        using TcpProxy balancer = BeforeGateway(out string[] flags);
        using SiloProcess silo =
            await SiloProcess.StartAsync(cluster.Workspace.Folder, ["--database", through.ConnectionString, .. flags]);
        string id = await SubmitAsync(balancer);
        using CliProcess worker = await StartWorkerAsync(cluster.Workspace, id, balancer);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.BaseAddress = new Uri($"http://127.0.0.1:{silo.Site.Port}");

        database.Break(Cut.Refuse);
        await Eventually.UntilAsync(IsReadyAsync, isReady => !isReady);
        balancer.Break(Cut.Refuse);
        await Task.Delay(TimeSpan.FromSeconds(13), Token);
        database.Restore();
        await Eventually.UntilAsync(IsReadyAsync, isReady => isReady);

        // Another worker gets through first, and would be given any trial whose lease had ended.
        using HttpResponseMessage rival =
            await http.PostAsJsonAsync($"/api/v1/studies/{id}/lease", new { worker = "rival", wait = 2 }, Token);
        Assert.Contains("\"trials\":[]", await rival.Content.ReadAsStringAsync(Token));

        balancer.Restore();
        cluster.Workspace.Write("end", "");
        Outcome outcome = await worker.EndAsync();
        await AssertUnbrokenAsync(cluster.Workspace, outcome);
        Assert.Equal(0, StudyResult.FromJson(outcome.Output).LostTrials);

        async Task<bool> IsReadyAsync()
        {
            using HttpResponseMessage response = await http.GetAsync("/health/ready", Token);
            return response.IsSuccessStatusCode;
        }
    }

    [Fact]
    public async Task Calls_outlast_the_cluster_timeout_and_the_same_command_delivers_their_answers()
    {
        using var folder = new Workspace();
        using TcpProxy link = BeforeGateway(out string[] flags);
        using SiloProcess silo = await SiloProcess.StartAsync(folder.Folder, flags);
        string id = await SubmitAsync(link);
        using CliProcess first = await StartWorkerAsync(folder, id, link, "--cluster-timeout", "3s");

        link.Break(Cut.Refuse);
        folder.Write("end-1", "");
        await Task.Delay(TimeSpan.FromSeconds(7), Token);
        folder.Write("end", "");
        Assert.Contains("8 answers could not be delivered", (await first.EndAsync()).Expect(1).Error);

        link.Restore();
        using CliProcess second = await StartWorkerAsync(folder, id, link);
        Outcome outcome = await second.EndAsync();
        Assert.Contains("Delivered 8 answers", outcome.Error);
        await AssertUnbrokenAsync(folder, outcome);
        Assert.Empty(Directory.GetFiles(folder.Folder, "answers-*", SearchOption.AllDirectories));
    }

    /// <summary>A link at the address that a silo with these flags advertises, as its clients need.</summary>
    private static TcpProxy BeforeGateway(out string[] flags)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has all of 127.0.0.0/8.");
        int port = FreePort.Next();
        flags = ["--advertise", Front, "--gateway-port", $"{port}"];
        return new TcpProxy(port, new IPEndPoint(IPAddress.Parse(Front), port));
    }

    private static async Task<string> SubmitAsync(TcpProxy link)
    {
        await using var client = new ChaosOptClient(
            new() { Gateway = $"{Front}:{link.Port}", ConnectTimeout = TimeSpan.FromMinutes(1) });
        return (await client.SubmitAsync(Line, Token)).Id;
    }

    private static async Task<CliProcess> StartWorkerAsync(
        Workspace folder, string id, TcpProxy link, params string[] flags)
    {
        folder.WriteScript("sim", Simulator);
        string[] work = ["work", id, "--gateway", $"{Front}:{link.Port}", "--parallel", "8", "--json"];
        CliProcess worker = folder.Start([.. work, .. flags, "--", "./sim", "{n}"]);
        await worker.WaitUntilAsync(() => folder.LinesOf("calls").Length >= 8);
        return worker;
    }

    private static async Task AssertUnbrokenAsync(Workspace folder, Outcome outcome)
    {
        var result = StudyResult.FromJson(outcome.Expect(0).Output);
        StudyResult unbroken = await Optimizer.RunAsync(Line, point => point["n"] % 100003, cancellationToken: Token);
        Assert.Equal(Essence(unbroken), Essence(result));
        Assert.Equal(8, folder.LinesOf("calls").Length);
    }
}
