using System.Data;
using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace ChaosOpt.Silo.Storage;

/// <summary>Connections to a SQLite file whose commits survive a power cut, however the library was built.</summary>
internal sealed class SqliteSource(string path) : DbDataSource
{
    /// <summary>
    /// Both hold for one connection only. EXTRA also flushes the removal of a rollback journal, and without
    /// <c>fullfsync</c> macOS leaves a commit in the drive's cache.
    /// </summary>
    private const string Durability = "PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON";

    public override string ConnectionString { get; } =
        new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path) }.ToString();

    protected override DbConnection CreateDbConnection()
    {
        var connection = new SqliteConnection(ConnectionString);
        connection.StateChange += (_, change) =>
        {
            if (change.CurrentState == ConnectionState.Open)
            {
                using var command = new SqliteCommand(Durability, connection);
                command.ExecuteNonQuery();
            }
        };
        return connection;
    }
}
