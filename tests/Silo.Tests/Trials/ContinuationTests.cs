using ChaosOpt.Algorithms;
using ChaosOpt.Client;
using ChaosOpt.Grains.Interfaces;
using static ChaosOpt.Silo.Tests.Studies;
using static ChaosOpt.Silo.Tests.Trials.Tables;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Silo.Tests.Trials;

public sealed class ContinuationTests : IAsyncLifetime
{
    private readonly ServedStore served = new();

    public async ValueTask InitializeAsync() => await served.StartAsync(Eager);

    public ValueTask DisposeAsync() => served.DisposeAsync();

    [Fact]
    public async Task A_chain_through_every_algorithm_repeats_no_call_and_keeps_each_table_and_the_best()
    {
        Variable[] variables = [Variable.Real("n", 1e-3, 7) with { Scale = Scale.Log, Start = [0.3] }, Whole("m", 7)];
        List<Trial> answered = [];
        Run? last = null;
        foreach ((int link, Algorithm algorithm) in AlgorithmCatalogue.All.Concat(AlgorithmCatalogue.All).Index())
        {
            long budget = 12 * (link + 1);
            Study study = Smooth(algorithm.Name, budget, islands: 1 + (link % 3)) with { Variables = variables };

            Run run = await RunAsync(study, last, Steps);

            answered.AddRange(run.Answered);
            AssertHolds(answered, run.Table);
            Assert.Equal(budget, answered.DistinctBy(trial => $"{trial.Point}").Count());
            Assert.Equal((budget, budget - 12), (run.Result.Evaluations, run.Result.InheritedTrials));
            Assert.Equal(run.Table.Count(row => row.Failure is not null), run.Result.FailedEvaluations);
            Assert.Equal(run.Table.Where(row => row.Feasible).Min(row => row.Value), run.Result.Best!.Value);
            Assert.Equal(last?.Table.Select(Describe) ?? [], run.Table.SkipLast(12).Select(Describe));
            await (last is null ? Task.CompletedTask : served.Client.DeleteAsync(last.Result.Id, Token));
            last = run;
        }
    }

    [Theory]
    [InlineData(false, 1000)]
    [InlineData(true, 40)]
    public async Task The_same_seed_draws_new_points(bool noisy, int first)
    {
        Study study = Smooth("random", first) with
        {
            Objective = new ExternalObjective { Noisy = noisy },
            Variables = [Variable.Real("n", 0, 7) with { Start = [3] }, Variable.Real("m", 0, 7) with { Start = [3] }],
        };
        Run parent = await RunAsync(study, null, Steps);

        Run run = await RunAsync(study with { Stop = new() { Evaluations = first + 30 } }, parent, Steps);

        Assert.Equal(Enumerable.Range(first + 1, 30), run.Answered.Select(trial => (int)trial.Number).Order());
        Assert.Equal(first + 30, run.Table.DistinctBy(row => $"{row.Variables}").Count());
    }

    [Fact]
    public async Task Other_bounds_and_choices_cost_only_the_points_that_are_new()
    {
        Run first = await RunAsync(Grid(Whole("n", 3), Variable.Choice("alloy", "tin", "Zinc", "lead")), null, Cost);
        Run narrow = await RunAsync(Grid(Variable.Choice("alloy", "zinc", "tin"), Whole("n", 1)), first, Cost);
        await served.StartAsync(Eager);
        Run wide = await RunAsync(Grid(Whole("n", 4), Variable.Choice("alloy", "lead", "zinc", "tin")), narrow, Cost);

        Assert.Equal(
            ["alloy = zinc, n = 0", "alloy = zinc, n = 1"], narrow.Answered.Select(each => $"{each.Point}").Order());
        Assert.Equal((14, "alloy = tin, n = 1"), (narrow.Result.Evaluations, $"{narrow.Result.Best!.Variables}"));
        Assert.Equal((19, StopReason.Exhausted), (wide.Result.Evaluations, wide.Result.StopReason));
        Assert.Equal(19, wide.Table.DistinctBy(row => (row.Variables!["n"], row.Variables.Text("alloy"))).Count());

        static Answer Cost(Point point) => point.Text("alloy").Length - point["n"];
    }

