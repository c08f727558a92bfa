using System.Collections.Concurrent;
using ChaosOpt.Algorithms;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Trials;
using ChaosOpt.Trials;
using static ChaosOpt.Silo.Tests.Studies;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Silo.Tests;

public sealed class TrialQueueTests : IAsyncDisposable
{
    private static readonly StudyHostOptions Usual = new() { Threads = 2, LeaseTime = TimeSpan.FromMinutes(1) };
    private static readonly StudyHostOptions Brisk = Usual with { LeaseTime = TimeSpan.FromSeconds(2) };
    private static readonly WorkerIdentity Ann = new("1", "ann"), Bob = new("2", "bob");

    private readonly ServedStore served = new();
    private readonly ConcurrentQueue<string> asked = [];

    [Fact]
    public async Task Every_algorithm_gives_the_result_in_process_with_one_two_and_eight_workers()
    {
        await served.StartAsync(Usual);
        int[] crews = [1, 2, 8];
        await Task.WhenAll(AlgorithmCatalogue.All.SelectMany(algorithm => crews.Select(async workers =>
        {
            Study study = Stepped(algorithm.Name, 100) with { Name = $"{workers} workers" };
            ConcurrentQueue<string> calls = [];
            string id = await SubmitAsync(study);

            StudyResult[] results = await Task.WhenAll(
                Enumerable.Range(0, workers).Select(_ => served.Client.WorkAsync(id, Delayed(Steps, calls), 1, Token)));

            await AssertAsInProcessAsync(study, results[^1]);
            Assert.Equal((100, 100, 0), (calls.Count, calls.Distinct().Count(), results[0].LostTrials));
        })));

        await served.AtRestAsync();
        Assert.Equal(
            ["definition", "study", "table"], served.Records().Select(record => record.Split(' ', '/')[0]).Distinct());
    }

    [Fact]
    public async Task A_silent_workers_trial_is_lost_and_its_late_or_double_answer_counts_once()
    {
        await served.StartAsync(Brisk);
        Study study = Smooth("alopex", 12);
        string id = await SubmitAsync(study);
        ITrialQueueGrain queue = served.Grains.Trials(id);

        Trial trial = await LeaseAsync(queue, Ann);
        Assert.Equal(("ann", 1), (await StatusAsync(id)).Workers!.Select(each => (each.Name, each.Running)).Single());
        Assert.Equal(trial.Id, (await LeaseAsync(queue, Bob)).Id);

        Assert.True(await queue.AnswerAsync(Ann.Id, trial.Id, Steps(trial.Point)));
        Assert.False(await queue.AnswerAsync(Ann.Id, trial.Id, -1000));
        Assert.False(await queue.AnswerAsync(Bob.Id, trial.Id, Answer.Failed("Too late.")));
        Assert.DoesNotContain((await StatusAsync(id)).Workers!, worker => worker.Name == "ann");
        StudyResult result = await WorkAsync(id);

        await AssertAsInProcessAsync(study, result);
        Assert.Equal((1, 11), (result.LostTrials, asked.Count));
        Assert.False(await queue.AnswerAsync(Bob.Id, trial.Id, -1000));
    }

    [Fact]
    public async Task A_point_that_kills_every_worker_fails_and_those_beside_it_do_not()
    {
        await served.StartAsync(Usual with { LeaseTime = TimeSpan.FromMilliseconds(200) });
        string id = await SubmitAsync(Smooth("de", 4));
        ITrialQueueGrain queue = served.Grains.Trials(id);
        string? fatal = null;
        int deaths = 0;
        for (int n = 0; (await StatusAsync(id)).Result.Status == StudyStatus.Running; n++)
        {
            Assert.InRange(deaths, 0, Leases.MostDeaths);
            var worker = new WorkerIdentity($"{n}", "doomed");
            Trial[] trials = (await queue.LeaseAsync(worker, 4, TimeSpan.FromMilliseconds(100))).Trials;
            fatal ??= trials.FirstOrDefault()?.Id;
            bool dies = trials.Any(trial => trial.Id == fatal);
            deaths += dies ? 1 : 0;
            await Task.WhenAll(trials.Where(_ => !dies).Select(trial => queue.AnswerAsync(worker.Id, trial.Id, 1)));
        }

        StudyResult result = (await StatusAsync(id)).Result;
        Assert.Equal((Leases.MostDeaths, 4, 1), (deaths, result.Evaluations, result.FailedEvaluations));
    }

