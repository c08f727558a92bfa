using System.Net;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Silo.Server;

/// <summary>
/// A cluster of one silo, on a SQLite file that it holds locked. Members and reminders live in memory, so a restart
/// has no dead silo to wait for.
/// </summary>
internal sealed class LoneStore : IClusterStore
{
    private readonly string path;
    private readonly FileStream lockFile;
    private readonly SqliteStore? records;

    /// <exception cref="StoreException">The store is in use, damaged or newer, or cannot be written.</exception>
    public LoneStore(string folder)
    {
        path = Path.Combine(folder, "silo.db");
        lockFile = StoreLock.TryTake(folder, Path.Combine(folder, "silo.lock")) ?? throw new StoreException(
            $"Another silo is using the store {folder}. Give this one another --store, "
            + "or join the two into a cluster with --database.");
        try
        {
            records = new SqliteStore(path);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void AddTo(ISiloBuilder silo, IPEndPoint own) =>
        records!.AddTo(silo.UseDevelopmentClustering(own).UseInMemoryReminderService());

    /// <summary>It writes a page beside the database, so that it neither waits for the writer nor flushes.</summary>
    public async Task ProbeAsync(CancellationToken cancellation)
    {
        if (!File.Exists(path))
        {
            throw new IOException("Its file is gone.");
        }

        await using FileStream page = File.Create($"{path}-probe", bufferSize: 0, FileOptions.DeleteOnClose);
        await page.WriteAsync(new byte[4096], cancellation);
    }

    public void Dispose()
    {
        records?.Dispose();
        lockFile.Dispose();
    }

    public override string ToString() => $"alone on {path}";
}
