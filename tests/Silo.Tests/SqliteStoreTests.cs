using System.Data.Common;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Silo.Tests;

public sealed class SqliteStoreTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void Every_connection_flushes_in_full_and_only_a_local_store_has_a_write_ahead_log()
    {
        // The same file, as if it were moved to a share and back.
        foreach ((bool isLocal, string mode) in new[] { (true, "wal"), (false, "delete"), (true, "wal") })
        {
            using var store = new SqliteStore(scratch["silo.db"], isLocal: isLocal);
            using var source = new SqliteSource(scratch["silo.db"]);
            using DbConnection first = source.OpenConnection(), second = source.OpenConnection();
            using DbCommand settings = second.CreateCommand();
            settings.CommandText = "SELECT journal_mode || ' ' || synchronous || ' ' || fullfsync "
                + "FROM pragma_journal_mode, pragma_synchronous, pragma_fullfsync";

            Assert.Equal($"{mode} 3 1", settings.ExecuteScalar());
        }
    }

    [Fact]
    public void A_folder_on_this_machine_is_local_and_one_that_cannot_be_told_is_not()
    {
        Assert.True(FileSystems.IsLocal(Directory.CreateDirectory(scratch["deep/down"]).FullName));
        Assert.False(FileSystems.IsLocal(@"\\server\share"));
    }

    public void Dispose() => scratch.Dispose();
}
