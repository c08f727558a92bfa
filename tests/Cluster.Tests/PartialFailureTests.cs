using System.Diagnostics;
using System.Net;
using ChaosOpt.Client;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Studies;

namespace ChaosOpt.Cluster.Tests;

/// <summary>One link fails, and every process goes on running.</summary>
public sealed class PartialFailureTests(PostgreSqlServer server)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public Task A_silo_that_alone_loses_the_database_leaves_and_the_other_serves_on() =>
        InBothWaysAsync(LoseDatabaseAsync);

    [Fact]
    public Task Where_two_of_three_silos_lose_their_link_one_of_them_leaves_and_the_study_goes_on() =>
        InBothWaysAsync(LoseLinkAsync);

    [Fact]
    public async Task A_silo_that_is_starved_while_it_joins_says_so()
    {
        using var links = new SiloLinks();
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        await cluster.AddAsync(links.Add());
        string[] flags = [.. links.Add(), "--database", cluster.Database];

        // The silent link keeps it joining until it has been stopped.
        links.Break(0, 1, Cut.BlackHole);
        using CliProcess starved = SiloProcess.Launch(cluster.Workspace.Folder, flags);
        await UntilAMemberHasAsync(status: 2);
        starved.Signal("STOP");
        await UntilAMemberHasAsync(status: 6);
        starved.Signal("CONT");

        string error = (await starved.EndAsync()).Expect(1).Error;
        Assert.Matches(@"error: The silo could not join its cluster.* It stood still for \d+ s", error);
        Assert.DoesNotContain("TLS", error);

        Task UntilAMemberHasAsync(int status) => Eventually.UntilAsync(
            () => PostgreSqlServer.QueryAsync(
                cluster.Database, $"SELECT 1 FROM chaosopt_member WHERE status = {status}"),
            row => row is not null);
    }

    /// <summary>Each cluster mostly waits once its link is cut, so the next one starts then.</summary>
    private static async Task InBothWaysAsync(Func<Cut, Action, Task> test)
    {
        var isCut = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task first = test(Cut.BlackHole, isCut.SetResult);
        await Task.WhenAny(first, isCut.Task);
        await Task.WhenAll(first, test(Cut.Refuse, () => { }));
    }

    /// <summary>Just one of the silos that are hit leaves, and this gives it.</summary>
    private static async Task<SiloProcess> AssertGoesOnAsync(
        SiloCluster cluster, StoredStudy study, Cut how, params SiloProcess[] hit)
    {
        long start = Stopwatch.GetTimestamp();
        StudyRecord before = await study.MidwayAsync();
        SiloProcess leaving = (await Eventually.UntilAsync(
            () => Task.FromResult(hit.FirstOrDefault(silo => silo.Log.Contains("error: The silo leaves"))),
            silo => silo is not null))!;
        Assert.Equal(1, await leaving.Process.ExitCodeAsync());
        cluster.Silos.Remove(leaving);
        long stuck = (await study.MidwayAsync()).Result.Evaluations;
        await study.UntilAsync(record => record.Result.Evaluations > stuck);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{how}: a new checkpoint came after {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s.");

        StudyRecord end = await study.EndAsync();
        Assert.True(end.Epoch > before.Epoch, "The study ended without noticing the cut.");
        await Oracle.AssertSameAsync(end.Result);
        Assert.Equal(cluster.Silos.Select(silo => silo.Address).Order(), await cluster.MembersAsync());
        foreach (SiloProcess silo in cluster.Silos)
        {
            await Eventually.UntilAsync(() => silo.HealthAsync("ready"), code => code == HttpStatusCode.OK);
        }

        return leaving;
    }

    private async Task LoseDatabaseAsync(Cut how, Action isCut)
    {
        using var link = new TcpProxy(server.Port);
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        cluster.Environment.Add(Oracle.EagerCheckpoints);
        SiloProcess healthy = await cluster.AddAsync();
        SiloProcess cut = await cluster.AddAsync("--database", server.Through(link, cluster.Database));
        (StoredStudy study, _) = await StoredStudy.StartAsync(cluster, Oracle.Study);

        link.Break(how);
        isCut();

        await using var client = new ChaosOptClient(
            new ChaosOptClientOptions { Gateway = healthy.Gateway });
        Study small = Oracle.Study with { Stop = new() { Evaluations = 1000 } };
        Task<StudyState> submitted = client.SubmitAsync(small, Token);
        Task<string>? cause = how == Cut.Refuse ? CauseAcrossSilosAsync(healthy) : null;
        await AssertGoesOnAsync(cluster, study, how, cut);

        Oracle.AssertSame(Optimizer.Run(small), await client.WaitForResultAsync((await submitted).Id, Token));
        Assert.Matches($@"error: .* no database since 20\S+Z, while silo {healthy.Address} has\.", cut.Log);
        Assert.DoesNotContain("codec", cluster.Logs);
        Assert.DoesNotContain(PostgreSqlServer.Password, cluster.Logs);
        if (cause is not null)
        {
            Assert.Matches(@"The store fails: .+ It has done so since 20\S+Z", await cause);
        }

        // Grains are placed on either silo, so one of these soon has to be read by the one that cannot.
        static async Task<string> CauseAcrossSilosAsync(SiloProcess healthy)
        {
            string told = "";
            await BareClient.UseAsync(healthy, null, async grains => told = (await Assert.ThrowsAnyAsync<Exception>(
                () => Task.WhenAll(Enumerable.Range(0, 64).Select(n => grains.Study($"none-{n}").GetEntryAsync()))))
                .GetBaseException().Message);
            return told;
        }
    }

    private async Task LoseLinkAsync(Cut how, Action isCut)
    {
        using var links = new SiloLinks();
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        cluster.Environment.Add(Oracle.EagerCheckpoints);
        SiloProcess[] silos = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => cluster.AddAsync(links.Add())));
        (StoredStudy study, StudyPlacement placement) = await StoredStudy.StartAsync(cluster, Oracle.Study);
        int coordinator = Array.IndexOf(silos, cluster[placement.Coordinator]);
        int other = (coordinator + 1) % silos.Length;

        links.Break(coordinator, other, how);
        isCut();

        SiloProcess[] pair = [silos[coordinator], silos[other]];
        SiloProcess left = await AssertGoesOnAsync(cluster, study, how, pair);
        SiloProcess stayed = pair.Single(silo => silo != left);
        Assert.Contains($"error: The silo leaves its cluster, since it cannot reach silo {stayed.Address}", left.Log);
        Assert.Contains($"Silo {left.Address} answers others but not this silo", stayed.Log);
    }
}
