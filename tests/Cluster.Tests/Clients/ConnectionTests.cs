using ChaosOpt.Client;
using ChaosOpt.Client.Connecting;
using static ChaosOpt.Cluster.Tests.Clients.LoneSilo;

namespace ChaosOpt.Cluster.Tests.Clients;

public sealed class ConnectionTests(PostgreSqlServer server)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_client_outlasts_a_gateway_that_is_not_there_yet_and_one_that_restarts()
    {
        using var workspace = new Workspace();
        int port = FreePort.Next();
        string[] gateway = ["--gateway-port", $"{port}"];
        await using var client = new ChaosOptClient(
            new() { Gateway = $"localhost:{port}", ConnectTimeout = TimeSpan.Zero });
        await using var hasty = new ChaosOptClient(
            new() { Gateway = $"127.0.0.1:{port}", OutageTimeout = TimeSpan.FromSeconds(1) });
        Study study = Rosenbrock("restarted", 300_000);

        ClusterException absent = await Assert.ThrowsAsync<ClusterException>(() => client.SubmitAsync(study, Token));
        using SiloProcess first = await SiloProcess.StartAsync(workspace.Folder, [.. gateway, "--max-running", "1"]);
        string blocker = (await client.SubmitAsync(Rosenbrock("blocker", long.MaxValue), Token)).Id;
        string id = (await client.SubmitAsync(study, Token)).Id;
        Assert.True((await hasty.GetStatusAsync(id, Token)).Queued);
        Task<StudyResult> waiting = client.WaitForResultAsync(id, Token);
        await first.EndAsync("KILL");
        ClusterException lost = await Assert.ThrowsAsync<ClusterException>(() => hasty.GetStatusAsync(id, Token));
        using SiloProcess second = await SiloProcess.StartAsync(workspace.Folder, gateway);

        Assert.Contains($"at localhost:{port} cannot be reached", absent.Message);
        Assert.Contains("has not served a call", lost.Message);
        AssertSameAsInProcess(study, await waiting);
        Assert.Equal(StudyStatus.Cancelled, (await client.CancelAsync(blocker, Token)).Result.Status);
    }

    [Fact]
    public async Task A_client_of_the_database_finds_the_silos_that_replace_all_that_it_knew()
    {
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        SiloProcess first = await cluster.AddAsync("--max-running", "1");
        await using ChaosOptClient client = await ChaosOptClient.ConnectAsync(
            new() { Database = cluster.Database, OutageTimeout = TimeSpan.FromMinutes(3) }, Token);
        Study study = Rosenbrock("moved", 300_000);
        await client.SubmitAsync(Rosenbrock("blocker", long.MaxValue), Token);
        Task<StudyResult> waiting = client.WaitForResultAsync((await client.SubmitAsync(study, Token)).Id, Token);

        await cluster.KillAsync(first);
        await cluster.AddAsync();

        AssertSameAsInProcess(study, await waiting);
    }

    [Theory]
    [InlineData("", "No silo has used that database yet")]
    [InlineData(";Password=" + PostgreSqlServer.Password + "2", "password authentication failed")]
    [InlineData(";Password=", "cannot be used: No password")]
    [InlineData(";Database=nowhere", "\"nowhere\" does not exist")]
    [InlineData(null, "The database does not answer")]
    public async Task A_database_that_leads_to_no_cluster_is_explained_without_its_password(string? slip, string cause)
    {
        string database = await server.CreateDatabaseAsync() + (slip ?? $";Port={FreePort.Next()}");

        ClusterException error = await Assert.ThrowsAsync<ClusterException>(
            () => ChaosOptClient.ConnectAsync(new() { Database = database, ConnectTimeout = TimeSpan.Zero }, Token));

        Assert.Contains(cause, error.Message);
        Assert.DoesNotContain(PostgreSqlServer.Password, error.ToString(), StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("")]
    [InlineData("127.0.0.1:")]
    [InlineData("127.0.0.1:0")]
    [InlineData("127.0.0.1:65536")]
    [InlineData("::1")]
    [InlineData("http://127.0.0.1:30000")]
    [InlineData("127.0.0.1:30000,")]
    public void A_gateway_that_is_no_address_is_refused_at_once(string gateway) =>
        Assert.Equal(
            "--gateway", Assert.Throws<StudyException>(() => new ChaosOptClient(new() { Gateway = gateway })).Key);

    [Fact]
    public async Task A_gateway_beyond_loopback_is_withheld_unless_it_is_allowed()
    {
        // Only the list is asked, which connects to nothing.
        GatewayAddress[] named = GatewayAddress.ParseList("192.0.2.1:1,[::1]");

        Assert.Equal(2, (await new GatewayList(null, named, loopbackOnly: false).GetGateways()).Count);
        Assert.Equal(30000, (await new GatewayList(null, named, loopbackOnly: true).GetGateways()).Single().Port);
        await Assert.ThrowsAsync<StudyException>(new GatewayList(null, named[..1], loopbackOnly: true).GetGateways);
    }
}
