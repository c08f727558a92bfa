using System.Collections.Concurrent;
using ChaosOpt.Algorithms;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Tests.Trials;

public sealed class WorkerRuleTests
{
    public static TheoryData<string> Algorithms => [.. AlgorithmCatalogue.All.Select(each => each.Name)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Algorithms))]
    public async Task One_two_and_eight_workers_make_the_same_calls_and_each_counts_once(string algorithm)
    {
        foreach (Study study in new[] { Stepped(algorithm, 150), Smooth(algorithm, 400, islands: 3) })
        {
            (StudyResult expected, string[] calls) = await RunAsync(study, Steps, 1);
            Assert.Equal(study.Stop.Evaluations, expected.Evaluations);
            Assert.Equal(expected.Evaluations, calls.Length);
            Assert.Distinct(calls);
            Assert.Equal(calls.Count(call => call.StartsWith("n = 1", StringComparison.Ordinal)
                && !call.Split(',')[0].Contains('E', StringComparison.Ordinal)), expected.FailedEvaluations);
            Assert.Equal(Steps(expected.Best!.Variables).Value, expected.Best.Value);
            Assert.Equal(expected.Best.Value, expected.History[^1].Value);
            foreach (int workers in new[] { 2, 8 })
            {
                (StudyResult result, string[] others) = await RunAsync(study, Steps, workers);
                Assert.Equal(Essence(expected), Essence(result));
                Assert.Equal(calls, others);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public async Task A_small_space_is_tried_once_in_full_and_then_the_study_ends(string algorithm)
    {
        Study nine = Stepped(algorithm, 100, islands: 1) with
        {
            Objective = new ExternalObjective(),
            Variables = [Variable.Choice("a", "x", "y", "z"), Variable.Choice("b", 0.5, 1, 4)],
        };
        (Study Study, int Size)[] cases = [(nine, 9), (Stepped(algorithm, 1000, islands: 4), 192)];
        foreach ((Study study, int size) in cases)
        {
            (StudyResult result, string[] calls) = await RunAsync(study, point => point.ToString().Length, 4);

            Assert.Equal((StudyStatus.Completed, StopReason.Exhausted), (result.Status, result.StopReason));
            Assert.Equal((size, size, size), (result.Evaluations, calls.Length, calls.Distinct().Count()));
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public async Task An_objective_that_always_fails_stops_the_study_quickly_with_its_text(string algorithm)
    {
        (StudyResult result, string[] calls) =
            await RunAsync(Smooth(algorithm, 100, islands: 2), _ => throw new IOException("No licence."), 8);

        Assert.Equal((StudyStatus.Failed, StopReason.NoValidEvaluation), (result.Status, result.StopReason));
        Assert.InRange(calls.Length, 20, 21);
        Assert.Equal(calls.Length, result.FailedEvaluations);
        Assert.Contains("IOException: No licence.", result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_noisy_objective_is_asked_again_and_pays_each_time()
    {
        Study study = Stepped("de", 500) with { Objective = new ExternalObjective { Noisy = true } };

        (StudyResult result, string[] calls) = await RunAsync(study, Steps, 8);

        Assert.Equal((500, 500, StopReason.Evaluations), (result.Evaluations, calls.Length, result.StopReason));
    }

    [Fact]
    public async Task A_range_of_three_numbers_cannot_keep_a_search_spinning()
    {
        Study study = Smooth("pso", 100) with
        {
            Variables = [Variable.Real("x", 1, Math.BitIncrement(Math.BitIncrement(1)))],
        };

        (StudyResult result, string[] calls) = await RunAsync(study, point => point["x"], 1);

        Assert.Equal((StopReason.Exhausted, 3, 3), (result.StopReason, result.Evaluations, calls.Length));
    }

    [Fact]
    public async Task The_default_budget_is_a_hundred_for_each_variable()
    {
        (StudyResult result, string[] calls) = await RunAsync(Smooth("de", 1) with { Stop = new() }, Steps, 1);

        Assert.Equal((200, 200), (result.Budget, calls.Length));
    }

    [Fact]
    public async Task An_answers_constraints_stand_beside_the_formulas()
    {
        Study study = Smooth("de", 3000) with
        {
            Objective = new ExternalObjective { Goal = Goal.Maximize, Constraints = ["n <= 3"] },
        };

        Solution best = (await RunAsync(study, p => new Answer(p["n"] + p["m"], -1, p["m"] - 2), 1)).Result.Best!;

        Assert.True(best.Feasible);
        Assert.InRange(best.Value, 4.99, 5);
        Assert.Equal(
            [
                new("n <= 3", 3 - best.Variables["n"]),
                new("constraints[1] <= 0", 1),
                new ConstraintMargin("constraints[2] <= 0", 2 - best.Variables["m"]),
            ],
            best.Constraints);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public async Task An_answer_with_another_number_of_constraints_is_a_failure(int islands)
    {
        // The start is evaluated first and has two. Those with one would be better, and some islands meet one first.
        Study study = Smooth("pso", 600, islands) with
        {
            Variables = [Variable.Real("n", 0, 7) with { Start = [6] }, Variable.Real("m", 0, 7)],
        };
        static Answer Fickle(Point point) => point["n"] < 4 ? new(point["n"], -1) : new(point["n"], -1, -1);

        StudyResult result = (await RunAsync(study, Fickle, 1)).Result;

        Assert.InRange(result.Best!.Value, 4, 5);
        Assert.All(result.History, point => Assert.True(point.Value >= 4));
        Assert.Contains("changed from 2 to 1", result.Message, StringComparison.Ordinal);
        Assert.Equal(Essence(result), Essence((await RunAsync(study, Fickle, 8)).Result));
    }

    [Fact]
    public async Task A_target_stops_within_a_round_whatever_the_workers()
    {
        Study study = Smooth("alopex", 1, islands: 4) with { Stop = new() { Evaluations = 100_000, Target = 5 } };

        (StudyResult result, string[] calls) = await RunAsync(study, point => point["n"] + point["m"], 8);

        Assert.Equal((StopReason.Target, calls.Length), (result.StopReason, result.Evaluations));
        Assert.InRange(result.Evaluations, 1, 200);
        Assert.Equal(calls, (await RunAsync(study, point => point["n"] + point["m"], 1)).Calls);
    }

    [Fact]
    public async Task Ask_and_tell_in_any_order_gives_the_delegates_result()
    {
        Study study = Stepped("pso", 120);
        await using TrialSession session = Optimizer.Start(study, cancellationToken: Token);
        while (await session.AskAsync(50, Token) is [_, ..] trials)
        {
            foreach (Trial trial in trials.Reverse())
            {
                await session.TellAsync(trial, Steps(trial.Point), Token);
                await session.TellAsync(trial, -1000, Token);
            }
        }

        Assert.Null(await session.AskAsync(Token));
        Assert.Equal(Essence(await Optimizer.RunAsync(study, Steps, 3, null, Token)), Essence(await session.Result));
    }

    [Fact]
    public async Task All_islands_offer_their_whole_generations_at_once()
    {
        Study study = Smooth("random", 1000, islands: 3);
        await using TrialSession session = Optimizer.Start(study, cancellationToken: Token);

        // One valid answer on each island lifts the limit that guards against a broken objective.
        List<Trial> open = [];
        while (open.Count < 3 * 17)
        {
            open.AddRange(await session.AskAsync(1000, Token));
        }

        await Task.WhenAll(open.Chunk(17).Select(island => session.TellAsync(island[^1], 1, Token)));
        while (open.Count < 3 * 64)
        {
            open.AddRange(await session.AskAsync(1000, Token));
        }

        Assert.Equal(3 * 64, open.DistinctBy(trial => trial.Id).Count());
    }

    [Fact]
    public async Task A_cancelled_study_keeps_the_answers_of_its_unfinished_batch()
    {
        TrialSession session = Optimizer.Start(Smooth("de", 1000), cancellationToken: Token);
        IReadOnlyList<Trial> trials = await session.AskAsync(5, Token);
        await session.TellAsync(trials[1], 8, Token);
        await session.TellAsync(trials[4], 3, Token);

        await session.DisposeAsync();

        StudyResult result = await session.Result;
        Assert.Equal((StudyStatus.Cancelled, 2, 3), (result.Status, result.Evaluations, result.Best!.Value));
        Assert.Equal(trials[4].Point.ToString(), result.Best.Variables.ToString());
    }

    [Fact]
    public async Task A_time_rule_ends_the_calls_under_way_and_they_are_no_failures()
    {
        Study study = Smooth("de", 1) with { Stop = new() { Time = TimeSpan.FromMilliseconds(200) } };

        StudyResult result = await Optimizer.RunAsync(
            study,
            async (_, stop) =>
            {
                await Task.Delay(Timeout.Infinite, stop);
                return 0;
            },
            parallelism: 4,
            cancellationToken: Token);

        Assert.Equal((StopReason.Time, 0), (result.StopReason, result.Evaluations));
        Assert.Equal("No worker answered before the time was up.", result.Message);
    }

    [Fact]
    public void A_study_and_a_way_to_run_it_that_do_not_fit_are_refused()
    {
        Study study = Smooth("de", 10), formula = study with { Objective = new FormulaObjective("n") };

        Assert.Equal("objective", Assert.Throws<StudyException>(() => Optimizer.Run(study, null, Token)).Key);
        Assert.Equal("objective", Assert.Throws<StudyException>(() => Optimizer.Start(formula, null, Token)).Key);
    }

    [Fact]
    public void An_answer_that_cannot_be_used_is_a_failure_of_bounded_size()
    {
        Answer[] flawed = [double.NaN, double.NegativeInfinity, new(1, double.NaN), new(1, new double[10_001])];

        Assert.All(flawed, answer => Assert.NotNull(answer.Failure));
        Assert.Null(new Answer(1, double.PositiveInfinity).Failure);
        Assert.Matches("^first.{3980,3990}last$", Answer.Failed($"first{new string('-', 100_000)}last").Failure);
    }

    private static async Task<(StudyResult Result, string[] Calls)> RunAsync(
        Study study, Func<Point, Answer> objective, int workers)
    {
        ConcurrentQueue<string> asked = [];
        StudyResult result = await Optimizer.RunAsync(study, Delayed(objective, asked), workers, null, Token);
        return (result, [.. asked.Order(StringComparer.Ordinal)]);
    }
}
