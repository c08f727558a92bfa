using System.Diagnostics;
using System.Net;
using ChaosOpt.Client;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Studies;

namespace ChaosOpt.Cluster.Tests;

/// <summary>Each test does harm in the middle of a study, and no client is attached from then on.</summary>
public sealed class RecoveryTests(PostgreSqlServer server, StandingCluster standing)
    : IClassFixture<StandingCluster>, IDisposable
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Killing_the_coordinators_silo_changes_no_result()
    {
        SiloCluster cluster = await standing.OfAsync(3);
        (StoredStudy study, StudyPlacement placement) = await StoredStudy.StartAsync(cluster, Oracle.Study);

        await cluster.KillAsync(cluster[placement.Coordinator]);

        await AssertRecoversAsync(study, await study.MidwayAsync());
    }

    [Fact]
    public async Task Killing_an_islands_silo_changes_no_result()
    {
        SiloCluster cluster = await standing.OfAsync(3);
        (StoredStudy study, StudyPlacement placement) = await StoredStudy.StartAsync(cluster, Oracle.Study);
        StudyRecord before = await study.MidwayAsync();

        await cluster.KillAsync(cluster[placement.Islands.Except([placement.Coordinator, placement.Beliefs]).First()]);

        await AssertRecoversAsync(study, before);
    }

    [Fact]
    public async Task Killing_the_belief_spaces_silo_changes_no_result()
    {
        SiloCluster cluster = await standing.OfAsync(3);
        (StoredStudy study, StudyPlacement placement) = await StoredStudy.StartAsync(cluster, Oracle.Study);
        SiloProcess victim = cluster.Silos.First(silo => silo.Address != placement.Coordinator);
        await MoveBeliefsAsync(cluster, study, victim);
        StudyRecord before = await study.MidwayAsync();

        await cluster.KillAsync(victim);

        await AssertRecoversAsync(study, before);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task After_all_are_killed_one_new_silo_finishes_the_study(bool samePorts)
    {
        SiloCluster cluster = await standing.OfAsync(2);
        (StoredStudy study, _) = await StoredStudy.StartAsync(cluster, Oracle.Study);
        string[] ports = samePorts ? cluster.Silos[0].Ports : [];

        await Task.WhenAll(cluster.Silos.ToArray().Select(silo => cluster.KillAsync(silo)));
        StudyRecord before = await study.MidwayAsync();

        await Task.WhenAll(cluster.AddAsync(ports), AssertRecoversAsync(study, before));
    }

    [Fact]
    public async Task A_frozen_coordinator_that_wakes_after_it_was_declared_dead_exits_and_changes_no_result()
    {
        SiloCluster cluster = await standing.OfAsync(3);
        (StoredStudy study, StudyPlacement placement) = await StoredStudy.StartAsync(cluster, Oracle.Study);
        SiloProcess frozen = cluster[placement.Coordinator];

        frozen.Process.Signal("STOP");
        StudyRecord before = await study.MidwayAsync();
        await study.UntilAsync(record => record.Epoch > before.Epoch);
        await study.MidwayAsync();
        int code = await cluster.KillAsync(frozen, "CONT");

        Assert.Equal(1, code);
        Assert.Contains("error: The cluster has declared this silo dead", frozen.Log);
        Assert.DoesNotContain("   at ", frozen.Log);
        await AssertRecoversAsync(study, before);
    }

    [Fact]
    public async Task A_silo_that_stalls_for_a_few_seconds_stays_in_the_cluster()
    {
        SiloCluster cluster = await standing.OfAsync(3);
        (StoredStudy study, StudyPlacement placement) = await StoredStudy.StartAsync(cluster, Oracle.Study);
        SiloProcess stalled = cluster.Silos.First(silo => silo.Address != placement.Coordinator);

        stalled.Process.Signal("STOP");
        await Task.Delay(TimeSpan.FromSeconds(4), Token);
        await study.MidwayAsync();
        stalled.Process.Signal("CONT");

        await Oracle.AssertSameAsync((await study.EndAsync()).Result);
        await AssertAllReadyAsync(cluster);
    }

    [Fact]
    public async Task A_silo_that_is_told_to_stop_hands_over_its_study()
    {
        SiloCluster cluster = await standing.OfAsync(2);
        (StoredStudy study, StudyPlacement placement) = await StoredStudy.StartAsync(cluster, Oracle.Study);
        StudyRecord before = await study.MidwayAsync();
        SiloProcess leaving = cluster[placement.Coordinator];

        Assert.Equal(0, await cluster.KillAsync(leaving, "TERM"));

        // Only a silo that has left by itself is dead this soon, and named as its own accuser.
        object? accusers = await PostgreSqlServer.QueryAsync(
            cluster.Database,
            $"SELECT suspicions FROM chaosopt_member WHERE address || ':' || port = '{leaving.Address}' AND status = 6 "
            + "ORDER BY generation DESC");
        Assert.DoesNotContain("dehydrate", leaving.Log);
        Assert.Contains(leaving.Address, Assert.IsType<string>(accusers));
        await AssertRecoversAsync(study, before);
    }

    [Fact]
    public async Task A_crash_of_the_database_only_delays_the_study_and_keeps_no_silo_from_stopping()
    {
        SiloCluster cluster = await standing.OfAsync(3);
        (StoredStudy study, _) = await StoredStudy.StartAsync(cluster, Oracle.Study);
        StudyRecord before = await study.MidwayAsync();

        await server.CrashAsync();
        try
        {
            Assert.Equal(HttpStatusCode.ServiceUnavailable, await cluster.Silos[0].HealthAsync("ready"));
            Assert.Equal(HttpStatusCode.OK, await cluster.Silos[0].HealthAsync("live"));

            // The outage lasts longer than a heartbeat may be missing.
            Task outage = Task.Delay(TimeSpan.FromSeconds(7), Token);
            Assert.Equal(0, await cluster.KillAsync(cluster.Silos[^1], "TERM"));
            await outage;
        }
        finally
        {
            await server.StartAsync();
        }

        await AssertRecoversAsync(study, before);
        await AssertAllReadyAsync(cluster);
        Assert.DoesNotContain(PostgreSqlServer.Password, cluster.Logs);
    }

    public void Dispose() => standing.ShowLogs();

    /// <summary>A higher epoch shows that the harm did interrupt the study, and that it set out again.</summary>
    private static async Task AssertRecoversAsync(StoredStudy study, StudyRecord before)
    {
        long start = Stopwatch.GetTimestamp();
        long last = (await study.UntilAsync(record => record.Epoch > before.Epoch)).Result.Evaluations;
        await study.UntilAsync(record => record.Result.Evaluations > last);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"A new checkpoint came after {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s.");

        StudyRecord end = await study.EndAsync();
        Assert.True(end.Epoch > before.Epoch, "The study ended without noticing the harm.");
        await Oracle.AssertSameAsync(end.Result);
    }

    private static async Task AssertAllReadyAsync(SiloCluster cluster)
    {
        foreach (SiloProcess silo in cluster.Silos)
        {
            await Eventually.UntilAsync(() => silo.HealthAsync("ready"), code => code == HttpStatusCode.OK);
        }

        string[] expected = [.. cluster.Silos.Select(silo => silo.Address).Order()];
        string[] members = await Eventually.UntilAsync(cluster.MembersAsync, all => all.Length <= expected.Length);
        Assert.Equal(expected, members);
    }

    /// <summary>The belief space starts out beside its coordinator, and must be apart to be killed apart.</summary>
    private static async Task MoveBeliefsAsync(SiloCluster cluster, StoredStudy study, SiloProcess to)
    {
        await using ChaosOptClient client = cluster.Connect();
        await client.PauseAsync(study.Id, Token);
        StudyRecord paused = await study.ReadAsync();
        await BareClient.MoveAsync(grains => grains.Beliefs(new StudyKey(study.Id, paused.Incarnation)), to);
        await client.ResumeAsync(study.Id, Token);
        await study.UntilAsync(record => record.Result.Evaluations > paused.Result.Evaluations);

        StudyPlacement placement = (await client.GetStatusAsync(study.Id, Token)).Placement!;
        Assert.Equal(to.Address, placement.Beliefs);
        Assert.NotEqual(to.Address, placement.Coordinator);
    }
}
