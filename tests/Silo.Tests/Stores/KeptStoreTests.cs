using System.Text.Json.Nodes;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Experiments;
using ChaosOpt.Grains.Index;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Grains.Trials;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Server;
using ChaosOpt.Silo.Storage;
using ChaosOpt.Text;
using Microsoft.Data.Sqlite;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests.Stores;

/// <summary>Users' stores outlive the version that wrote them. An archive here is never written again.</summary>
public sealed class KeptStoreTests
{
    public static TheoryData<string> Versions => [.. KeptStore.Versions];

    [Fact]
    public async Task A_store_of_this_version_is_kept()
    {
        string version = typeof(Study).Assembly.GetName().Version!.ToString(3);
        if (!KeptStore.Versions.Contains(version))
        {
            string archive = Path.Combine(AppContext.BaseDirectory, $"{version}.zip");
            await StoreWriter.WriteAsync(archive);
            Assert.Fail($"This version's store has just been written. Move {archive} to tests/Silo.Tests/Stores.");
        }
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_silo_shows_what_had_ended_and_finishes_the_rest(string version)
    {
        using var kept = new KeptStore(version);
        using var store = new SqliteStore(kept.Database);
        await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(store, new StudyHostOptions { Recoveries = 0 });

        await kept.AssertServedAsync(
            new StudyOperations(silo.Grains, TimeSpan.Zero, TimeProvider.System),
            new ExperimentClient(silo.Grains, TimeSpan.Zero));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task The_same_study_file_finds_the_folder_of_its_interrupted_run(string version)
    {
        using var kept = new KeptStore(version);

        await using EmbeddedRun run =
            await EmbeddedRun.StartAsync(
                StudyPlan.Create(StudyFile.Load(kept[Manifest.RunFile])), new() { Store = kept.Folder });

        Assert.Single(Directory.GetDirectories(kept.Folder));
        Assert.Equal((long?)kept.Manifest.Run["evaluations"], run.ResumedFrom?.Evaluations);
        KeptStore.AssertWentOn(kept.Manifest.Run, await run.WaitAsync(null, Token));
    }

    /// <summary>JSON skips a key that it does not know, so a study would go on without a renamed property.</summary>
    [Theory]
    [MemberData(nameof(Versions))]
    public void Every_value_of_every_record_and_snapshot_is_read(string version)
    {
        using var kept = new KeptStore(version);
        List<KeptStore.Row> rows =
            [.. Directory.GetFiles(kept.Folder, "*.db", SearchOption.AllDirectories).SelectMany(KeptStore.Rows)];
        Dictionary<string, StudyPlan> plans = rows.Where(row => row.Record == "definition")
            .Select(row => StudyPlan.Create(StudyText.Read(Reread<StoredDefinition>(row).Definition)))
            .ToDictionary(plan => StudyId.Of(plan.Study));

        foreach (KeptStore.Row row in rows.Where(row => row.Record != "definition"))
        {
            _ = row.Record.Split('/', '-')[0] switch
            {
                "study" => Reread<StudyRecord>(row),
                "island" or "beliefs" => RereadSnapshots(row, plans),
                "index" => Reread<StoredIndex>(row),
                "journal" => Reread<JournalPage>(row),
                "roster" => Reread<WorkerList>(row),
                "definition" => Reread<StoredExperiment>(row),
                "experiment" => Reread<ExperimentRecord>(row),
                "experiments" => Reread<ExperimentList>(row),
                "runs" => (object)Reread<RunPage>(row),
                _ => throw new InvalidDataException($"Nothing reads the record {row.Record}."),
            };
        }
    }

    [Theory]
    [InlineData("PRAGMA user_version = 99")]
    [InlineData("UPDATE grain_state SET payload = X'434F50546300000000000000' WHERE record LIKE 'journal%'")]
    public void A_lone_silo_refuses_a_newer_store_untouched(string newer)
    {
        using var kept = new KeptStore(KeptStore.Versions.First());
        using (var connection = new SqliteConnection($"Data Source={kept.Database};Pooling=false"))
        {
            connection.Open();
            using var command = new SqliteCommand(newer, connection);
            command.ExecuteNonQuery();
        }

        byte[] before = File.ReadAllBytes(kept.Database);

        StoreException refusal = Assert.Throws<StoreException>(() => new LoneStore(kept.Folder));

        Assert.Matches("A newer ChaosOpt .* format 99", refusal.Message);
        Assert.Equal(before, File.ReadAllBytes(kept.Database));
    }

    private static T Reread<T>(KeptStore.Row row)
        where T : class
    {
        Slot<T> record = new RecordSerializer().Deserialize<Slot<T>>(new BinaryData(row.Payload));
        AssertKept(row.Payload.AsSpan(RecordSerializer.HeaderLength), StateJson.Write(record), row);
        return record.Value!;
    }

    private static StoredSnapshots RereadSnapshots(KeptStore.Row row, Dictionary<string, StudyPlan> plans)
    {
        StoredSnapshots snapshots = Reread<StoredSnapshots>(row);
        (StudyKey study, int index) = GrainKeys.ReadPartKey(row.Key);
        StudyPlan plan = plans[study.Id];
        foreach (byte[] saved in snapshots.Kept.Select(snapshot => snapshot.State))
        {
            byte[] again = row.Record == "island"
                ? new Island(plan, index, saved).Save()
                : plan.CreateBeliefSpace(saved)!.Save();
            AssertKept(saved, again, row);
        }

        return snapshots;
    }

    private static void AssertKept(ReadOnlySpan<byte> old, byte[] now, KeptStore.Row row) =>
        KeptStore.AssertKept(JsonNode.Parse(old), JsonNode.Parse(now), $"{row.Record} of {row.Key}: $");
}
