using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using ChaosOpt.Algorithms;
using ChaosOpt.Rounds;
using ChaosOpt.Space;
using ChaosOpt.Trials;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Tests.Trials;

public sealed class ConcurrencyTests
{
    public static TheoryData<string> Algorithms => [.. AlgorithmCatalogue.All.Select(each => each.Name)];

    /// <summary>Those that keep a window full at all times. An update of CMA-ES needs its whole generation.</summary>
    public static TheoryData<string> Proposers =>
        [.. AlgorithmCatalogue.All.Where(each => each.FillsWindow && each.Name != "cma-es").Select(each => each.Name)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Proposers))]
    public async Task In_proposal_order_the_workers_change_nothing_and_each_call_counts_once(string algorithm)
    {
        foreach (Study study in new[] { Smooth(algorithm, 90), Stepped(algorithm, 120, islands: 2) })
        {
            ConcurrentQueue<string> one = [], many = [];

            StudyResult alone = await Optimizer.RunAsync(With(study, 6), Delayed(Steps, one), 1, null, Token);
            StudyResult crowd = await Optimizer.RunAsync(With(study, 6), Delayed(Steps, many), 9, null, Token);

            Assert.Equal(Essence(alone), Essence(crowd));
            Assert.Equal(one.Order(), many.Order());
            Assert.Equal((study.Stop.Evaluations, alone.Evaluations), (one.Count, one.Distinct().Count()));
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public async Task No_more_trials_are_out_than_the_study_states(string algorithm)
    {
        (int now, int most) = (0, 0);
        var gate = new Lock();

        await Optimizer.RunAsync(With(Smooth(algorithm, 60), 3), CallAsync, 16, null, Token);

        Assert.InRange(most, 1, 3);

        async Task<Answer> CallAsync(Point point, CancellationToken stop)
        {
            lock (gate)
            {
                most = Math.Max(most, ++now);
            }

            await Task.Delay(2, stop);
            lock (gate)
            {
                now--;
            }

            return Steps(point);
        }
    }

    /// <summary>It takes a trial before it answers one, so any barrier would stop it for good.</summary>
    [Theory]
    [MemberData(nameof(Proposers))]
    public async Task The_window_is_refilled_after_each_answer_through_all_rounds(string algorithm)
    {
        await using TrialSession session = Optimizer.Start(With(Smooth(algorithm, 100), 8), null, Token);
        Queue<Trial> held = [];
        for (int taken = 0; taken < 100; taken++)
        {
            if (held.Count == 8 && held.Dequeue() is var oldest)
            {
                await session.TellAsync(oldest, Bowl(oldest.Point), Token);
            }

            held.Enqueue((await session.AskAsync(Token).WaitAsync(TimeSpan.FromMinutes(1), Token))!);
            Assert.Equal(taken + 1, held.Last().Number);
        }

        await Task.WhenAll(held.Select(trial => session.TellAsync(trial, Bowl(trial.Point), Token)));
        Assert.Equal(100, (await session.Result).Evaluations);
    }

    [Theory]
    [MemberData(nameof(Proposers))]
    public async Task In_arrival_order_a_slow_call_holds_up_no_other(string algorithm)
    {
        await using TrialSession session =
            Optimizer.Start(With(Smooth(algorithm, 60), 2, AnswerOrder.Arrival), null, Token);
        Trial slow = (await session.AskAsync(Token))!;
        for (int others = 0; others < 59; others++)
        {
            Trial trial = (await session.AskAsync(Token).WaitAsync(TimeSpan.FromMinutes(1), Token))!;
            await session.TellAsync(trial, Bowl(trial.Point), Token);
        }

        await session.TellAsync(slow, -1, Token);

        StudyResult result = await session.Result;
        Assert.Equal((60, -1), (result.Evaluations, result.Best!.Value));
    }

    [Theory]
    [MemberData(nameof(Proposers))]
    public async Task The_trials_that_are_out_when_the_target_is_met_still_count(string algorithm)
    {
        Study study = With(Smooth(algorithm, 2000), 5);
        ConcurrentQueue<string> asked = [];

        StudyResult result = await Optimizer.RunAsync(
            study with { Stop = study.Stop with { Target = 0.5 } }, Delayed(Bowl, asked), 5, null, Token);

        long met = result.History.First(point => point.Value <= 0.5).Evaluations;
        Assert.Equal(StopReason.Target, result.StopReason);
        Assert.Equal([met + 4, met + 4], [result.Evaluations, asked.Count]);
    }

    /// <summary>Among 192 points, many of the proposals are repeats.</summary>
    [Theory]
    [InlineData(AnswerOrder.Proposal)]
    [InlineData(AnswerOrder.Arrival)]
    public async Task No_two_calls_share_a_number_and_repeats_hold_up_none(AnswerOrder order)
    {
        await using TrialSession session =
            Optimizer.Start(With(Stepped("random", 150, islands: 1), 4, order), null, Token);
        Trial? slow = order == AnswerOrder.Arrival ? await session.AskAsync(Token) : null;
        List<long> numbers = slow is null ? [] : [slow.Number];
        while (numbers.Count < 150)
        {
            Trial trial = (await session.AskAsync(Token).WaitAsync(TimeSpan.FromMinutes(1), Token))!;
            numbers.Add(trial.Number);
            await session.TellAsync(trial, 1, Token);
        }

        Assert.Distinct(numbers);
        Assert.True(slow is not null || numbers.Max() == 150);
    }

    [Theory]
    [InlineData("de")]
    [InlineData("pso")]
    [InlineData("cma-es")]
    public async Task A_population_converges_with_trials_out(string algorithm)
    {
        StudyResult result = await Optimizer.RunAsync(
            With(Smooth(algorithm, 2000), 8), (point, _) => Task.FromResult(Bowl(point)), 1, null, Token);

        Assert.InRange(result.Best!.Value, 0, 1e-5);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("gp")]
    [InlineData("trust-region")]
    [InlineData("de")]
    [InlineData("pso")]
    public async Task A_search_learns_from_the_trials_that_a_stop_rule_collects_also_after_a_restore(string algorithm)
    {
        var plan = StudyPlan.Create(With(Smooth(algorithm, 100), 4));
        var order = new IslandOrder { Round = 1, Quota = 3, Limit = 100, StudyBest = Fitness.Failed };
        var island = new Island(plan, 0, null, new InstantAnswers());
        await island.RunAsync(order, Token);
        byte[] before = island.Save();
        var restored = new Island(plan, 0, before, new InstantAnswers());

        order = order with { Round = 2, Drains = true, ConstraintRows = 0 };
        Assert.Equal(3, (await island.RunAsync(order, Token)).Evaluations);
        await restored.RunAsync(order, Token);

        Assert.NotEqual(SearchIn(before), SearchIn(island.Save()));
        Assert.Equal(island.Save(), restored.Save());

        static string SearchIn(byte[] saved) => JsonNode.Parse(saved)!["Search"]!.ToJsonString();
    }

    [Fact]
    public async Task Without_models_auto_still_fills_the_window_and_finishes_by_gradients()
    {
        Study study = With(Smooth("auto", 400), 4);
        Dictionary<string, object> options = new() { ["models"] = false };
        study = study with { Search = study.Search with { Options = options } };
        await using TrialSession session = Optimizer.Start(study, null, Token);
        Queue<Trial> held = [];
        for (int taken = 0; taken < 100; taken++)
        {
            if (held.Count == 4 && held.Dequeue() is var oldest)
            {
                await session.TellAsync(oldest, Bowl(oldest.Point), Token);
            }

            held.Enqueue((await session.AskAsync(Token).WaitAsync(TimeSpan.FromMinutes(1), Token))!);
        }

        ConcurrentQueue<string> one = [], many = [];
        StudyResult alone = await Optimizer.RunAsync(study, Delayed(Bowl, one), 1, null, Token);
        Assert.Equal(Essence(alone), Essence(await Optimizer.RunAsync(study, Delayed(Bowl, many), 6, null, Token)));
        Assert.Equal((400, 400), (one.Count, many.Distinct().Count()));
        Assert.InRange(alone.Best!.Value, 0, 1e-12);
    }

    [Theory]
    [InlineData("evaluations = 150", 1)]
    [InlineData("evaluations = 800", 10)]
    [InlineData("evaluations = 10000", 32)]
    [InlineData("evaluations = 100000, patience = 50", 1)]
    [InlineData("time = '1h'", 1)]
    public void The_default_window_grows_with_the_calls_that_the_study_is_sure_to_make(string stop, int window)
    {
        Study study = StudyFile.Parse(
            $"objective.external = true\nvariables.x = [0, 1]\nsearch.islands = 1\nstop = {{ {stop} }}");

        Assert.Equal(window, StudyPlan.Create(study).Width);
    }

    [Fact]
    public async Task A_program_that_always_fails_is_stopped_early_however_wide_the_window()
    {
        ConcurrentQueue<string> asked = [];
        Study study = With(Smooth("de", 1000), 500);

        StudyResult result = await Optimizer.RunAsync(study, Delayed(_ => double.NaN, asked), 8, null, Token);

        long allowed = StudyPlan.Create(study).Rules.FailureAllowance;
        Assert.Equal(StopReason.NoValidEvaluation, result.StopReason);
        Assert.Equal([allowed, allowed], [result.Evaluations, asked.Count]);
    }

    [Fact]
    public void The_keys_are_read_written_only_where_set_and_checked()
    {
        const string Text = "objective.external = true\nvariables.x = [0, 1]\n";
        Study study = StudyFile.Parse(Text + "search = { concurrency = 16, order = 'arrival' }");

        SearchSettings again = StudyFile.Parse(StudyFile.ToJson(study)).Search;

        Assert.Equal((16, AnswerOrder.Arrival), (again.Concurrency, again.Order));
        Assert.DoesNotMatch("concurrency|order", StudyFile.ToJson(StudyFile.Parse(Text)));
        Assert.All(["concurrency = 0", "concurrency = 2, islands = 3"], search => Assert.Equal(
            "search.concurrency",
            Assert.Throws<StudyException>(
                () => StudyPlan.Create(StudyFile.Parse($"{Text}search = {{ {search} }}"))).Key));
    }

    private static Answer Bowl(Point point) => Math.Pow(point["n"] - 5.2, 2) + Math.Pow(point["m"] - 1.7, 2);

    private sealed class InstantAnswers : IAnswerSource
    {
        public Task<TrialReply> AskAsync(TrialRequest request, CancellationToken cancellation) => Task.FromResult(
            new TrialReply([.. request.Questions.Select(each => new Outcome(each.Key, each.Point["n"], false))]));
    }
}