    [Fact]
    public async Task Booleans_and_a_finer_step_are_taken_over_from_the_store()
    {
        Variable plate = Variable.Real("n", 0, 0.6) with { Step = 0.2 };
        Run first = await RunAsync(Grid(plate, Variable.Choice("on", true, false)), null, Cost);
        await served.StartAsync(Eager);

        Run run = await RunAsync(Grid(Variable.Choice("on", false, true), plate with { Step = 0.1 }), first, Cost);

        Assert.Equal((8, 6, 14), (first.Table.Count, run.Answered.Count, run.Table.Count));
        Assert.Equal(14, run.Table.DistinctBy(row => (row.Variables!["n"], row.Variables.Flag("on"))).Count());
        Assert.Equal("on = true, n = 0", $"{run.Result.Best!.Variables}");

        static Answer Cost(Point point) => point["n"] - point["on"];
    }

    [Fact]
    public async Task New_formulas_judge_every_trial_again_also_where_the_budget_is_used_up()
    {
        var light = new ExternalObjective { Outputs = ["mass", "stress"], Value = "mass" };
        Run parent = await RunAsync(Smooth("random", 40) with { Objective = light }, null, Beam);
        Study study = Smooth("auto", 30) with
        {
            Objective = light with { Value = "mass + m", Constraints = ["stress <= 100"], Goal = Goal.Maximize },
            Variables = [Variable.Real("n", 0, 5), Variable.Real("m", 0, 7)],
        };

        Run run = await RunAsync(study, parent, Beam);

        Assert.Equal((0, 40, StudyStatus.Completed), (run.Answered.Count, run.Result.Evaluations, run.Result.Status));
        Assert.All(run.Table, row => Assert.Equal(
            (row.Outputs["mass"] + row.Variables!["m"], row.Outputs["stress"] <= 100), (row.Value, row.Feasible)));
        TrialRecord best = run.Table.Where(row => row.Feasible && row.Variables!["n"] <= 5).MaxBy(row => row.Value)!;
        Assert.Equal(
            (best.Value, $"{best.Variables}", best.Outputs["mass"]),
            (run.Result.Best!.Value, $"{run.Result.Best.Variables}", run.Result.Best.Outputs!["mass"]));
        Assert.Equal(
            parent.Table.Select(Describe), (await served.Client.TableAsync(parent.Result.Id)).Select(Describe));

        static Answer Beam(Point point) => Answer.FromOutputs(
            new Dictionary<string, double> { ["mass"] = 7.8 * point["n"], ["stress"] = 300 / point["n"] });
    }

    [Fact]
    public async Task A_paused_parent_can_be_continued_and_a_pause_and_a_crash_change_no_continued_study()
    {
        string parent = (await served.Client.SubmitAsync(Smooth("de", 500, islands: 2), null, Token)).Id;
        List<Trial> answered = await served.Client.AnswerAsync(parent, Steps, 137);
        await served.Client.PauseAsync(parent, Token);
        Study study = Smooth("pso", 300, islands: 2);
        await served.Client.SubmitAsync(study, "unbroken", parent, Token);
        await served.Client.AnswerAsync("unbroken", Steps);

        await served.Client.SubmitAsync(study, "broken", parent, Token);
        answered.AddRange(await served.Client.AnswerAsync("broken", Steps, 70));
        await served.Client.PauseAsync("broken", Token);
        await served.Client.DeleteAsync(parent, Token);
        await served.Client.ResumeAsync("broken", Token);
        answered.AddRange(await served.Client.AnswerAsync("broken", Steps, 45));
        await served.StartAsync(Eager);
        answered.AddRange(await served.Client.AnswerAsync("broken", Steps));

        List<TrialRecord> table = await served.Client.TableAsync("broken");
        AssertHolds(answered, table);
        Assert.Equal((await served.Client.TableAsync("unbroken")).Select(Describe), table.Select(Describe));
        Assert.Equal(
            Essence(await served.Client.WaitForResultAsync("unbroken", Token) with { Id = "broken" }),
            Essence(await served.Client.WaitForResultAsync("broken", Token)));
    }

