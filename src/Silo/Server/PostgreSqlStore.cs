using System.Net;
using System.Net.Sockets;
using ChaosOpt.Client.Connecting;
using ChaosOpt.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace ChaosOpt.Silo.Server;

/// <summary>A cluster's PostgreSQL database, which holds its records, members and reminders.</summary>
internal sealed partial class PostgreSqlStore : IClusterStore
{
    private const string Invariant = "Npgsql";

    // PostgreSQL allows 100 connections unless told otherwise, and all silos and clients share them.
    private const int RecordConnections = 8;
    private const int MemberConnections = 2;

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(250);

    private readonly DatabaseAddress address;

    /// <summary>A pool apart, so that a queue of checkpoints cannot hold up a heartbeat.</summary>
    private readonly NpgsqlDataSource members;

    private NpgsqlDataSource records;
    private string? warning;

    private PostgreSqlStore(DatabaseAddress address)
    {
        this.address = address;
        records = NpgsqlDataSource.Create(address.ConnectionString(RecordConnections));
        members = NpgsqlDataSource.Create(address.ConnectionString(MemberConnections));
    }

    /// <summary>Connects, and creates or migrates the tables.</summary>
    /// <param name="address">The database.</param>
    /// <param name="patience">How long to keep trying a server that does not answer yet.</param>
    /// <param name="cancellation">Gives up.</param>
    /// <exception cref="StoreException">The database cannot be reached or used.</exception>
    public static async Task<PostgreSqlStore> OpenAsync(
        DatabaseAddress address, TimeSpan patience, CancellationToken cancellation)
    {
        PostgreSqlStore? store = null;
        try
        {
            store = new PostgreSqlStore(address);
            await using NpgsqlConnection connection = await store.ConnectAsync(patience, cancellation);
            (store.records, store.warning) = await PostgreSqlDurability.SecureAsync(
                store.records,
                option => NpgsqlDataSource.Create(address.ConnectionString(RecordConnections, option)),
                cancellation);
            return await PostgreSqlSchema.MigrateAsync(connection, SchemaScripts.Of("PostgreSql"), cancellation)
                is { } refusal
                ? throw new StoreException($"The database {address} cannot be used, and was left as it is. {refusal}")
                : store;
        }
        catch (Exception error)
        {
            store?.Dispose();
            if (error is StoreException or OperationCanceledException)
            {
                throw;
            }

            throw new StoreException($"The database {address} {Explain(error)}", error);
        }
    }

    public void AddTo(ISiloBuilder silo, IPEndPoint own) => silo
        .UseAdoNetClustering(options => (options.Invariant, options.DataSource) = (Invariant, members))
        .UseAdoNetReminderService(options => (options.Invariant, options.DataSource) = (Invariant, records))
        .AddStartupTask(WarnAsync)
        .AddGrainStorage(Invariant, options => options.DataSource = records);

    /// <summary>It skips rows that others hold, so silos never wait for one another here.</summary>
    public async Task ProbeAsync(CancellationToken cancellation)
    {
        await using NpgsqlCommand command = members.CreateCommand("""
            UPDATE chaosopt_schema SET version = version
            WHERE ctid IN (SELECT ctid FROM chaosopt_schema FOR UPDATE SKIP LOCKED)
            """);
        await command.ExecuteNonQueryAsync(cancellation);
    }

    public void Dispose()
    {
        records.Dispose();
        members.Dispose();
    }

    public override string ToString() => $"database {address}";

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogUnsafe(ILogger logger, string warning);

    private static string Explain(Exception error) => error switch
    {
        PostgresException { SqlState: PostgresErrorCodes.InvalidPassword } =>
            "refused the user name or the password.",
        PostgresException { SqlState: PostgresErrorCodes.InvalidCatalogName } =>
            "does not exist. Create it with createdb, and the silo will make its tables.",
        PostgresException server => $"cannot be used: {server.MessageText}.",
        _ when IsUnreachable(error) => $"cannot be reached: {error.GetBaseException().Message.TrimEnd('.')}.",
        _ => $"cannot be used: {error.Message}",
    };

    /// <summary>Npgsql lets the error of a name that does not resolve through as it is.</summary>
    private static bool IsUnreachable(Exception error) =>
        error is NpgsqlException { IsTransient: true } or SocketException;

    private Task WarnAsync(IServiceProvider services, CancellationToken cancellation)
    {
        if (warning is not null)
        {
            LogUnsafe(services.GetRequiredService<ILogger<PostgreSqlStore>>(), warning);
        }

        return Task.CompletedTask;
    }

    private async Task<NpgsqlConnection> ConnectAsync(TimeSpan patience, CancellationToken cancellation)
    {
        long start = TimeProvider.System.GetTimestamp();
        while (true)
        {
            try
            {
                return await members.OpenConnectionAsync(cancellation);
            }
            catch (Exception error) when (IsUnreachable(error) && TimeProvider.System.GetElapsedTime(start) < patience)
            {
                await Task.Delay(RetryInterval, cancellation);
            }
        }
    }
}
