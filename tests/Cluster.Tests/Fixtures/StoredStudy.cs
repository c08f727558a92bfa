using ChaosOpt.Client;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>
/// A study as the database has it. Reading it calls no silo, and so wakes no study that a silo has missed.
/// </summary>
internal sealed class StoredStudy(SiloCluster cluster, string id)
{
    public string Id => id;

    /// <summary>
    /// Submits a study, and lets go of the client once every grain has answered and a checkpoint is stored.
    /// </summary>
    public static async Task<(StoredStudy Study, StudyPlacement Placement)> StartAsync(SiloCluster cluster, Study study)
    {
        await using ChaosOptClient client = cluster.Connect();
        var stored = new StoredStudy(cluster, (await client.SubmitAsync(study, $"s-{Guid.NewGuid():N}")).Id);
        await stored.UntilAsync(record => record.Checkpoint is not null);
        return (stored, (await client.GetStatusAsync(stored.Id)).Placement!);
    }

    public async Task<StudyRecord> ReadAsync()
    {
        object? payload = await PostgreSqlServer.QueryAsync(
            cluster.Database,
            $"SELECT payload FROM chaosopt_grain_state WHERE key_text = 'study/{id}' AND record = 'study'");
        return new RecordSerializer().Deserialize<Slot<StudyRecord>>(new BinaryData((byte[])payload!)).Value!;
    }

    /// <summary>The record, which must show some of the study's work done and some still to do.</summary>
    public async Task<StudyRecord> MidwayAsync()
    {
        StudyRecord record = await ReadAsync();
        Assert.Equal(StudyStatus.Running, record.Result.Status);
        Assert.InRange(record.Result.Evaluations, 1, record.Result.Budget!.Value - 1);
        return record;
    }

    /// <summary>Waits until the record meets the condition, or the study has stopped running.</summary>
    public Task<StudyRecord> UntilAsync(Func<StudyRecord, bool> holds) =>
        Eventually.UntilAsync(ReadAsync, record => holds(record) || record.Result.Status != StudyStatus.Running);

    public Task<StudyRecord> EndAsync() => UntilAsync(_ => false);
}
