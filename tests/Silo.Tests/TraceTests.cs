using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Telemetry;
using ChaosOpt.Grains.Trials;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using ChaosOpt.Trials;
using Microsoft.Extensions.DependencyInjection;
using static ChaosOpt.Silo.Tests.Studies;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Silo.Tests;

/// <summary>The names are spelled out here, since users' dashboards break if they change.</summary>
public sealed class TraceTests : IDisposable
{
    private static readonly StudyHostOptions Eager = new() { Threads = 2, CheckpointInterval = TimeSpan.Zero };

    private static readonly Dictionary<string, string[]> Parents = new()
    {
        ["submit study"] = ["caller"],
        ["accept study"] = ["submit study"],
        ["start study"] = ["accept study"],
        ["resume study"] = ["accept study"],
        ["recover study"] = ["accept study"],
        ["finish study"] = ["accept study"],
        ["round"] = ["start study", "resume study", "recover study"],
        ["checkpoint"] = ["start study", "resume study", "recover study"],
        ["run island"] = ["round"],
        ["update beliefs"] = ["round"],
        ["store snapshot"] = ["checkpoint"],
        ["write storage"] =
            ["accept study", "start study", "resume study", "recover study", "finish study", "checkpoint",
                "store snapshot"],
    };

    // The listener hears the studies of other tests too.
    private readonly string id = Guid.NewGuid().ToString("N");
    private readonly ConcurrentQueue<Activity> spans = [];
    private readonly ConcurrentQueue<(string Name, double Value, string Tags)> measured = [];
    private readonly MeterListener meters = new();
    private readonly ActivityListener listener;
    private readonly Scratch scratch = new();
    private readonly SqliteStore store;

