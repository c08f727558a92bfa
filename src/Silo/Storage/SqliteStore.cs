using ChaosOpt.Text;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Providers;
using Orleans.Storage;

namespace ChaosOpt.Silo.Storage;

/// <summary>A SQLite file as a silo's storage, created or migrated, and checked, on opening.</summary>
internal sealed class SqliteStore : IDisposable
{
    /// <summary>The service under which a silo with such a store keeps its records.</summary>
    public const string Service = "chaosopt";

    private const string Invariant = "System.Data.SQLite";

    /// <summary>"COPT", which marks the file as ours.</summary>
    private const long ApplicationId = 0x434F5054;

    private readonly string path;
    private readonly SqliteSource source;

    /// <param name="path">The file.</param>
    /// <param name="shownAs">What errors call it, where it is a copy.</param>
    /// <param name="isLocal">Whether it is on a disk of this machine; null to find out.</param>
    /// <exception cref="StoreException">The file is damaged, someone else's or newer, or cannot be written.</exception>
    public SqliteStore(string path, string? shownAs = null, bool? isLocal = null)
    {
        this.path = shownAs ?? path;
        source = new SqliteSource(path);
        try
        {
            using var connection = (SqliteConnection)source.CreateConnection();
            connection.Open();
            Migrate(connection, isLocal ?? FileSystems.IsLocal(Path.GetDirectoryName(Path.GetFullPath(path))!));
        }
        catch (Exception error) when (error is SqliteException or StoreException)
        {
            Dispose();
            throw error as StoreException ?? Refuse(error.Message, error);
        }
    }

    /// <summary>Copies a store as it stands at one moment, also while another process writes to it.</summary>
    /// <exception cref="StoreException">It is damaged, or there is no room for the copy.</exception>
    public static void Copy(string from, string to)
    {
        try
        {
            using SqliteConnection source = Open(from, SqliteOpenMode.ReadWrite);
            using SqliteConnection copy = Open(to, SqliteOpenMode.ReadWriteCreate);
            source.BackupDatabase(copy);
        }
        catch (SqliteException error)
        {
            throw new StoreException(
                $"The store {from} cannot be copied, and was left as it is. {error.Message}", error);
        }

        static SqliteConnection Open(string path, SqliteOpenMode mode)
        {
            var settings = new SqliteConnectionStringBuilder
            {
                DataSource = Path.GetFullPath(path),
                Mode = mode,
                Pooling = false,
            };
            var connection = new SqliteConnection(settings.ToString());
            connection.Open();
            return connection;
        }
    }

    public void AddTo(ISiloBuilder silo) => silo
        .AddGrainStorage(Invariant, options => options.DataSource = source)
        .Services
        .AddSingleton(services => new SingleWriter(
            services.GetRequiredKeyedService<IGrainStorage>(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME)))
        .AddSingleton<IGrainStorage>(services => services.GetRequiredService<SingleWriter>());

    /// <summary>Replaces or removes records, all or none, while no silo uses the store.</summary>
    public void Write(IEnumerable<GrainRecord> records)
    {
        using var connection = (SqliteConnection)source.CreateConnection();
        connection.Open();
        using SqliteTransaction transaction = connection.BeginTransaction();
        foreach ((string name, string key, ChunkedBuffer? json) in records)
        {
            using SqliteCommand command = connection.CreateCommand();
            command.CommandText = json is null
                ? "DELETE FROM grain_state WHERE key_text = $key AND record = $name"
                : $"REPLACE INTO grain_state VALUES ('{Service}', $name, 0, 0, $key, 1, zeroblob($length));"
                + "SELECT last_insert_rowid()";
            command.Parameters.AddWithValue("$name", name);
            command.Parameters.AddWithValue("$key", key);
            command.Parameters.AddWithValue("$length", RecordSerializer.HeaderLength + (json?.Length ?? 0));
            if (command.ExecuteScalar() is long row)
            {
                // As a parameter, a fit's data would be copied three more times.
                using var payload = new SqliteBlob(connection, "grain_state", "payload", row);
                payload.Write(RecordSerializer.HeaderOf(json!));
                foreach (ReadOnlyMemory<byte> chunk in json!.Chunks.Where(chunk => !chunk.IsEmpty))
                {
                    payload.Write(chunk.Span);
                }
            }
        }

        transaction.Commit();
    }

    /// <summary>Closes the pooled connections, which folds the write-ahead log into the file.</summary>
    public void Dispose()
    {
        using var connection = new SqliteConnection(source.ConnectionString);
        SqliteConnection.ClearPool(connection);
        source.Dispose();
    }

    private static object? Run(SqliteConnection connection, string sql)
    {
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    private void Migrate(SqliteConnection connection, bool isLocal)
    {
        IReadOnlyList<string> scripts = SchemaScripts.Of("Sqlite");
        long version = (long)Run(connection, "PRAGMA user_version")!;
        bool empty = (long)Run(connection, "SELECT count(*) FROM sqlite_schema")! == 0;
        if (!empty && (long)Run(connection, "PRAGMA application_id")! != ApplicationId)
        {
            throw Refuse("It is a database of another program.");
        }

        if (version > scripts.Count)
        {
            throw Refuse($"A newer ChaosOpt wrote it, in format {version}; this one reads up to {scripts.Count}.");
        }

        if (!empty)
        {
            Verify(connection);
        }

        // A write-ahead log is indexed in memory that its readers and writers share, which two machines cannot.
        if (Run(connection, $"PRAGMA journal_mode = {(isLocal ? "WAL" : "DELETE")}") is "wal" && !isLocal)
        {
            throw Refuse("It is on a network file system, and its write-ahead log cannot be switched off.");
        }

        if (version < scripts.Count)
        {
            using SqliteTransaction transaction = connection.BeginTransaction();
            Run(connection, string.Join('\n', scripts.Skip((int)version)));
            Run(connection, $"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {scripts.Count}");
            transaction.Commit();
        }
    }

    /// <summary>Reads the whole store, to find any damage before anything writes to it.</summary>
    private void Verify(SqliteConnection connection)
    {
        string? fault = Run(connection, "PRAGMA quick_check(1)") is string finding and not "ok"
            ? $"It is damaged: {finding}"
            : null;
        using var records = new SqliteCommand("SELECT payload FROM grain_state WHERE payload IS NOT NULL", connection);
        using SqliteDataReader reader = records.ExecuteReader();
        while (fault is null && reader.Read())
        {
            fault = RecordSerializer.Fault(reader.GetFieldValue<byte[]>(0));
        }

        if (fault is not null)
        {
            throw Refuse(fault);
        }
    }

    private StoreException Refuse(string cause, Exception? error = null) =>
        new($"The store {path} cannot be used, and was left as it is. {cause}", error);
}
