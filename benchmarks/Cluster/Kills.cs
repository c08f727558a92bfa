using System.Diagnostics;
using ChaosOpt.Client;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Silo.Storage;
using Npgsql;

namespace ChaosOpt.Measurements.Cluster;

/// <summary>
/// The time from a kill until new work is safely stored. It is read from the database, since a client's call would
/// wake the study, which must go on without one.
/// </summary>
internal static class Kills
{
    private const int Repeats = 3;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static async Task RunAsync(Testbed testbed)
    {
        await using var database = NpgsqlDataSource.Create(testbed.Database);
        int seed = 0;
        foreach ((string whose, Func<StudyPlacement, string?> choose) in new (string, Func<StudyPlacement, string?>)[]
        {
            ("the coordinator's", silos => silos.Coordinator),
            ("an island's", silos => silos.Islands.FirstOrDefault(silo => silo != silos.Coordinator)),
        })
        {
            List<double> seconds = [];
            while (seconds.Count < Repeats)
            {
                await testbed.GrowToAsync(ClusterSuite.Silos);
                await using ChaosOptClient client = await testbed.ConnectAsync();
                string id = (await client.SubmitAsync(ClusterSuite.Endless("cultural", ++seed))).Id;
                StudyRecord before = await UntilAsync(database, id, record => record.Checkpoint is not null);

                // Where no silo holds only islands, another study is tried.
                if (choose((await client.GetStatusAsync(id)).Placement!) is { } victim)
                {
                    var watch = Stopwatch.StartNew();
                    testbed.Kill(victim);
                    StudyRecord back = await UntilAsync(database, id, record => record.Epoch > before.Epoch);
                    await UntilAsync(database, id, record => record.Result.Evaluations > back.Result.Evaluations);
                    seconds.Add(watch.Elapsed.TotalSeconds);
                }

                await client.DeleteAsync(id);
            }

            ClusterSuite.Row(
                $"from kill -9 of {whose} silo to the next checkpoint",
                $"**{seconds.Max():0.0} s** at most; {string.Join(", ", seconds.Select(each => $"{each:0.0}"))}");
        }
    }

    private static async Task<StudyRecord> UntilAsync(
        NpgsqlDataSource database, string id, Func<StudyRecord, bool> holds)
    {
        using var patience = new CancellationTokenSource(Patience);
        await using NpgsqlCommand read =
            database.CreateCommand("SELECT payload FROM chaosopt_grain_state WHERE record = 'study' AND key_text = $1");
        read.Parameters.AddWithValue($"study/{id}");
        while (true)
        {
            var payload = new BinaryData((byte[])(await read.ExecuteScalarAsync(patience.Token))!);
            if (new RecordSerializer().Deserialize<Slot<StudyRecord>>(payload).Value is { } record && holds(record))
            {
                return record;
            }

            await Task.Delay(50, patience.Token);
        }
    }
}
