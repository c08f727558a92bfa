using ChaosOpt.Client;
using ChaosOpt.Silo.Storage;
using Npgsql;

namespace ChaosOpt.Cluster.Tests;

public sealed class DatabaseTests(PostgreSqlServer server) : IDisposable
{
    private const string Tables = "SELECT string_agg(tablename, ' ' ORDER BY tablename) FROM pg_tables "
        + "WHERE schemaname = 'public'";

    private readonly Workspace workspace = new();

    [Fact]
    public async Task Silos_that_start_together_apply_each_migration_once()
    {
        string database = await server.CreateDatabaseAsync();
        string[] first = [.. SchemaScripts.Of("PostgreSql")];
        string[] later = [.. first, "CREATE TABLE later AS SELECT pg_sleep(0.2)::text;"];

        foreach (string[] scripts in new[] { first, later })
        {
            string?[] refusals =
                await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => MigrateAsync(database, scripts)));

            Assert.All(refusals, Assert.Null);
            Assert.Equal(scripts.Length, await PostgreSqlServer.QueryAsync(database, "TABLE chaosopt_schema"));
        }
    }

    [Fact]
    public async Task A_silo_waits_for_its_commits_whatever_the_default_and_a_client_holds_no_connection()
    {
        const string Watch = """
            CREATE TABLE seen (setting text);
            CREATE FUNCTION see() RETURNS trigger LANGUAGE plpgsql AS $$
            BEGIN INSERT INTO seen VALUES (current_setting('synchronous_commit')); RETURN NULL; END $$;
            CREATE TRIGGER see AFTER INSERT ON chaosopt_grain_state EXECUTE FUNCTION see()
            """;
        const string Held = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'client'";
        const string Seen = "SELECT string_agg(DISTINCT setting, ' ') FROM seen";
        CancellationToken token = TestContext.Current.CancellationToken;
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        string name = new NpgsqlConnectionStringBuilder(cluster.Database).Database!;
        await PostgreSqlServer.QueryAsync(cluster.Database, $"ALTER DATABASE {name} SET synchronous_commit = off");
        SiloProcess silo = await cluster.AddAsync();
        await PostgreSqlServer.QueryAsync(cluster.Database, Watch);

        await using var client = new ChaosOptClient(new() { Database = $"{cluster.Database};Application Name=client" });
        string id = (await client.SubmitAsync(Clients.LoneSilo.Rosenbrock("durable", 10), token)).Id;
        await client.WaitForResultAsync(id, token);

        await Eventually.UntilAsync(() => PostgreSqlServer.QueryAsync(cluster.Database, Held), count => count is 0L);
        Assert.Equal("on", await PostgreSqlServer.QueryAsync(cluster.Database, Seen));
        Assert.Contains("PostgreSQL's fsync is off", silo.Log);
    }

    [Fact]
    public async Task A_migration_that_fails_leaves_nothing_behind()
    {
        string database = await server.CreateDatabaseAsync();

        await Assert.ThrowsAsync<PostgresException>(
            () => MigrateAsync(database, [.. SchemaScripts.Of("PostgreSql"), "SELECT 1 / 0;"]));

        Assert.Equal(DBNull.Value, await PostgreSqlServer.QueryAsync(database, Tables));
    }

    [Theory]
    [InlineData("CREATE TABLE chaosopt_schema AS SELECT 99 AS version", "A newer ChaosOpt wrote it, in format 99")]
    [InlineData("CREATE TABLE OrleansQuery ()", "another Orleans application")]
    public async Task A_newer_or_foreign_database_is_refused_untouched(string before, string cause)
    {
        string database = await server.CreateDatabaseAsync();
        await PostgreSqlServer.QueryAsync(database, before);
        object? tables = await PostgreSqlServer.QueryAsync(database, Tables);

        Assert.Contains(cause, await RefusalAsync(1, "--database", database));
        Assert.Equal(tables, await PostgreSqlServer.QueryAsync(database, Tables));
    }

    [Theory]
    [InlineData(";Password=" + PostgreSqlServer.Password + "2", 1, "refused the user name or the password")]
    [InlineData(";Database=nowhere", 1, "/nowhere does not exist")]
    [InlineData(";Search Path=nowhere", 1, "no schema has been selected")]
    [InlineData(";" + PostgreSqlServer.Password + "=1", 2, "--database: This is neither")]
    public async Task A_wrong_connection_string_gets_one_line_without_the_password(
        string slip, int code, string cause) =>
        Assert.Contains(cause, await RefusalAsync(code, "--database", await server.CreateDatabaseAsync() + slip));

    [Fact]
    public async Task A_database_that_is_down_is_named_without_the_password()
    {
        int port = FreePort.Next();
        string url = $"postgres://me:{PostgreSqlServer.Password}@127.0.0.1:{port}/studies";

        string refusal = await RefusalAsync(1, "--database", url, "--database-wait", "0s");

        Assert.Contains($"127.0.0.1:{port}/studies cannot be reached", refusal);
    }

    [Theory]
    [InlineData("password=" + PostgreSqlServer.Password, "needs quotes")]
    [InlineData(PostgreSqlServer.Password, "in quotes")]
    public async Task A_connection_string_that_the_shell_has_split_is_not_echoed(string rest, string advice) =>
        Assert.Contains(advice, await RefusalAsync(2, "--database", "host=127.0.0.1", rest));

    public void Dispose() => workspace.Dispose();

    private static async Task<string?> MigrateAsync(string database, string[] scripts)
    {
        await using NpgsqlConnection connection = await PostgreSqlServer.OpenAsync(database);
        return await PostgreSqlSchema.MigrateAsync(connection, scripts, TestContext.Current.CancellationToken);
    }

    private async Task<string> RefusalAsync(int code, params string[] arguments)
    {
        using CliProcess silo = SiloProcess.Launch(workspace.Folder, arguments);
        Outcome outcome = (await silo.EndAsync()).Expect(code);
        Assert.DoesNotContain(
            PostgreSqlServer.Password, outcome.Output + outcome.Error, StringComparison.OrdinalIgnoreCase);
        return Assert.Single(outcome.Error.TrimEnd().Split('\n'));
    }
}
