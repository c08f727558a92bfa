using ChaosOpt.Silo.Storage;
using Npgsql;

namespace ChaosOpt.Cluster.Tests;

/// <summary>The statements that Orleans runs on PostgreSQL, in the races that silos only rarely meet.</summary>
public sealed class StatementTests(PostgreSqlServer server) : IAsyncLifetime
{
    private static readonly DateTime Noon = new(2000, 1, 1, 12, 0, 0, DateTimeKind.Utc);

    private string database = "";

    public async ValueTask InitializeAsync()
    {
        database = await server.CreateDatabaseAsync();
        await PostgreSqlServer.QueryAsync(database, string.Join('\n', SchemaScripts.Of("PostgreSql")));
    }

    [Fact]
    public async Task An_outdated_write_is_refused_even_after_the_record_was_deleted_and_made_anew()
    {
        int? first = await StoreAsync("WriteToStorageKey", null, 1);
        Assert.Null(await StoreAsync("WriteToStorageKey", null, 2));
        int?[] answers = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(_ => StoreAsync("WriteToStorageKey", first, 3)));
        int? second = Assert.Single(answers, version => version != first);
        Assert.Equal(first, await StoreAsync("DeleteStorageKey", first));
        Assert.NotEqual(second, await StoreAsync("DeleteStorageKey", second));
        Assert.Equal(second, await StoreAsync("WriteToStorageKey", second, 4));

        Assert.NotNull(await StoreAsync("WriteToStorageKey", null, 5));
        Assert.Equal(first, await StoreAsync("WriteToStorageKey", first, 6));
        Assert.Equal(
            new byte[] { 5 }, await PostgreSqlServer.QueryAsync(database, "SELECT payload FROM chaosopt_grain_state"));
    }

    [Fact]
    public async Task One_change_of_membership_wins_each_version_and_only_the_dead_are_cleared()
    {
        Assert.True(await MemberAsync("InsertMembershipVersionKey") is [true]);
        Assert.True(await MemberAsync("InsertMembershipVersionKey") is [false]);
        object[][] answers = await Task.WhenAll(
            Enumerable.Range(1, 6).Select(port => MemberAsync("InsertMembershipKey", port, version: 0)));
        int winner = 1 + Assert.Single(answers.Index(), answer => answer.Item is [true]).Index;

        Assert.True(await MemberAsync("InsertMembershipKey", winner, version: 1) is [false]);
        Assert.True(await MemberAsync("UpdateMembershipKey", 7, version: 1) is [false]);
        Assert.True(await MemberAsync("UpdateMembershipKey", winner, version: 0, status: 6) is [false]);
        await MemberAsync("CleanupDefunctSiloEntryKey", winner);
        Assert.True(await MemberAsync("UpdateMembershipKey", winner, version: 1, status: 6) is [true]);
        await MemberAsync("CleanupDefunctSiloEntryKey", winner);
        Assert.True(await MemberAsync("MembershipReadAllKey") is [DBNull]);
    }

    [Fact]
    public async Task Reminders_are_found_by_their_range_and_deleted_only_at_their_version()
    {
        object old = (await ReminderAsync("UpsertReminderRowKey", 0))[0];
        await ReminderAsync("UpsertReminderRowKey", -5);
        await ReminderAsync("UpsertReminderRowKey", 5);
        object current = (await ReminderAsync("UpsertReminderRowKey", 0))[0];

        Assert.Equal(["g0", "g5"], await RangeAsync("ReadRangeRows1Key", -5, 5));
        Assert.Equal(["g-5", "g5"], await RangeAsync("ReadRangeRows2Key", 0, -5));
        Assert.True(await ReminderAsync("DeleteReminderRowKey", 0, old) is [false]);
        Assert.True(await ReminderAsync("DeleteReminderRowKey", 0, current) is [true]);
        Assert.Empty(await ReminderAsync("ReadReminderRowKey", 0));
    }

    public ValueTask DisposeAsync() => default;

    private async Task<int?> StoreAsync(string key, int? version, byte payload = 0) => (await RunAsync(key, new
    {
        ServiceId = "s",
        GrainTypeString = "study",
        GrainIdN0 = 0L,
        GrainIdN1 = 0L,
        GrainIdExtensionString = "study/a",
        GrainStateVersion = version,
        PayloadBinary = new[] { payload },
    }))[0] as int?;

    private Task<object[]> MemberAsync(string key, int port = 0, int version = 0, int status = 3) => RunAsync(key, new
    {
        DeploymentId = "c",
        Address = "127.0.0.1",
        Port = port,
        Generation = 1,
        SiloName = "silo",
        HostName = "host",
        Status = status,
        ProxyPort = 1,
        SuspectTimes = "",
        StartTime = Noon,
        IAmAliveTime = Noon,
        Version = version,
    });

    private Task<object[]> ReminderAsync(string key, int hash, object? version = null) => RunAsync(key, new
    {
        ServiceId = "s",
        GrainId = $"g{hash}",
        ReminderName = "r",
        StartTime = Noon,
        Period = 60_000,
        GrainHash = hash,
        Version = version,
    });

    private async Task<string[]> RangeAsync(string key, int begin, int end) =>
    [
        .. (await RunAsync(key, new { ServiceId = "s", BeginHash = begin, EndHash = end }))
            .Cast<string>().Order(StringComparer.Ordinal),
    ];

    /// <summary>Runs a stored statement on an object's properties, and gives its first column.</summary>
    private async Task<object[]> RunAsync(string key, object parameters)
    {
        object? sql = await PostgreSqlServer.QueryAsync(
            database, $"SELECT QueryText FROM OrleansQuery WHERE QueryKey = '{key}'");
        await using NpgsqlConnection connection = await PostgreSqlServer.OpenAsync(database);
        await using var command = new NpgsqlCommand((string)sql!, connection);
        command.Parameters.AddRange(parameters.GetType().GetProperties()
            .Select(each => new NpgsqlParameter(each.Name, each.GetValue(parameters) ?? DBNull.Value)).ToArray());
        await using NpgsqlDataReader reader = await command.ExecuteReaderAsync();
        return [.. reader.Cast<System.Data.IDataRecord>().Select(row => row[0])];
    }
}
