namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>One cluster for a class of tests, which replaces the silos that they kill, as an operator would.</summary>
public sealed class StandingCluster(PostgreSqlServer server) : IDisposable
{
    private SiloCluster? cluster;

    public void Dispose() => cluster?.Dispose();

    /// <summary>The cluster, with at least that many silos.</summary>
    internal async Task<SiloCluster> OfAsync(int silos)
    {
        if (cluster is null)
        {
            cluster = await SiloCluster.CreateAsync(server);
            cluster.Environment.Add(Oracle.EagerCheckpoints);
        }

        await cluster.GrowToAsync(silos);
        return cluster;
    }

    /// <summary>Shows the silos' logs with the current test, should it fail.</summary>
    internal void ShowLogs() => TestContext.Current.TestOutputHelper?.WriteLine(cluster?.Logs ?? "");
}