    [Fact]
    public async Task What_cannot_be_continued_is_refused_with_the_cause_and_changes_nothing()
    {
        Study study = Smooth("de", 10);
        string parent = (await RunAsync(study, null, Steps)).Result.Id;
        await served.Client.SubmitAsync(Rosenbrock("pso", 100), "computed", Token);
        await served.AtRestAsync();
        await served.Client.SubmitAsync(study, "busy", Token);
        (Study Study, string Parent, string Cause)[] refused =
        [
            (study with { Variables = [Whole("n", 7), Whole("k", 7)] }, parent, "this study has 'n' and 'k'"),
            (study with { Variables = [Whole("n", 7)] }, parent, "have the variables 'n' and 'm'"),
            (study with { Variables = [Whole("n", 7), Whole("m", 7) with { Size = 2 }] }, parent, "'m[1..2]'"),
            (study with { Objective = new FormulaObjective("n + m") }, parent, "Only a study that workers evaluate"),
            (study, "computed", "keeps no trials"),
            (study, "busy", "still running"),
            (study, "missing", "There is no study"),
            (study, "new", "There is no study"),
        ];

        foreach ((Study next, string from, string cause) in refused)
        {
            Assert.Contains(
                cause,
                (await Assert.ThrowsAsync<StudyException>(() => served.Client.SubmitAsync(next, "new", from, Token)))
                    .Message);
        }

        Assert.DoesNotContain(served.Records(), record => record.Contains("/new", StringComparison.Ordinal));
        Assert.Equal(10, (await served.Client.TableAsync(parent)).Count);
    }

    [Theory]
    [InlineData("table/1", "delete")]
    [InlineData("study", "delete")]
    [InlineData("study", "submit")]
    public async Task A_submission_that_broke_off_leaves_no_inherited_row_behind(string record, string then)
    {
        string parent = (await RunAsync(Smooth("de", 200), null, Steps)).Result.Id;
        await served.AtRestAsync();
        string[] before = served.Records();
        var storage = new FaultyStorage(
            write => write.Record.StartsWith(record, StringComparison.Ordinal) ? Fault.Before : Fault.None);
        await served.StartAsync(Eager, storage.AddTo);
        Study study = Smooth("de", 210);
        await Assert.ThrowsAnyAsync<Exception>(
            () => served.Grains.Study("next").SubmitAsync(StudyFile.ToJson(study), parent));
        Assert.Equal(2, served.Records().Count(each => each.Contains("table/0", StringComparison.Ordinal)));
        await served.StartAsync(Eager);

        if (then == "submit")
        {
            await served.Client.SubmitAsync(study, "next", parent, Token);
            Assert.Equal(10, (await served.Client.AnswerAsync("next", Steps)).Count);
        }

        Exception? error = await Record.ExceptionAsync(() => served.Client.DeleteAsync("next", Token));
        Assert.True(error is null or StudyNotFoundException, $"{error}");
        Assert.Equal(before, served.Records());
    }

    private static Study Grid(params Variable[] variables) => Smooth("auto", 100) with { Variables = variables };

    private static Variable Whole(string name, long max) => Variable.Whole(name, 0, max);

    private async Task<Run> RunAsync(Study study, Run? parent, Func<Point, Answer> objective)
    {
        string id = (await served.Client.SubmitAsync(study, null, parent?.Result.Id, Token)).Id;
        List<Trial> answered = await served.Client.AnswerAsync(id, objective);
        return new Run(answered, await served.Client.WaitForResultAsync(id, Token), await served.Client.TableAsync(id));
    }

    private sealed record Run(List<Trial> Answered, StudyResult Result, List<TrialRecord> Table);
}