    [Fact]
    public void A_worker_that_comes_back_with_its_trial_has_not_died_of_it()
    {
        var leases = new Leases(null, workersSurvive: true);
        var trial = Guid.NewGuid();
        for (int n = 0; n < Leases.MostDeaths; n++)
        {
            leases.Attend(new WorkerIdentity($"{n}", "cut off"), default);
            Assert.True(leases.TryGrant($"{n}", trial));
            for (long since = leases.Now; !leases.HasRunOut(since);)
            {
                leases.Tick(_ => false);
            }
        }

        Assert.True(leases.IsFatal(trial));
        leases.Attend(new WorkerIdentity("0", "cut off"), default);
        leases.Renew("0", [trial]);
        leases.Dismiss("0");
        Assert.False(leases.IsFatal(trial));
    }

    [Fact]
    public async Task An_answer_that_cannot_be_stored_is_refused_with_the_cause_and_counts_once_there_is_room()
    {
        bool isFull = true;
        var storage = new FaultyStorage(write => isFull && write.Record is ['j', ..] ? Fault.Before : Fault.None);
        await served.StartAsync(Usual, storage.AddTo);
        Study study = Smooth("de", 12);
        string id = await SubmitAsync(study);
        ITrialQueueGrain queue = served.Grains.Trials(id);
        Trial trial = await LeaseAsync(queue, Ann);

        Exception? error = await Record.ExceptionAsync(() => queue.AnswerAsync(Ann.Id, trial.Id, Steps(trial.Point)));

        Assert.Contains("the write of journal/0", error?.Message);
        Assert.Equal(0, (await StatusAsync(id)).Result.Evaluations);
        isFull = false;
        Assert.True(await queue.AnswerAsync(Ann.Id, trial.Id, Steps(trial.Point)));
        await AssertAsInProcessAsync(study, await WorkAsync(id));
        Assert.Equal(11, asked.Count);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(Journal.PageEntries)]
    public async Task A_queue_whose_records_another_silo_has_removed_stores_none_again(int answers)
    {
        await served.StartAsync(Usual with { CheckpointInterval = TimeSpan.FromHours(1) });
        ITrialQueueGrain queue = served.Grains.Trials(await SubmitAsync(Smooth("de", 1000)));
        for (int i = 0; i < answers; i++)
        {
            await queue.AnswerAsync(Ann.Id, (await LeaseAsync(queue, Ann)).Id, i);
        }

        Trial late = await LeaseAsync(queue, Ann);
        served.KeepOnlyStudyRecords();
        for (int tries = 0; tries < 3; tries++)
        {
            await Assert.ThrowsAsync<OrleansException>(() => queue.AnswerAsync(Ann.Id, late.Id, 1));
            await Assert.ThrowsAsync<OrleansException>(() => queue.LeaveAsync(Ann.Id));
        }

        Assert.StartsWith("study ", Assert.Single(served.Records()));
    }

    [Fact]
    public async Task A_long_call_keeps_its_lease_and_one_who_leaves_gives_it_back()
    {
        await served.StartAsync(Brisk);
        string id = await SubmitAsync(Smooth("alopex", 12));
        ITrialQueueGrain queue = served.Grains.Trials(id);
        TrialSession session = await served.Client.JoinAsync(id, Token);
        Trial trial = (await session.AskAsync(Token))!;

        Assert.Empty((await queue.LeaseAsync(Bob, 1, 2 * Brisk.LeaseTime)).Trials);
        await session.DisposeAsync();

        Assert.Equal(trial.Id, Assert.Single((await queue.LeaseAsync(Bob, 1, TimeSpan.Zero)).Trials).Id);
    }