    public TraceTests()
    {
        store = new SqliteStore(scratch["silo.db"]);
        listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "ChaosOpt",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = span =>
            {
                if (id.Equals(span.GetTagItem("chaosopt.study.id")))
                {
                    spans.Enqueue(span);
                }
            },
        };
        ActivitySource.AddActivityListener(listener);
    }

    [Fact]
    public async Task One_trace_leads_from_the_caller_to_storage_through_a_restart_and_a_pause()
    {
        Study study = Rosenbrock("caamm", 300_000);
        var options = new Dictionary<string, object> { ["interval"] = 100 };
        study = study with { Search = study.Search with { Options = options } };
        using var caller = new Activity("caller");
        await using (EmbeddedSilo first = await EmbeddedSilo.StartAsync(store, Eager))
        {
            caller.ActivityTraceFlags = ActivityTraceFlags.Recorded;
            caller.Start();
            await first.Grains.Study(id).SubmitAsync(StudyFile.ToJson(study));
            caller.Stop();
            await first.Grains.Study(id).UntilAsync(5_000);
            await first.Grains.Study(id).PauseAsync();
            await first.Grains.Study(id).ResumeAsync();
            await first.Grains.Study(id).UntilAsync(20_000);
        }

        await using EmbeddedSilo second = await StartMeasuredAsync();
        AssertSameAsInProcess(study, await FinishedAsync(second));

        var names = spans.Append(caller).ToDictionary(span => span.SpanId, span => span.OperationName);
        Assert.Equal(Parents.Keys.Order(), spans.Select(span => span.OperationName).Distinct().Order());
        Assert.All(spans, span => Assert.Equal(caller.TraceId, span.TraceId));

        // The first silo's end may cut a round or a checkpoint short, whose span then never stops.
        DateTime recovered = Named("recover study").Last().StartTimeUtc;
        Assert.All(
            spans.Where(span => span.StartTimeUtc >= recovered || names.ContainsKey(span.ParentSpanId)),
            span => Assert.Contains(names[span.ParentSpanId], Parents[span.OperationName]));
        Assert.Equal(
            (1, "chaosopt.algorithm=caamm chaosopt.recovery.cause=takeover"),
            Assert.Single(Measured("chaosopt.recoveries")));
    }

    [Fact]
    public async Task Spans_are_kept_for_powers_of_two_and_eight_islands_while_metrics_count_everything()
    {
        await using EmbeddedSilo silo = await StartMeasuredAsync();

        await silo.Grains.Study(id).SubmitAsync(StudyFile.ToJson(Rosenbrock("pso", 2_000_000, islands: 10)));
        StudyResult result = await FinishedAsync(silo);

        int rounds = Measured("chaosopt.round.duration").Count();
        long[] traced = [.. Enumerable.Range(1, rounds).Where(int.IsPow2).Select(round => (long)round)];
        Assert.True(rounds > 32, $"{rounds} rounds are too few to tell.");
        Assert.Equal(traced, Named("round").Select(span => (long)span.GetTagItem("chaosopt.round")!));
        Assert.Equal(8 * traced.Length, Named("run island").Count());

        // A round, a belief update and a checkpoint; eight islands; nine snapshots; ten writes.
        Assert.InRange(spans.Count, 1, 8 + (30 * traced.Length));
        Assert.Equal(2_000_000, Measured("chaosopt.evaluations").Sum(each => each.Value));
        Assert.NotEmpty(Measured("chaosopt.checkpoint.duration"));
        Assert.Empty(Measured("chaosopt.recoveries"));
        Assert.DoesNotContain(measured, each => each.Tags != "chaosopt.algorithm=pso");
        meters.RecordObservableInstruments();
        Assert.Equal((result.Best!.Value, $"chaosopt.study.id={id}"), Assert.Single(Measured("chaosopt.best_value")));
    }

    [Fact]
    public async Task Pauses_without_end_do_not_make_a_trace_without_end()
    {
        await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(store, Eager);
        IStudyGrain study = silo.Grains.Study(id);
        await study.SubmitAsync(StudyFile.ToJson(Rosenbrock("pso", long.MaxValue, islands: 1)));

        for (long done = 0, pauses = 0; pauses < 20; pauses++)
        {
            await study.ResumeAsync();
            await study.UntilAsync(done + 1);
            done = (await study.PauseAsync()).Result!.Evaluations;
        }

        Assert.Equal(15, Named("resume study").Count());
    }

    [Fact]
    public async Task A_workers_late_failure_has_a_span_in_its_studys_trace_and_the_calls_around_it_have_none()
    {
        await using var served = new ServedStore();
        await served.StartAsync(Eager);
        await served.Client.SubmitAsync(Smooth("de", 120), id, Token);
        int calls = 0;

        await served.Client.WorkAsync(
            id, (_, _) => Task.FromResult(++calls == 100 ? Answer.Failed("No mesh.") : calls), 1, Token);

        Activity failed = Assert.Single(Named("evaluate trial"), span => span.Status == ActivityStatusCode.Error);
        Assert.Equal(("No mesh.", 100L), (failed.StatusDescription, failed.GetTagItem("chaosopt.trial")));
        Assert.Equal(Named("accept study").Single().SpanId, failed.ParentSpanId);
        Assert.EndsWith($":{Environment.ProcessId}", (string?)failed.GetTagItem("chaosopt.worker"));
        Assert.InRange(Named("evaluate trial").Count(), 34, 100);
    }

    [Fact]
    public async Task Slow_calls_have_spans_of_their_length_and_neither_many_calls_nor_restarts_make_many_spans()
    {
        await using var served = new ServedStore();
        await served.StartAsync(Eager);
        JournalEntry[] entries =
        [
            .. Enumerable.Range(1, 20_000).Select(n => new JournalEntry(default, n, n % 7 == 0 ? double.NaN : 1)
            {
                Started = DateTimeOffset.UnixEpoch,
                Seconds = n == 19_000 ? 600 : n % 1000 == 1 ? 50 : n > 19_000 ? n / 500.0 : 1,
            }),
        ];

        for (int done = 0; done < entries.Length; done += 500)
        {
            var traced = new TrialSpans(id, default, served.Services.GetRequiredService<SiloSpans>());
            traced.Recall(entries[..done]);
            Array.ForEach(entries[done..(done + 500)], traced.Add);
        }

        Assert.Equal(20, spans.Count(span => span.Duration == TimeSpan.FromSeconds(50)));
        Assert.Single(spans, span => span.Duration == TimeSpan.FromMinutes(10));
        Assert.InRange(spans.Count, 1, 4 * TrialSpans.FirstOfKind);
    }

    public void Dispose()
    {
        listener.Dispose();
        meters.Dispose();
        store.Dispose();
        scratch.Dispose();
    }

    private IEnumerable<Activity> Named(string name) => spans.Where(span => span.OperationName == name);

    private IEnumerable<(double Value, string Tags)> Measured(string name) =>
        measured.Where(each => each.Name == name).Select(each => (each.Value, each.Tags));

    /// <summary>The result can be read a moment before the span that stored it has ended.</summary>
    private async Task<StudyResult> FinishedAsync(EmbeddedSilo silo)
    {
        StudyResult result = await silo.Grains.Study(id).UntilAsync();
        await silo.Grains.Study(id).WaitAsync(TimeSpan.FromMinutes(1));
        return result;
    }

    /// <summary>Starts a silo, and listens to its meter alone.</summary>
    private async Task<EmbeddedSilo> StartMeasuredAsync()
    {
        IMeterFactory own = null!;
        EmbeddedSilo silo = await EmbeddedSilo.StartAsync(store, Eager, builder => builder.AddStartupTask(
            (services, _) => Task.FromResult(own = services.GetRequiredService<IMeterFactory>())));
        meters.InstrumentPublished = (instrument, all) =>
        {
            if (instrument.Meter.Scope == own && instrument.Meter.Name == "ChaosOpt")
            {
                all.EnableMeasurementEvents(instrument);
            }
        };
        meters.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Keep(instrument, value, tags));
        meters.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Keep(instrument, value, tags));
        meters.Start();
        return silo;
    }

    private void Keep(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags) =>
        measured.Enqueue(
            (instrument.Name, value, string.Join(' ', tags.ToArray().Select(tag => $"{tag.Key}={tag.Value}"))));
}
