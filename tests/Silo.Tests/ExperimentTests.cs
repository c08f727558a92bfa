using System.Collections.Concurrent;
using System.Diagnostics;
using ChaosOpt.Client;
using ChaosOpt.Experiments;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Text;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests;

public sealed class ExperimentTests : IAsyncDisposable
{
    /// <summary>Three pages exactly, so that the last one is full.</summary>
    private const string Quick = """
        algorithms = ["de", "random"]
        problems = ["sphere", "rastrigin", "bbob-f3"]
        dimensions = 2
        seeds = 100
        budget = 100
        """;

    /// <summary>Four runs end at once, and the others never.</summary>
    private const string Endless = """
        algorithms = "random"
        problems = [{ name = "sphere", budget = 10 }, { name = "rastrigin", budget = 1e12 }]
        dimensions = 30
        seeds = 4
        """;

    private readonly ServedStore served = new();

    private ExperimentClient Client => new(served.Grains, TimeSpan.FromMinutes(3));

    [Fact]
    public async Task Faults_before_and_after_each_kind_of_write_change_no_record_and_leave_nothing()
    {
        // Each kind of write meets both faults, with sound writes between them.
        Dictionary<(string, bool), int> counts = [];
        var storage = new FaultyStorage(write =>
        {
            (string, bool) kind = (write.Record.Split('/', '-')[0], write.Clears);
            counts[kind] = counts.GetValueOrDefault(kind) + 1;
            return counts[kind] switch { 1 or 4 => Fault.After, 2 => Fault.Before, _ => Fault.None };
        });
        await served.StartAsync(new StudyHostOptions { Threads = 3 }, storage.AddTo);

        ExperimentState state = await Client.WaitAsync(await Client.SubmitAsync("quick", Quick, Token), null, Token);

        Assert.Equal((StudyStatus.Completed, 600, 600), (state.Status, state.Runs, state.Done));
        var runs = new RunList(ExperimentFile.Parse(Quick));
        IReadOnlyList<RunRecord> records = await Client.ReadAsync(state, Token);
        Assert.Equal(600, records.Count);
        foreach ((int run, RunRecord record) in records.Index())
        {
            Assert.Equal(Timeless(await ExperimentRun.RunAsync(runs, run, new(), Token)), Timeless(record));
        }

        Assert.Equal(3, served.Records().Count(record => record.StartsWith("runs-", StringComparison.Ordinal)));
        await Client.DeleteAsync("quick", Token);
        await Assert.ThrowsAsync<StudyNotFoundException>(() => Client.ReadAsync(state, Token));
        while (served.Records().Length > 1 || await served.Grains.Experiments().ListAsync() is not [])
        {
            // What a failed write has left behind, a sweep removes once it is overdue.
            await served.Grains.Experiment("quick").WakeAsync(overdue: true);
        }

        Assert.StartsWith("experiments ", Assert.Single(served.Records()));
    }

    [Fact]
    public async Task Endless_runs_share_the_one_thread_with_a_study_and_stop_when_cancelled()
    {
        await served.StartAsync(new StudyHostOptions { Threads = 1 });
        await Client.SubmitAsync("endless", Endless, Token);
        while ((await Client.FindAsync("endless", Token))!.Done < 4)
        {
            await Task.Delay(50, Token);
        }

        string study = (await served.Client.SubmitAsync(Rosenbrock("de", 2000), null, Token)).Id;
        Assert.Equal(2000, (await served.Client.WaitForResultAsync(study, Token)).Evaluations);
        ExperimentState cancelled = await Client.CancelAsync("endless", Token);

        Assert.Equal((StudyStatus.Cancelled, 4), (cancelled.Status, cancelled.Done));
        Assert.Equal([1L, 2, 3, 4], (await Client.ReadAsync(cancelled, Token)).Select(run => run.Seed));
        ExperimentState resumed = await Client.SubmitAsync("endless", Endless, Token);
        Assert.Equal((StudyStatus.Running, 4), (resumed.Status, resumed.Done));

        Assert.Contains("another experiment", await RefusalAsync("endless", Quick));
        Assert.Contains("loaded from a file", await RefusalAsync("file", "algorithms = 'de'\nproblems = 'a.toml'"));
        Assert.Equal("endless", Assert.Single(await Client.ListAsync(null, Token).ToListAsync(Token)).Id);
    }

    [Fact]
    public async Task A_paused_experiment_stays_so_until_it_is_resumed_and_is_one_short_trace()
    {
        string id = Guid.NewGuid().ToString("N");
        ConcurrentQueue<Activity> spans = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "ChaosOpt",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = span =>
            {
                if (id.Equals(span.GetTagItem("chaosopt.experiment.id")))
                {
                    spans.Enqueue(span);
                }
            },
        };
        ActivitySource.AddActivityListener(listener);
        await served.StartAsync(new StudyHostOptions { Threads = 1, CheckpointInterval = TimeSpan.Zero });
        Experiment experiment = ExperimentFile.Parse(Quick.Replace("budget = 100", "budget = 20000"));

        ExperimentState state = await Client.SubmitAsync(experiment, id, Token);
        await Client.WatchAsync(id, Token).FirstAsync(now => now.Done > 0, Token);
        ExperimentState paused = await Client.PauseAsync(id, Token);
        await served.Grains.Experiments().SweepAsync();
        ExperimentResult partial = await Client.GetResultAsync(id, Token);
        Assert.Equal((StudyStatus.Paused, paused.Done), (partial.Status, partial.Runs.Count));
        await Client.ResumeAsync(id, Token);
        ExperimentResult result = await Client.WaitForResultAsync(id, Token);

        ExperimentResult local = await Optimizer.CompareAsync(experiment, null, Token);
        Assert.Equal(local.Runs.Select(Timeless), result.Runs.Select(Timeless));
        Assert.Equal(StudyStatus.Completed, (await Client.PauseAsync(id, Token)).Status);
        Assert.Equal([state.TraceId], spans.Select(span => $"{span.TraceId}").Distinct());
        var names = spans.ToDictionary(span => span.SpanId, span => span.OperationName);
        string[] links =
            [.. spans.Select(span => $"{names.GetValueOrDefault(span.ParentSpanId)} > {span.OperationName}")];
        Assert.Subset(links.ToHashSet(), new HashSet<string>
        {
            "submit experiment > accept experiment",
            "accept experiment > start experiment",
            "accept experiment > resume experiment",
            "accept experiment > finish experiment",
            "resume experiment > run",
            "start experiment > store runs",
            "store runs > write storage",
        });
        Assert.InRange(links.Count(link => link.EndsWith("> run", StringComparison.Ordinal)), 32, 66);
        Assert.Equal(2, spans.Select(span => span.GetTagItem("chaosopt.label")).OfType<string>().Distinct().Count());
    }

    public ValueTask DisposeAsync() => served.DisposeAsync();

    private static byte[] Timeless(RunRecord record) => StateJson.Write(record with { ElapsedSeconds = 0 });

    private async Task<string> RefusalAsync(string id, string text) =>
        (await Assert.ThrowsAsync<StudyException>(() => Client.SubmitAsync(id, text, Token))).Message;
}
