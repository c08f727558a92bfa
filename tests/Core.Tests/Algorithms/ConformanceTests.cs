using static ChaosOpt.Tests.Algorithms.Recorded;

namespace ChaosOpt.Tests.Algorithms;

/// <summary>Inputs on which optimizers fail their users. Every algorithm of the catalogue faces each of them.</summary>
public sealed class ConformanceTests
{
    private static readonly Variable X = Variable.Real("x", -5, 5);
    private static readonly Variable Y = Variable.Real("y", -5, 5);

    public static TheoryData<string, int> All => Searches();

    [Theory, MemberData(nameof(All))]
    public void With_no_valid_evaluation_it_stops_early_and_says_so(string algorithm, int islands)
    {
        Recorded run = Run(Study(algorithm, islands, 20_000, X, Y), _ => double.NaN);

        Assert.Equal(StudyStatus.Failed, run.Result.Status);
        Assert.Equal(StopReason.NoValidEvaluation, run.Result.StopReason);
        Assert.Contains("No evaluation was valid", run.Result.Message);
        Assert.Null(run.Result.Best);
        Assert.InRange(run.Calls.Count, 1, 10_000);
        Assert.Equal(run.Calls.Count, run.Result.FailedEvaluations);
        Assert.All(run.Calls, call => Assert.InRange(call.Point["x"], -5, 5));
    }

    [Theory, MemberData(nameof(All))]
    public void Failed_evaluations_are_counted_and_never_the_best(string algorithm, int islands)
    {
        Recorded run = Run(
            Study(algorithm, islands, 6000, X),
            p => p["x"] < 0 ? double.NaN : p["x"] > 4 ? double.PositiveInfinity : Math.Pow(p["x"] - 1, 2));

        Assert.Equal(1, run.Result.Best!.Variables["x"], 0.05);
        Assert.Equal(run.Calls.Count(call => !double.IsFinite(call.Value)), run.Result.FailedEvaluations);
        Assert.DoesNotContain("NaN", run.Result.ToJson());
    }

    [Theory, MemberData(nameof(All))]
    public void Pinned_variables_get_exactly_their_value(string algorithm, int islands)
    {
        Variable[] pinned = [Variable.Real("x", 1, 1), Variable.Whole("n", 1, 1)];
        Recorded some = Run(Study(algorithm, islands, 1000, [.. pinned, Variable.Real("y", 0, 2)]), p => p["y"]);
        Recorded all = Run(Study(algorithm, islands, 1000, pinned), p => p["x"] + p["n"]);

        Assert.Equal(1000, some.Calls.Count);
        Assert.All(some.Calls, call => Assert.Equal((1, 1), (call.Point["x"], call.Point["n"])));
        Assert.Single(all.Calls);
        Assert.Equal((2, StopReason.Exhausted), (all.Result.Best!.Value, all.Result.StopReason));
    }

    [Theory, MemberData(nameof(All))]
    public void With_the_optimum_on_a_bound_every_point_stays_inside(string algorithm, int islands)
    {
        Variable[] variables = [Variable.Real("x", 0.1, 0.7), Variable.Real("y", -0.3, 1e-3)];
        Recorded run = Run(Study(algorithm, islands, 6000, variables), p => p["x"] - p["y"]);

        Assert.All(run.Calls, call => Assert.True(
            call.Point["x"] is >= 0.1 and <= 0.7 && call.Point["y"] is >= -0.3 and <= 1e-3, $"{call.Point}"));
        Assert.InRange(run.Result.Best!.Value, 0.1 - 1e-3, 0.13);
    }

    [Theory, MemberData(nameof(All))]
    public void The_start_is_evaluated_first_and_exactly(string algorithm, int islands)
    {
        Variable[] variables =
        [
            X with { Start = [0.1] },
            Variable.Real("rate", 1e-6, 1) with { Scale = Scale.Log, Start = [0.003] },
            Variable.Choice("alloy", "steel", "brass", "tin") with { Start = ["tin"] },
        ];
        Recorded run = Run(Study(algorithm, islands, 500, variables), p => Math.Abs(p["x"] - 0.1));

        Assert.Equal("x = 0.1, rate = 0.003, alloy = tin", run.Calls[0].Point.ToString());
        Assert.Equal("x = 0.1, rate = 0.003, alloy = tin", run.Result.Best!.Variables.ToString());
    }

    [Theory, MemberData(nameof(All))]
    public void The_widest_and_narrowest_bounds_give_finite_points(string algorithm, int islands)
    {
        Variable[] variables =
        [
            Variable.Real("x", -1e150, 1e150),
            Variable.Real("y", 1e-300, double.MaxValue) with { Scale = Scale.Log },
            Variable.Real("z", 1, Math.BitIncrement(1.0)),
        ];
        Recorded run = Run(Study(algorithm, islands, 3000, variables), p => p["x"] * p["x"] * p["z"]);

        Assert.Equal((3000, 0), (run.Calls.Count, run.Result.FailedEvaluations));
        Assert.All(run.Calls, call => Assert.InRange(call.Point["y"], 1e-300, double.MaxValue));
    }

