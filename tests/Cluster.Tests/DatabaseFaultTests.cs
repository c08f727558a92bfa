using ChaosOpt.Client;
using ChaosOpt.Client.Connecting;
using ChaosOpt.Silo.Server;

namespace ChaosOpt.Cluster.Tests;

/// <summary>The database itself fails chosen writes of real silos, before they happen or once they have.</summary>
public sealed class DatabaseFaultTests(PostgreSqlServer server)
{
    /// <summary>
    /// Silos read their statements from the database, so that is where the faults go in. Each kind of write counts its
    /// turns in a sequence, which no rollback undoes. A turn counts only while nothing is left to commit.
    /// </summary>
    private const string Sabotage = """
        CREATE TABLE fault (kind text, turn bigint);
        CREATE PROCEDURE deal(wanted text) LANGUAGE plpgsql AS $$
        DECLARE drawn bigint;
        BEGIN
            IF pg_current_xact_id_if_assigned() IS NULL AND to_regclass(wanted) IS NOT NULL THEN
                drawn := nextval(wanted);
                IF EXISTS (SELECT FROM fault WHERE kind = wanted AND turn = drawn) THEN
                    RAISE 'A fault %', wanted;
                END IF;
            END IF;
        END $$;
        UPDATE OrleansQuery SET QueryText = format(
            'CALL deal(''before_%1$s_'' || @GrainTypeString); %2$s; COMMIT;
            CALL deal(''after_%1$s_'' || @GrainTypeString)',
            CASE QueryKey WHEN 'WriteToStorageKey' THEN 'writing' ELSE 'removing' END, QueryText)
        WHERE QueryKey IN ('WriteToStorageKey', 'ClearStorageKey', 'DeleteStorageKey');
        """;

    private const string Undealt = """
        SELECT ARRAY(SELECT kind FROM fault JOIN pg_sequences ON sequencename = kind
            WHERE turn > coalesce(last_value, 0))
        """;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Seeded_faults_before_and_after_each_kind_of_write_change_no_result_on_two_silos()
    {
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        (await PostgreSqlStore.OpenAsync(DatabaseAddress.Parse(cluster.Database), TimeSpan.Zero, Token)).Dispose();
        await PostgreSqlServer.QueryAsync(cluster.Database, Sabotage + string.Concat(Faults(new Random(1))));
        await cluster.GrowToAsync(2, "--checkpoint-interval", "0s");
        await using ChaosOptClient client = cluster.Connect();

        // How many checkpoints a study takes depends on the machine, so studies follow until every fault is dealt.
        string[] undealt;
        int studies = 0;
        do
        {
            await Task.WhenAll(Enumerable.Range(studies, 4).Select(seed => RunAndDeleteAsync(client, seed)));
            undealt = (string[])(await PostgreSqlServer.QueryAsync(cluster.Database, Undealt))!;
        }
        while (undealt.Length > 0 && (studies += 4) < 40);

        Assert.Empty(undealt);
        Assert.Contains("A fault before_writing_", cluster.Logs);
        Assert.Contains("A fault after_writing_", cluster.Logs);
        Assert.Empty(await client.ListAsync(null, Token).ToArrayAsync(Token));
        Assert.Equal(0L, await PostgreSqlServer.QueryAsync(
            cluster.Database, "SELECT count(*) FROM chaosopt_grain_state WHERE record IN ('study', 'definition')"));
    }

    private static IEnumerable<string> Faults(Random random)
    {
        string[] frequent = ["writing_study", "writing_index", "writing_island", "writing_beliefs"];
        string[] rare =
            ["writing_definition", "removing_definition", "removing_study", "removing_island", "removing_beliefs"];
        return
            from write in frequent.Concat(rare)
            from kind in new[] { $"before_{write}", $"after_{write}" }
            let turns = frequent.Contains(write) ? $"{random.Next(1, 5)}, {random.Next(5, 13)}" : $"{random.Next(1, 5)}"
            select $"CREATE SEQUENCE {kind}; INSERT INTO fault SELECT '{kind}', unnest(ARRAY[{turns}]);";
    }

    private static async Task RunAndDeleteAsync(ChaosOptClient client, int seed)
    {
        var study = new Study
        {
            Seed = seed,
            Objective = new BenchmarkObjective("rosenbrock") { Dimension = 10 },
            Search = new SearchSettings { Algorithm = "caamm", Islands = 3 },
            Stop = new StopRules { Evaluations = 20_000 },
        };
        string id = (await client.SubmitAsync(study, Token)).Id;
        Oracle.AssertSame(Optimizer.Run(study), await client.WaitForResultAsync(id, Token));
        await client.DeleteAsync(id, Token);
    }
}
