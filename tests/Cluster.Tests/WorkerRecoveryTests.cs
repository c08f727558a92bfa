using System.Collections.Concurrent;
using ChaosOpt.Client;
using ChaosOpt.Grains.Interfaces;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Cluster.Tests;

public sealed class WorkerRecoveryTests(PostgreSqlServer server)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Killing_a_worker_and_silos_changes_no_result_and_repeats_no_live_workers_call()
    {
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        await cluster.GrowToAsync(3);
        await using ChaosOptClient client = cluster.Connect();
        Study study = Smooth("caamm", 900, islands: 3);
        string id = (await client.SubmitAsync(study, Token)).Id;

        // The program never answers, and ends with its worker.
        string[] hang = ["sh", "-c", "while kill -0 $PPID; do sleep 0.2; done"];
        using (var victim = new CliProcess(
            cluster.Workspace.Folder, ["work", id, "--gateway", cluster.Silos[0].Gateway, "--", .. hang]))
        {
            await UntilAsync(state => state.Workers is [{ Running: 1 }]);
            victim.Signal("KILL");
        }

        ConcurrentQueue<string> asked = [];
        int calls = 0;
        TaskCompletionSource reached = new(), released = new();
        Task<StudyResult> work = client.WorkAsync(id, LongAt437Async, parallelism: 4, Token);
        await reached.Task.WaitAsync(TimeSpan.FromMinutes(3), Token);

        // The round cannot end without the long call, so the other three wait for trials, and would take this one.
        await UntilIdleAsync();
        await cluster.KillAsync(cluster[await QueueSiloAsync(cluster, id)]);
        StudyState recovered = await UntilIdleAsync();
        await cluster.KillAsync(cluster[recovered.Placement!.Coordinator]);
        await UntilIdleAsync();
        released.SetResult();

        StudyResult result = await work;
        Assert.Equal(Essence(await Optimizer.RunAsync(study, Steps, 1, null, Token)), Essence(result));
        Assert.Equal((900, 900, 1), (asked.Count, asked.Distinct().Count(), result.LostTrials));
        List<TrialRecord> table = await client.GetTrialsAsync(id, Token).ToListAsync(Token);
        Assert.Equal(asked.Order(), table.Select(row => $"{row.Variables}").Order());

        // The table outlives every silo, and a study that takes it over outlives its parent.
        foreach (SiloProcess silo in cluster.Silos.ToArray())
        {
            await cluster.KillAsync(silo);
        }

        await cluster.AddAsync();
        await using ChaosOptClient later = cluster.Connect();
        string next = (await later.ContinueAsync(Smooth("de", 920), id, Token)).Id;
        await later.DeleteAsync(id, Token);
        await later.WorkAsync(next, Delayed(Steps, asked), parallelism: 1, Token);
        List<TrialRecord> longer = await later.GetTrialsAsync(next, Token).ToListAsync(Token);
        Assert.Equal(table.Select(row => row.Value), longer.Take(900).Select(row => row.Value));
        Assert.Equal(asked.Distinct().Order(), longer.Select(row => $"{row.Variables}").Order());
        Assert.Equal((920, 920), (asked.Count, longer.Count));
        await later.DeleteAsync(next, Token);
        Assert.Equal(0L, await PostgreSqlServer.QueryAsync(
            cluster.Database, "SELECT count(*) FROM chaosopt_grain_state WHERE record <> 'index'"));

        async Task<Answer> LongAt437Async(Point point, CancellationToken stop)
        {
            if (Interlocked.Increment(ref calls) == 437)
            {
                reached.SetResult();
                await released.Task.WaitAsync(stop);
            }

            return await Delayed(Steps, asked)(point, stop);
        }

        Task<StudyState> UntilAsync(Func<StudyState, bool> holds) =>
            Eventually.UntilAsync(() => client.GetStatusAsync(id, Token), holds);

        // A lease whose reply dies with its silo would be lost too, so silos die only while none is being granted.
        async Task<StudyState> UntilIdleAsync()
        {
            while (true)
            {
                int before = calls;
                await Task.Delay(TimeSpan.FromSeconds(1.5), Token);
                StudyState state = await UntilAsync(
                    state => state.Workers is [{ Running: 1 }] && state.Result.Evaluations == asked.Count);
                if (calls == before)
                {
                    return state;
                }
            }
        }
    }

    private static async Task<string> QueueSiloAsync(SiloCluster cluster, string id)
    {
        SiloAddress? home = null;
        await BareClient.UseAsync(cluster.Silos[0], null, async grains =>
            home = await grains.GetGrain<IManagementGrain>(0).GetActivationAddress(grains.Trials(id)));
        return home!.Endpoint.ToString();
    }
}