    [Theory, MemberData(nameof(All))]
    public void Log_whole_and_choice_variables_keep_to_their_values(string algorithm, int islands)
    {
        Variable[] variables =
        [
            Variable.Real("k", 1e6, 1e14) with { Scale = Scale.Log },
            Variable.Whole("n", 0, 3),
            Variable.Choice("c", 4, 0.5, 1),
        ];
        Recorded run = Run(Study(algorithm, islands, 4000, variables), p => p["n"] + p["c"] - (Math.Log(p["k"]) / 99));

        Assert.All(run.Calls, call => Assert.True(
            call.Point["k"] is >= 1e6 and <= 1e14 && call.Point["n"] is 0 or 1 or 2 or 3
                && call.Point["c"] is 4 or 0.5 or 1,
            $"{call.Point}"));
        Assert.Equal((0, 0.5), (run.Result.Best!.Variables["n"], run.Result.Best.Variables["c"]));
    }

    [Theory, MemberData(nameof(All))]
    public void Any_budget_is_spent_exactly(string algorithm, int islands)
    {
        foreach (int budget in new[] { 1, 7, 53, 2001 })
        {
            Recorded run = Run(Study(algorithm, islands, budget, X, Y), Bowl);

            Assert.Equal((budget, budget), (run.Calls.Count, run.Result.Evaluations));
            Assert.Equal((StudyStatus.Completed, StopReason.Evaluations), (run.Result.Status, run.Result.StopReason));
        }
    }

    [Theory, MemberData(nameof(All))]
    public void A_cancellation_gives_the_best_so_far(string algorithm, int islands)
    {
        Recorded run = Run(Study(algorithm, islands, 100_000, X, Y), Bowl, cancelAtCall: 437);

        Assert.Equal((StudyStatus.Cancelled, 437), (run.Result.Status, run.Result.Evaluations));
        Assert.Equal(run.Calls.Min(call => call.Value), run.Result.Best!.Value);
    }

    [Theory, MemberData(nameof(All))]
    public void The_result_and_its_history_are_true_to_the_calls(string algorithm, int islands)
    {
        Study study = Study(algorithm, islands, 3000, X, Y);
        Recorded run = Run(study with { Objective = study.Objective with { Goal = Goal.Maximize } }, p => -Bowl(p));

        Solution best = run.Result.Best!;
        Assert.Equal(-Bowl(best.Variables), best.Value);
        Assert.Equal(run.Calls.Max(call => call.Value), best.Value);
        Assert.Equal(best.Value, run.Result.History[^1].Value);
        Assert.All(run.Result.History, point => Assert.Equal(run.Calls[(int)point.Evaluations - 1].Value, point.Value));
    }

    [Theory, MemberData(nameof(All))]
    public void Feasibility_comes_first(string algorithm, int islands)
    {
        Study study = Study(algorithm, islands, 6000, Variable.Real("x", -10, 10));
        StudyResult met = Run(study with { Objective = Constrained("x >= 5") }, p => p["x"]).Result;
        Recorded missed = Run(study with { Objective = Constrained("x >= 20") }, p => p["x"]);

        Assert.True(met.Best!.Feasible);
        Assert.InRange(met.Best.Value, 5, 5.1);
        Assert.All(met.History, point => Assert.True(point.Value >= 5));
        Assert.False(missed.Result.Best!.Feasible);
        Assert.Equal(missed.Calls.Max(call => call.Value), missed.Result.Best.Value);
        Assert.InRange(missed.Result.Best.Violation, 10, 10.1);
        Assert.Empty(missed.Result.History);

        static Objective Constrained(string constraint) => new FormulaObjective("x") { Constraints = [constraint] };
    }

    [Theory, MemberData(nameof(All))]
    public void An_easy_target_stops_it_promptly(string algorithm, int islands)
    {
        Study study = Study(algorithm, islands, 1_000_000, X, Y);
        Recorded run = Run(study with { Stop = study.Stop with { Target = 5 } }, Bowl);

        Assert.Equal(StopReason.Target, run.Result.StopReason);
        Assert.InRange(run.Result.Best!.Value, 0, 5);
        Assert.InRange(run.Calls.Count, 1, 2500);
    }

    [Theory, MemberData(nameof(All))]
    public void Ties_give_the_same_calls_and_result_on_any_number_of_threads(string algorithm, int islands)
    {
        Study study = Study(algorithm, islands, 3000, X, Y);
        Recorded[] runs = [.. new[] { 1, 2, 8 }.Select(threads => Run(study, p => Math.Floor(Bowl(p)), threads))];

        Assert.Single(runs.Select(run => Timeless(run.Result)).Distinct());
        Assert.Single(runs.Select(run => string.Concat(run.Calls.Select(call => $"{call.Point}").Order())).Distinct());
        Assert.NotEqual(Timeless(runs[0].Result), Timeless(Run(study with { Seed = 2 }, Bowl).Result));
    }

    private static double Bowl(Point p) => Math.Pow(p["x"] - 1.3, 2) + Math.Pow(p["y"] + 2.1, 2);
}
