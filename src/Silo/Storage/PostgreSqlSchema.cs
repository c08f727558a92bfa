using Npgsql;

namespace ChaosOpt.Silo.Storage;

/// <summary>Creates or migrates a cluster's tables, in the first schema of the connection's search path.</summary>
internal static class PostgreSqlSchema
{
    /// <summary>
    /// Silos that start together take turns at the lock ("COPT"), and each must then see what the one before it has
    /// committed. One that freezes in its turn loses it.
    /// </summary>
    private const string TakeTurn = """
        SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
        SET LOCAL idle_in_transaction_session_timeout = '20s';
        SELECT pg_advisory_xact_lock(x'434F5054'::bigint)
        """;

    /// <summary>Applies the scripts that the database lacks, all or none; gives the reason where it must not.</summary>
    public static async Task<string?> MigrateAsync(
        NpgsqlConnection connection, IReadOnlyList<string> scripts, CancellationToken cancellation)
    {
        await using NpgsqlTransaction transaction = await connection.BeginTransactionAsync(cancellation);
        await RunAsync(TakeTurn);
        if (!await HasTableAsync("chaosopt_schema"))
        {
            if (await HasTableAsync("orleansquery"))
            {
                return "It holds the tables of another Orleans application. Give ChaosOpt a database of its own.";
            }

            await RunAsync("CREATE TABLE chaosopt_schema AS SELECT 0 AS version");
        }

        if (await RunAsync("SELECT version FROM chaosopt_schema") is not int version)
        {
            return "It is damaged: the table chaosopt_schema holds no version.";
        }

        if (version > scripts.Count)
        {
            return $"A newer ChaosOpt wrote it, in format {version}; this one reads up to {scripts.Count}.";
        }

        if (version < scripts.Count)
        {
            await RunAsync(string.Join('\n', scripts.Skip(version)));
            await RunAsync($"UPDATE chaosopt_schema SET version = {scripts.Count}");
        }

        await transaction.CommitAsync(cancellation);
        return null;

        async Task<bool> HasTableAsync(string name) => await RunAsync(
            $"SELECT true FROM pg_tables WHERE schemaname = current_schema() AND tablename = '{name}'") is true;

        async Task<object?> RunAsync(string sql)
        {
            await using var command = new NpgsqlCommand(sql, connection);
            return await command.ExecuteScalarAsync(cancellation);
        }
    }
}
