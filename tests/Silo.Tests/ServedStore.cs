using ChaosOpt.Client.Operations;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using Microsoft.Data.Sqlite;

namespace ChaosOpt.Silo.Tests;

/// <summary>A store, a silo on it that can be replaced, and the client's operations on that silo.</summary>
internal sealed class ServedStore : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Scratch scratch = new();
    private readonly SqliteStore store;
    private EmbeddedSilo? silo;

    public ServedStore() => store = new SqliteStore(scratch["silo.db"]);

    public IGrainFactory Grains => silo!.Grains;

    public IServiceProvider Services { get; private set; } = null!;

    public StudyOperations Client { get; private set; } = null!;

    /// <summary>Starts a silo, after ending the one before as a crash would.</summary>
    public async Task StartAsync(StudyHostOptions options, Action<ISiloBuilder>? configure = null)
    {
        await (silo?.DisposeAsync() ?? default);
        silo = await EmbeddedSilo.StartAsync(store, options, builder =>
        {
            builder.AddStartupTask((services, _) => Task.FromResult(Services = services));
            configure?.Invoke(builder);
        });
        Client = new StudyOperations(Grains, Patience, TimeProvider.System);
    }

    /// <summary>The whole index as it is stored. Reading it wakes no study.</summary>
    public async Task<IndexLine[]> IndexAsync() =>
        [.. (await Task.WhenAll(Grains.Index().Select(shard => shard.ListAsync(null, null, int.MaxValue))))
            .SelectMany(x => x)];

    /// <summary>Waits until the index has no open entry.</summary>
    public async Task<IndexLine[]> AtRestAsync()
    {
        using var patience = new CancellationTokenSource(Patience);
        while (true)
        {
            IndexLine[] lines = await IndexAsync();
            if (!lines.Any(line => line.IsOpen))
            {
                return lines;
            }

            await Task.Delay(100, patience.Token);
        }
    }

    /// <summary>Each stored record but the index's, as <c>name key</c>.</summary>
    public string[] Records()
    {
        using SqliteConnection connection = Open();
        using var select = new SqliteCommand(
            "SELECT record || ' ' || key_text FROM grain_state WHERE record <> 'index' ORDER BY 1", connection);
        using SqliteDataReader rows = select.ExecuteReader();
        return [.. rows.Cast<System.Data.IDataRecord>().Select(row => row.GetString(0))];
    }

    /// <summary>Removes all but the coordinators' own records, behind the silo's back.</summary>
    public void KeepOnlyStudyRecords()
    {
        using SqliteConnection connection = Open();
        using var delete = new SqliteCommand("DELETE FROM grain_state WHERE record <> 'study'", connection);
        delete.ExecuteNonQuery();
    }

    public async ValueTask DisposeAsync()
    {
        await (silo?.DisposeAsync() ?? default);
        store.Dispose();
        scratch.Dispose();
    }

    private SqliteConnection Open()
    {
        var connection = new SqliteConnection($"Data Source={scratch["silo.db"]};Pooling=false");
        connection.Open();
        return connection;
    }
}
