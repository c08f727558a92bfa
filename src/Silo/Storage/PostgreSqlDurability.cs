using Npgsql;

namespace ChaosOpt.Silo.Storage;

/// <summary>Sees to it that PostgreSQL has a write on its disk before it confirms it, as far as a client can.</summary>
internal static class PostgreSqlDurability
{
    private const string WaitForDisk = "-c synchronous_commit=on";

    /// <summary>
    /// The pool to write with, and a warning where that is still not safe. Every setting but <c>off</c> waits for the
    /// disk, and is left as the operator chose it. Only then is an option sent, since PgBouncer refuses or drops it.
    /// </summary>
    /// <param name="pool">The usual pool. It is disposed of if it is replaced.</param>
    /// <param name="withOption">Makes a pool whose sessions start with an option.</param>
    /// <param name="cancellation">Gives up.</param>
    public static async Task<(NpgsqlDataSource Pool, string? Warning)> SecureAsync(
        NpgsqlDataSource pool, Func<string, NpgsqlDataSource> withOption, CancellationToken cancellation)
    {
        if (await IsOffAsync(pool, "synchronous_commit", cancellation))
        {
            NpgsqlDataSource strict = withOption(WaitForDisk);
            if (!await WaitsAsync(strict, cancellation))
            {
                await strict.DisposeAsync();
                return (pool, "PostgreSQL's synchronous_commit is off, so its crash can lose acknowledged studies and "
                    + "answers. Run: ALTER ROLE CURRENT_USER SET synchronous_commit = on");
            }

            await pool.DisposeAsync();
            pool = strict;
        }

        return await IsOffAsync(pool, "fsync", cancellation)
            ? (pool, "PostgreSQL's fsync is off, so a power cut can lose studies and answers, or damage the database.")
            : (pool, null);
    }

    private static async Task<bool> WaitsAsync(NpgsqlDataSource pool, CancellationToken cancellation)
    {
        try
        {
            return !await IsOffAsync(pool, "synchronous_commit", cancellation);
        }
        catch (PostgresException)
        {
            return false;
        }
    }

    private static async Task<bool> IsOffAsync(NpgsqlDataSource pool, string setting, CancellationToken cancellation)
    {
        await using NpgsqlCommand command = pool.CreateCommand($"SHOW {setting}");
        return await command.ExecuteScalarAsync(cancellation) is "off";
    }
}
