using ChaosOpt.Algorithms.Models.Bayes;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Tests.Algorithms;

public sealed class CustomSearchTests
{
    private static readonly Study Hill = StudyFile.Parse("""
        seed = 3
        objective = { formula = "5 - x^2 - y^2", goal = "maximize", constraints = ["x >= 1"] }
        variables = { x = [-5, 5], y = [-5, 5] }
        stop.evaluations = 200
        """);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task The_Bayesian_optimizer_as_a_users_algorithm_gives_what_gp_gives(int concurrency)
    {
        Study study = With(Smooth("gp", 20), concurrency);
        Study own = Own(study, context => new BayesianOptimizer(context.Search, new(), Effort.Thorough));

        StudyResult expected = await Optimizer.RunAsync(study, Steps, 1, null, Token);
        StudyResult result = await Optimizer.RunAsync(own, Steps, 3, null, Token);

        Assert.Equal("mine", result.Algorithm);
        Assert.Equal(Essence(expected), Essence(result with { Id = expected.Id, Algorithm = "gp" }));
    }

    [Fact]
    public void It_is_told_each_trial_with_the_value_to_minimize_and_the_constraints()
    {
        ScriptedProposer? made = null;
        Study study =
            Own(With(Hill, 4), context => made = new(context) { Instead = (n, _) => n == 2 ? [-9, 9] : null });

        StudyResult result = Optimizer.Run(study, null, Token);

        Assert.Equal((StopReason.Evaluations, 200), (result.StopReason, result.Evaluations));
        Assert.Equal(made!.Proposed, made.Told.Select(each => each.Trial.Number));
        Assert.All(made.Told, each => Assert.Equal(each.Trial.Position, each.Result.Position));
        Observation corner = made.Told[1].Result;
        Assert.Equal([-5, 5, 45, 6, 6], [.. corner.Position, corner.Value, corner.Violation, .. corner.Constraints]);
        Assert.Equal(-made.Best!.Value, result.Best!.Value);
        Assert.InRange(result.Best.Value, 3, 4);
    }

    [Fact]
    public void The_context_describes_the_study()
    {
        Study study = StudyFile.Parse("""
            objective = { formula = "n + r", constraints = ["n <= 3", "r == 1"], tolerance = 0.5 }
            search.concurrency = 2
            stop.evaluations = 10
            [variables]
            n = { min = 1, max = 4, type = "integer", start = 2 }
            fixed = [1, 1]
            r = { min = 1, max = 3, start = 1 }
            alloy = { choices = ["tin", "zinc"], start = "zinc" }
            """);
        ProposerContext? context = null;

        Optimizer.Run(Own(study, given => new ScriptedProposer(context = given)), null, Token);

        Assert.Equal([0.5, 1, -0.5, 4.5, 3, 1.5], [.. context!.Lower, .. context.Upper]);
        Assert.Equal((3, 9, 2, false), (context.Dimension, context.Budget, context.Concurrency, context.IsNoisy));
        Assert.Equal([true, false, true], Enumerable.Range(0, 3).Select(context.IsDiscrete));
        Assert.Equal([false, false, true], Enumerable.Range(0, 3).Select(context.IsCategorical));
        Assert.Equal([false, true], Enumerable.Range(0, context.ConstraintCount).Select(context.IsEquality));
        Assert.Equal([0, 0.5], Enumerable.Range(0, context.ConstraintCount).Select(context.Tolerance));
        Assert.Equal(3, Assert.Single(context.Known).Value);
    }

    [Fact]
    public void It_is_told_the_tolerance_by_which_an_equality_of_small_terms_is_judged()
    {
        Study study = StudyFile.Parse("""
            objective = { formula = "a", constraints = ["a + b == 1e-6"] }
            variables = { a = [0, 1e-6], b = [0, 1e-6] }
            stop.evaluations = 1
            """);
        ProposerContext? context = null;

        Solution best = Optimizer.Run(Own(study, given => new ScriptedProposer(context = given)), null, Token).Best!;

        double gap = Math.Abs(best.Variables["a"] + best.Variables["b"] - 1e-6);
        Assert.Equal(gap - context!.Tolerance(0), best.Violation, 1e-20);
    }

    [Fact]
    public void Every_method_of_its_generator_follows_from_the_seed()
    {
        Assert.Equal(Draws(1), Draws(1));
        Assert.All(Draws(1).Zip(Draws(2)), pair => Assert.NotEqual(pair.First, pair.Second));

        static double[] Draws(long seed)
        {
            Random? random = null;
            Optimizer.Run(Own(Hill with { Seed = seed }, Make), null, Token);
            byte[] bytes = new byte[4];
            random!.NextBytes(bytes);
            return
            [
                random.Next(), random.Next(1 << 30), random.Next(int.MinValue, int.MaxValue), random.NextInt64(),
                random.NextDouble(), random.NextSingle(), BitConverter.ToInt32(bytes),
            ];

            IProposer Make(ProposerContext context)
            {
                random = context.Random;
                return new ScriptedProposer(context);
            }
        }
    }

