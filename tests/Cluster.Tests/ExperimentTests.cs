using ChaosOpt.Client;
using ChaosOpt.Experiments;

namespace ChaosOpt.Cluster.Tests;

public sealed class ExperimentTests(PostgreSqlServer server)
{
    /// <summary>Far more runs than end during the test.</summary>
    private const string Text = """
        algorithms = ["de", "pso"]
        problems = "rastrigin"
        dimensions = 30
        seeds = 100_000
        budget = 50_000
        """;

    private const string Pages =
        "SELECT coalesce(sum(length(payload)), 0) FROM chaosopt_grain_state WHERE record LIKE 'runs-%'";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task An_experiment_uses_all_silos_goes_on_alone_after_kills_and_is_cancelled_and_deleted()
    {
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        await cluster.GrowToAsync(2);
        cluster.Workspace.Write("many.toml", Text);
        ExperimentState state;
        await using (ChaosOptClient client = cluster.Connect())
        {
            using CliProcess compare = cluster.Workspace.Start("compare", "many.toml", "--database", cluster.Database);
            await compare.WaitUntilAsync(() => compare.Error.Contains("200,000 runs", StringComparison.Ordinal));
            string id = compare.Error.Split(':')[0];
            state = (await Eventually.UntilAsync(
                () => client.Experiments.FindAsync(id, Token), now => now!.Silos.Count == 2))!;
            await Task.WhenAll(cluster.Silos.ToArray().Select(silo => cluster.KillAsync(silo)));
        }

        // From here only the database is watched, since any call would wake the experiment.
        long before = await StoredAsync(cluster);
        await cluster.AddAsync();
        await Eventually.UntilAsync(() => StoredAsync(cluster), bytes => bytes > before);

        await using ChaosOptClient later = cluster.Connect();
        ExperimentClient experiments = later.Experiments;
        await experiments.CancelAsync(state.Id, Token);
        state = Assert.Single(await experiments.ListAsync(null, Token).ToListAsync(Token));
        IReadOnlyList<RunRecord> records = await experiments.ReadAsync(state, Token);
        Assert.Equal((StudyStatus.Cancelled, records.Count), (state.Status, state.Done));
        var runs = new RunList(ExperimentFile.Parse(Text));
        foreach (RunRecord record in records.Take(4).Concat(records.TakeLast(4)))
        {
            int run = (2 * ((int)record.Seed - 1)) + (record.Algorithm == "de" ? 0 : 1);
            Assert.Equal((await ExperimentRun.RunAsync(runs, run, new(), Token)).Value, record.Value);
        }

        (await cluster.Workspace.RunAsync("delete", state.Id, "--database", cluster.Database)).Expect(0);
        Assert.Empty(await experiments.ListAsync(null, Token).ToListAsync(Token));
        Assert.Equal(0, await StoredAsync(cluster));
    }

    [Fact]
    public async Task One_silo_of_three_is_killed_and_every_run_is_kept_once_and_another_experiment_is_cancelled()
    {
        using SiloCluster cluster = await SiloCluster.CreateAsync(server);
        await cluster.GrowToAsync(3, "--threads", "1");
        await using ChaosOptClient client = cluster.Connect();
        ExperimentClient experiments = client.Experiments;
        Experiment many = ExperimentFile.Parse(Text);
        Experiment some = many with { Seeds = [.. many.Seeds.Take(100)] };
        string id = (await experiments.SubmitAsync(some, null, Token)).Id;

        ExperimentState busy = await experiments.WatchAsync(id, Token).FirstAsync(now => now.Silos.Count == 3, Token);
        await cluster.KillAsync(cluster[busy.Silos.MaxBy(silo => silo.Value).Key]);
        ExperimentResult result = await experiments.WaitForResultAsync(id, Token);

        Assert.InRange(busy.Done, 3, some.Runs - 1);
        Assert.Equal(StudyStatus.Completed, result.Status);
        Assert.Equal((await Optimizer.CompareAsync(some, null, Token)).Runs.Select(Gist), result.Runs.Select(Gist));

        id = (await experiments.SubmitAsync(many, null, Token)).Id;
        await experiments.WatchAsync(id, Token).FirstAsync(now => now.Silos.Count == 2, Token);
        Task<ExperimentResult> waiting = experiments.WaitForResultAsync(id, Token);
        ExperimentState cancelled = await experiments.CancelAsync(id, Token);
        Assert.Equal((StudyStatus.Cancelled, cancelled.Done), ((await waiting).Status, (await waiting).Runs.Count));
        Assert.InRange(cancelled.Done, 2, many.Runs - 1);

        static (string, long, double?) Gist(RunRecord run) => (run.Algorithm, run.Seed, run.Value);
    }

    /// <summary>The bytes of all pages of runs.</summary>
    private static async Task<long> StoredAsync(SiloCluster cluster) =>
        (long)(await PostgreSqlServer.QueryAsync(cluster.Database, Pages))!;
}
