using ChaosOpt.Client;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Rounds;

namespace ChaosOpt.Cluster.Tests;

/// <summary>Silos of two versions share a cluster, as in a rolling update.</summary>
public sealed class VersionTests(PostgreSqlServer server)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_study_stays_within_one_version_at_a_time_and_tells_where_it_has_changed()
    {
        (string old, string next) = (ProductVersion.Current, OtherVersion.Name);
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        cluster.Environment.Add(("CHAOSOPT_CHECKPOINT_INTERVAL", "20ms"));
        await cluster.GrowToAsync(2);
        await using ChaosOptClient client = cluster.Connect();
        (StoredStudy study, StudyPlacement before) = await StoredStudy.StartAsync(cluster, Oracle.Study);
        await client.PauseAsync(study.Id, Token);
        SiloProcess updated = await cluster.AddOfAsync(OtherVersion.CopyTo(cluster.Workspace.PathOf("next")));

        object? versions = await PostgreSqlServer.QueryAsync(
            cluster.Database, "SELECT ARRAY(SELECT split_part(name, '@', 2) FROM chaosopt_member ORDER BY started)");
        Assert.Equal([old, old, next], (string[])versions!);
        Assert.Contains($"It runs {old}", updated.Log);

        // A silo of its own version would get islands at the first checkpoint.
        await client.ResumeAsync(study.Id, Token);
        await UntilTwoCheckpointsAsync(study);
        StudyPlacement beside = (await client.GetStatusAsync(study.Id, Token)).Placement!;
        await client.PauseAsync(study.Id, Token);
        Assert.Equal(before.Islands, beside.Islands);
        StudyRecord paused = await study.ReadAsync();
        Assert.Equal((old, null), (paused.Result.Version, paused.Result.VersionChanges));

        // The coordinator moves to the new version, while islands still live on the old one.
        SiloProcess leaving = cluster[before.Coordinator];
        Assert.Equal(0, await cluster.KillAsync(leaving, "TERM"));
        Assert.DoesNotContain("dehydrate", leaving.Log);
        await BareClient.MoveAsync(grains => grains.Study(study.Id), updated);
        await client.ResumeAsync(study.Id, Token);
        await UntilTwoCheckpointsAsync(study);
        StudyPlacement after = (await client.GetStatusAsync(study.Id, Token)).Placement!;
        Assert.Equal([updated.Address], after.Islands.Append(after.Coordinator).Append(after.Beliefs).Distinct());

        StudyResult result = (await study.EndAsync()).Result;
        Assert.Equal(next, result.Version);
        Assert.Equal([new(old, next, paused.Checkpoint!.Coordinator.Evaluations)], result.VersionChanges!);
        await Oracle.AssertSameAsync(result with { Version = old, VersionChanges = null });
        Outcome shown = await cluster.Workspace.RunAsync("result", study.Id, "--gateway", updated.Gateway);
        Assert.Contains($"Version {next} took over from {old} after", shown.Expect(0).Output);
    }

    private static async Task UntilTwoCheckpointsAsync(StoredStudy study)
    {
        for (int i = 0; i < 2; i++)
        {
            long round = (await study.ReadAsync()).Checkpoint!.Coordinator.Round;
            await study.UntilAsync(record => record.Checkpoint?.Coordinator.Round > round);
        }
    }
}