    [Theory]
    [InlineData(new[] { 1.0 }, "proposed a position of length 1, where the dimension is 2 (trial 9).")]
    [InlineData(new[] { 1, double.NaN }, "proposed NaN at index 1, which is not a finite number (trial 9).")]
    [InlineData(new[] { double.PositiveInfinity, 1 }, "proposed Infinity at index 0")]
    [InlineData(null, "threw in Propose: System.InvalidOperationException: Singular.")]
    public async Task A_bad_proposal_ends_the_study_and_the_calls_that_were_paid_for_count(double[]? bad, string words)
    {
        int calls = 0;
        Study study = Own(With(Smooth("", 50), 4), context => new ScriptedProposer(context)
        {
            Instead = (n, _) => n < 9 ? [n / 2.0, 1] : bad ?? throw new InvalidOperationException("Singular."),
        });

        StudyResult result = await Optimizer.RunAsync(study, _ => -Interlocked.Increment(ref calls), 1, null, Token);

        Assert.Equal((StudyStatus.Failed, StopReason.Error), (result.Status, result.StopReason));
        Assert.Equal((8, 8, -8), (calls, result.Evaluations, result.Best!.Value));
        Assert.StartsWith($"The algorithm 'mine' {words}", result.Message);
    }

    [Fact]
    public void A_fault_at_the_start_or_in_Tell_ends_the_study_too()
    {
        (Func<ProposerContext, IProposer>, string, int)[] cases =
        [
            (_ => null!, "is null", 0),
            (_ => throw new OperationCanceledException(), "threw at its start", 0),
            (context => new ScriptedProposer(context) { Prefers = (_, best) => best!.IsFailed }, "threw in Tell", 1),
        ];
        foreach ((Func<ProposerContext, IProposer> proposer, string words, int evaluations) in cases)
        {
            StudyResult result = Optimizer.Run(Own(Hill, proposer), null, Token);
            Assert.Equal((StopReason.Error, evaluations), (result.StopReason, result.Evaluations));
            Assert.Contains(words, result.Message);
        }
    }

    [Theory]
    [InlineData(AnswerOrder.Proposal)]
    [InlineData(AnswerOrder.Arrival)]
    public async Task The_same_point_for_ever_spends_a_formulas_budget_and_costs_a_worker_one_call(AnswerOrder order)
    {
        static IProposer Stuck(ProposerContext context) => new ScriptedProposer(context) { Instead = (_, _) => [2, 2] };

        StudyResult computed = await Optimizer.RunAsync(Own(Hill, Stuck), null, Token);
        StudyResult called =
            await Optimizer.RunAsync(Own(With(Smooth("", 50), 4, order), Stuck), Steps, 2, null, Token);

        Assert.Equal((StopReason.Evaluations, 200), (computed.StopReason, computed.Evaluations));
        Assert.Equal((StopReason.Converged, 1), (called.StopReason, called.Evaluations));
    }

    [Fact]
    public void In_a_comparison_it_has_its_name_and_a_fault_fails_only_its_own_runs()
    {
        Study own = Own(Hill, context => new ScriptedProposer(context));
        Study broken = Own(Hill, context => new ScriptedProposer(context) { Instead = (n, _) => n > 5 ? [] : null });
        ExperimentAlgorithm[] algorithms = [new("mine", own.Search), new("bad", broken.Search), new("de")];

        ExperimentResult result =
            Optimizer.Compare(new() { Algorithms = algorithms, Problems = [new("hill", Hill)] }, null, Token);

        Assert.Equal(["mine", "de", "bad"], result.Standings.Select(each => each.Algorithm));
        Assert.Contains(result.Caveats, each => each.Contains("10 of 30 runs failed") && each.Contains("length 0"));
        Assert.All(result.Runs.Where(run => run.Algorithm == "mine"), run =>
            Assert.Equal(Optimizer.Run(own with { Seed = run.Seed }, null, Token).Best!.Value, run.Value));
    }

    [Fact]
    public void Settings_that_do_not_suit_it_are_refused()
    {
        SearchSettings own = Own(Hill, context => new ScriptedProposer(context)).Search;
        (SearchSettings, string)[] cases =
        [
            (own with { Algorithm = "auto" }, "search.algorithm"),
            (own with { Algorithm = " " }, "search.algorithm"),
            (own with { Islands = 2 }, "search.islands"),
            (own with { Options = new Dictionary<string, object> { ["restart"] = true } }, "search.options"),
        ];
        foreach ((SearchSettings search, string key) in cases)
        {
            Study study = Hill with { Search = search };
            Assert.Equal(key, Assert.Throws<StudyException>(() => Optimizer.Run(study, null, Token)).Key);
        }
    }

    private static Study Own(Study study, Func<ProposerContext, IProposer> proposer) =>
        study with { Search = study.Search with { Algorithm = "mine", Proposer = proposer } };
}
