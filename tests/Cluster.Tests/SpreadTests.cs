using System.Text.Json.Nodes;
using ChaosOpt.Client;
using ChaosOpt.Grains.Studies;

namespace ChaosOpt.Cluster.Tests;

public sealed class SpreadTests(PostgreSqlServer server)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_cluster_that_grows_spreads_its_islands_evenly_and_gives_the_result_of_run()
    {
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        cluster.Environment.Add(Oracle.EagerCheckpoints);
        await cluster.GrowToAsync(1);
        await using ChaosOptClient client = cluster.Connect();
        StudyState first = await client.SubmitAsync(Oracle.Study, Token);
        await Oracle.AssertSameAsync(await client.WaitForResultAsync(first.Id, Token));

        // The paused study's islands stay on the first silo, and have to move once it goes on.
        (StoredStudy moved, _) = await StoredStudy.StartAsync(cluster, Oracle.Study);
        Assert.Equal(StudyStatus.Paused, (await client.PauseAsync(moved.Id, Token)).Result.Status);
        (StoredStudy running, StudyPlacement alone) = await StoredStudy.StartAsync(cluster, Oracle.Endless);
        Assert.Equal([6], Shares(alone));

        await cluster.GrowToAsync(3);
        await UntilEvenAsync(client, running);
        await client.CancelAsync(running.Id, Token);
        await client.ResumeAsync(moved.Id, Token);
        await UntilEvenAsync(client, moved);
        await Oracle.AssertSameAsync((await moved.EndAsync()).Result);

        (StoredStudy fresh, StudyPlacement spread) = await StoredStudy.StartAsync(cluster, Oracle.Study);
        Assert.Equal([2, 2, 2], Shares(spread));
        await Oracle.AssertSameAsync((await fresh.EndAsync()).Result);

        // A move is no fault: it undoes no work.
        StudyRecord[] records = await Task.WhenAll(running.ReadAsync(), fresh.ReadAsync());
        Assert.All(records, record => Assert.Equal(1, record.Epoch));

        // Any silo's dashboard shows the whole cluster.
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        string json = await http.GetStringAsync(new Uri(cluster.Silos[^1].Site, "orleans/DashboardCounters"), Token);
        Assert.Equal(3, (int)JsonNode.Parse(json)!["totalActiveHostCount"]!);
    }

    private static int[] Shares(StudyPlacement placement) =>
        [.. placement.Islands.OfType<string>().CountBy(silo => silo).Select(share => share.Value)];

    private static async Task UntilEvenAsync(ChaosOptClient client, StoredStudy study)
    {
        StudyState state = await Eventually.UntilAsync(
            () => client.GetStatusAsync(study.Id, Token),
            now => now.Placement is null || Shares(now.Placement) is [2, 2, 2]);
        Assert.NotNull(state.Placement);
    }
}
