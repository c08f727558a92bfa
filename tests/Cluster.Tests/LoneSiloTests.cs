using System.Net;
using ChaosOpt.Client;

namespace ChaosOpt.Cluster.Tests;

public sealed class LoneSiloTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task A_second_silo_needs_a_store_and_ports_of_its_own_and_then_disturbs_nothing()
    {
        using SiloProcess first = await SiloProcess.StartAsync(workspace.Folder, []);

        Assert.Contains("Another silo is using the store .chaosopt", await RefusalAsync());
        foreach (string[] port in first.Ports.Chunk(2))
        {
            string refusal = await RefusalAsync(["--store", "other", .. port]);
            Assert.Contains($"127.0.0.1:{port[1]}. The port is in use. Choose another with {port[0]}", refusal);
        }

        using SiloProcess second = await SiloProcess.StartAsync(workspace.Folder, ["--store", "other"]);
        Assert.Equal(0, await second.EndAsync("TERM"));
        Assert.Equal(HttpStatusCode.OK, await first.HealthAsync("live"));
        Assert.Equal(HttpStatusCode.OK, await first.HealthAsync("ready"));
        Assert.DoesNotContain(second.Address, first.Log);
    }

    [Fact]
    public async Task A_lone_silo_that_is_killed_midway_gives_the_result_of_run_after_a_restart_and_serves_on()
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        using SiloProcess killed = await SiloProcess.StartAsync(workspace.Folder, [], Oracle.EagerCheckpoints);
        await using var client = new ChaosOptClient(
            new ChaosOptClientOptions { Gateway = killed.Gateway, ConnectTimeout = TimeSpan.FromMinutes(1) });
        string id = (await client.SubmitAsync(Oracle.Study, token)).Id;
        StudyState seen = await Eventually.UntilAsync(
            () => client.GetStatusAsync(id, token), state => state.Result.Evaluations > state.Result.Budget / 3);

        await killed.EndAsync("KILL");
        using SiloProcess restarted = await SiloProcess.StartAsync(workspace.Folder, killed.Ports);

        Assert.False(seen.HasEnded);
        await Oracle.AssertSameAsync(await client.WaitForResultAsync(id, token));

        // SQLite has one writer at a time, and all of these want to be it.
        StudyResult[] burst = await Task.WhenAll(Enumerable.Range(0, 200).Select(async seed =>
        {
            Study small = Oracle.Study with { Seed = seed, Search = new(), Stop = new() { Evaluations = 100 } };
            return await client.WaitForResultAsync((await client.SubmitAsync(small, token)).Id, token);
        }));
        Assert.All(burst, result => Assert.Equal((StudyStatus.Completed, 100), (result.Status, result.Evaluations)));
    }

    public void Dispose() => workspace.Dispose();

    private async Task<string> RefusalAsync(params string[] arguments)
    {
        using CliProcess silo = SiloProcess.Launch(workspace.Folder, arguments);
        return Assert.Single((await silo.EndAsync()).Expect(1).Error.TrimEnd().Split('\n'));
    }
}