    [Fact]
    public async Task After_a_crash_no_answer_is_asked_for_again_and_a_live_worker_keeps_its_trial()
    {
        await served.StartAsync(Usual with { CheckpointInterval = TimeSpan.FromHours(1) });
        Study study = Smooth("de", 1000, islands: 2);
        string id = await SubmitAsync(study);
        for (int i = 0; i < 437; i++)
        {
            Trial next = await LeaseAsync(served.Grains.Trials(id), Ann);
            await served.Grains.Trials(id).AnswerAsync(Ann.Id, next.Id, await Delayed(Steps, asked)(next.Point, Token));
        }

        Trial held = await LeaseAsync(served.Grains.Trials(id), Ann);
        await served.StartAsync(Usual);
        ITrialQueueGrain queue = served.Grains.Trials(id);
        await UntilAsync(id, state => state.Result.Evaluations == 437);

        Assert.Empty((await queue.LeaseAsync(Bob, 1000, TimeSpan.FromMilliseconds(100))).Trials);
        await queue.HeartbeatAsync(Ann, [held.Id]);
        Trial[] others = (await queue.LeaseAsync(Bob, 1000, TimeSpan.FromMinutes(1))).Trials;
        Assert.NotEmpty(others);
        Assert.DoesNotContain(others, other => other.Id == held.Id);
        await queue.LeaveAsync(Bob.Id);
        Assert.True(await queue.AnswerAsync(Ann.Id, held.Id, await Delayed(Steps, asked)(held.Point, Token)));

        await AssertAsInProcessAsync(study, await WorkAsync(id));
        Assert.Equal((1000, 1000), (asked.Count, asked.Distinct().Count()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Faults_in_the_journals_writes_repeat_no_call_and_leave_nothing(int seed)
    {
        var random = new Random(seed);
        List<(Write Write, Fault Fault)> writes = [];
        var storage = new FaultyStorage(write =>
        {
            if (write.Record.Split('/')[0] is not ("journal" or "roster"))
            {
                return Fault.None;
            }

            bool strikes = write.Clears ? !writes.Any(each => each.Write == write) : random.Next(5) == 0;
            writes.Add((write, !strikes ? Fault.None : random.Next(2) == 0 ? Fault.Before : Fault.After));
            return writes[^1].Fault;
        });
        await served.StartAsync(Usual, storage.AddTo);
        Study study = Smooth("de", 300, islands: 2);
        string id = await SubmitAsync(study);

        await AssertAsInProcessAsync(study, await WorkAsync(id, parallelism: 8));
        await served.Client.DeleteAsync(id, Token);

        Assert.Equal(300, asked.Count);
        Assert.Empty(served.Records());
        var pages = writes.Where(each => each.Write is { Clears: false, Record: ['j', ..] }).ToList();
        Assert.Equal(3, pages.DistinctBy(each => each.Fault).Count());

        // Only the last page is ever written, so a late answer costs what an early one does.
        string[] names = [.. pages.Select(each => each.Write.Record)];
        Assert.Equal(names.Order(StringComparer.Ordinal), names);
        Assert.Equal((300 / Journal.PageEntries) + 1, names.Distinct().Count());
    }

    [Fact]
    public async Task Status_and_a_pause_show_the_unfinished_batch_and_calls_in_flight_are_not_wasted()
    {
        await served.StartAsync(Usual);
        Study study = Smooth("de", 200);
        string id = await SubmitAsync(study);
        await using TrialSession session = await served.Client.JoinAsync(id, Token);
        IReadOnlyList<Trial> trials = await session.AskAsync(4, Token);
        static Answer Sum(Point point) => point["n"] + point["m"];
        await session.TellAsync(trials[2], Sum(trials[2].Point), Token);

        StudyResult running = (await UntilAsync(id, state => state.Result.Evaluations == 1)).Result;
        StudyResult paused = (await served.Client.PauseAsync(id, Token)).Result;

        Assert.Equal((1, StudyStatus.Paused), (paused.Evaluations, paused.Status));
        Assert.All([running, paused], result => Assert.Equal(Sum(trials[2].Point).Value, result.Best!.Value));
        Assert.Empty((await served.Grains.Trials(id).LeaseAsync(Bob, 1, TimeSpan.FromMilliseconds(200))).Trials);
        await Task.WhenAll(trials.Select(trial => session.TellAsync(trial, Sum(trial.Point), Token)));
        await served.Client.ResumeAsync(id, Token);
        StudyResult result = await served.Client.WorkAsync(id, Delayed(Sum, asked), 4, Token);
        Assert.Equal(Essence(await Optimizer.RunAsync(study, Sum, 1, null, Token)), Essence(result));
        Assert.Equal((196, 0), (asked.Count, result.LostTrials));
    }

    [Fact]
    public async Task Status_counts_a_point_that_several_islands_wait_for_once()
    {
        await served.StartAsync(Usual);
        string id = await SubmitAsync(Stepped("random", 1000, islands: 4) with
        {
            Variables = [Variable.Whole("n", 0, 1), Variable.Whole("m", 0, 1)],
        });
        await using TrialSession session = await served.Client.JoinAsync(id, Token);
        for (int i = 0; i < 3; i++)
        {
            await session.TellAsync((await session.AskAsync(Token))!, i, Token);
        }

        await UntilAsync(id, state => state.Result.Evaluations >= 3);
        await Task.Delay(TimeSpan.FromSeconds(1.5), Token);

        Assert.Equal(3, (await StatusAsync(id)).Result.Evaluations);
        Assert.Equal(3, (await served.Client.CancelAsync(id, Token)).Result.Evaluations);
    }

    [Theory]
    [InlineData("cancel")]
    [InlineData("delete")]
    [InlineData("time")]
    public async Task An_end_stops_the_calls_in_flight_and_keeps_the_answers_that_came(string end)
    {
        await served.StartAsync(Usual);
        await WorkAsync(await SubmitAsync(Smooth("de", 5)));
        string id = await SubmitAsync(
            Smooth("de", 1) with { Stop = new() { Time = TimeSpan.FromSeconds(end == "time" ? 4 : 4000) } });
        int calls = 0;
        Task<StudyResult> work = served.Client.WorkAsync(id, HangAfterThreeAsync, 2, Token);
        await UntilAsync(id, state => state.Result.Evaluations == 3);

        if (end == "delete")
        {
            await served.Client.DeleteAsync(id, Token);
            Assert.True(await Record.ExceptionAsync(() => work) is null or StudyNotFoundException);
            Assert.DoesNotContain(served.Records(), record => record.EndsWith(id, StringComparison.Ordinal));
            return;
        }

        await (end == "cancel" ? served.Client.CancelAsync(id, Token) : Task.CompletedTask);
        StudyResult result = await work;
        Assert.Equal(end == "cancel" ? StopReason.Cancelled : StopReason.Time, result.StopReason);
        Assert.Equal((3, 0, -3), (result.Evaluations, result.FailedEvaluations, result.Best!.Value));

        async Task<Answer> HangAfterThreeAsync(Point point, CancellationToken stop)
        {
            int call = Interlocked.Increment(ref calls);
            await Task.Delay(call <= 3 ? 0 : Timeout.Infinite, stop);
            return -call;
        }
    }

    [Fact]
    public async Task Studies_that_wait_for_workers_hold_up_no_other_and_a_formula_takes_no_workers()
    {
        await served.StartAsync(Usual with { Threads = 1, MaxRunning = 1 });
        string[] waiting = await Task.WhenAll(
            Enumerable.Range(0, 3).Select(seed => SubmitAsync(Smooth("de", 50) with { Seed = seed })));
        Study formula = Rosenbrock("pso", 2000);
        string id = await SubmitAsync(formula);

        AssertSameAsInProcess(formula, await served.Client.WaitForResultAsync(id, Token));
        Assert.Equal(StudyStatus.Completed, (await WorkAsync(waiting[^1])).Status);
        Assert.Empty((await StatusAsync(waiting[0])).Workers!);
        Assert.Null((await StatusAsync(id)).Workers);
        await Assert.ThrowsAsync<StudyException>(() => WorkAsync(id));
        await Assert.ThrowsAsync<StudyNotFoundException>(() => WorkAsync("missing"));
    }

    [Fact]
    public async Task An_answer_to_a_deleted_study_or_to_a_trial_that_was_never_offered_is_not_accepted()
    {
        await served.StartAsync(Usual);
        Study study = Smooth("de", 30);
        string id = await SubmitAsync(study);
        Trial old = await LeaseAsync(served.Grains.Trials(id), Ann);
        await served.Client.DeleteAsync(id, Token);
        Assert.Equal(id, await SubmitAsync(study));
        var real = TrialId.Parse((await LeaseAsync(served.Grains.Trials(id), Ann)).Id);
        await served.Grains.Trials(id).LeaveAsync(Ann.Id);

        foreach (string trial in new[] { old.Id, $"{real with { Round = 0 }}", $"{real with { Key = Guid.Empty }}" })
        {
            Assert.False(await served.Client.Workers.AnswerAsync(id, Ann.Id, trial, -1000, Token));
        }

        await Assert.ThrowsAsync<ArgumentException>(() => served.Client.Workers.AnswerAsync(id, Ann.Id, "7", 1, Token));
        await AssertAsInProcessAsync(study, await WorkAsync(id));
    }

    [Fact]
    public async Task An_answer_whose_write_only_seemed_to_fail_takes_no_second_place_in_the_budget()
    {
        var storage = new FaultyStorage(write => write.Record is ['j', ..] ? Fault.After : Fault.None);
        await served.StartAsync(Usual with { LeaseTime = TimeSpan.FromHours(1) }, storage.AddTo);
        ITrialQueueGrain queue = served.Grains.Trials(await SubmitAsync(Smooth("de", 2)));
        Trial first = await LeaseAsync(queue, Ann);

        await Assert.ThrowsAsync<OrleansException>(() => queue.AnswerAsync(Ann.Id, first.Id, Steps(first.Point)));

        Assert.NotEqual(first.Id, (await LeaseAsync(queue, Ann)).Id);
    }

    [Fact]
    public async Task A_worker_beside_a_store_that_fails_hears_the_cause_first_and_nothing_of_a_cluster()
    {
        var storage = new FaultyStorage(write => write.Record is ['j', ..] ? Fault.Before : Fault.None);
        await served.StartAsync(Usual, storage.AddTo);
        string id = await SubmitAsync(Smooth("de", 30));
        var hasty = new StudyOperations(served.Grains, TimeSpan.Zero, TimeProvider.System);

        var fault = await Assert.ThrowsAsync<ClusterException>(() => hasty.WorkAsync(id, Delayed(Steps, []), 1, Token));

        Assert.StartsWith("A test's fault", fault.Message);
        Assert.DoesNotContain("cluster", fault.Message);
    }

    public ValueTask DisposeAsync() => served.DisposeAsync();

    private static async Task AssertAsInProcessAsync(Study study, StudyResult result) =>
        Assert.Equal(Essence(await Optimizer.RunAsync(study, Delayed(Steps, []), 4, null, Token)), Essence(result));

    private static async Task<Trial> LeaseAsync(ITrialQueueGrain queue, WorkerIdentity worker)
    {
        for (int tries = 0; tries < 600; tries++)
        {
            if ((await queue.LeaseAsync(worker, 1, TimeSpan.FromMilliseconds(200))).Trials is [var trial])
            {
                return trial;
            }
        }

        throw new TimeoutException("No trial was offered.");
    }

    private async Task<string> SubmitAsync(Study study) => (await served.Client.SubmitAsync(study, null, Token)).Id;

    private Task<StudyState> StatusAsync(string id) => served.Client.GetStatusAsync(id, Token);

    private Task<StudyResult> WorkAsync(string id, int parallelism = 2) =>
        served.Client.WorkAsync(id, Delayed(Steps, asked), parallelism, Token);

    private Task<StudyState> UntilAsync(string id, Func<StudyState, bool> holds) =>
        served.Client.WatchAsync(id, Token).FirstAsync(holds, Token).AsTask().WaitAsync(TimeSpan.FromMinutes(2), Token);
}
