using ChaosOpt.Client;
using ChaosOpt.Silo.Storage;
using ChaosOpt.Silo.Tests.Stores;
using Npgsql;

namespace ChaosOpt.Cluster.Tests;

public sealed class KeptStoreTests(PostgreSqlServer server)
{
    public static TheoryData<string> Versions => [.. KeptStore.Versions];

    /// <summary>Both databases hold the same records under the same keys, so one archive serves for both.</summary>
    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_silo_on_the_first_schema_shows_what_had_ended_and_finishes_the_rest(string version)
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        using var kept = new KeptStore(version);
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        await using (NpgsqlConnection connection = await PostgreSqlServer.OpenAsync(cluster.Database))
        {
            Assert.Null(await PostgreSqlSchema.MigrateAsync(connection, [SchemaScripts.Of("PostgreSql")[0]], token));
            await using NpgsqlBinaryImporter copy =
                await connection.BeginBinaryImportAsync("COPY chaosopt_grain_state FROM STDIN BINARY", token);
            foreach (KeptStore.Row row in KeptStore.Rows(kept.Database))
            {
                await copy.WriteRowAsync(token, row.Service, row.Record, row.Key0, row.Key1, row.Key, 0, row.Payload);
            }

            await copy.CompleteAsync(token);
        }

        await cluster.AddAsync();
        await using ChaosOptClient client = cluster.Connect();

        await kept.AssertServedAsync(client.Operations, client.Experiments);
    }
}
