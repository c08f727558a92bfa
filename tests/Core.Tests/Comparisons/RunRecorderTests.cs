using ChaosOpt.Experiments;
using ChaosOpt.Rounds;
using ChaosOpt.Text;

namespace ChaosOpt.Tests.Comparisons;

public sealed class RunRecorderTests
{
    [Theory]
    [InlineData("minimize", "7 + x^2 + y^2")]
    [InlineData("maximize", "7 - x^2 - y^2")]
    public async Task A_record_holds_the_first_evaluation_that_reached_each_target(string goal, string formula)
    {
        Study study = StudyFile.Parse($$"""
            seed = 1
            objective = { formula = "{{formula}}", goal = "{{goal}}" }
            variables = { x = [-50, 50], y = [-50, 50] }
            search = { algorithm = "de" }
            stop = { evaluations = 8000 }
            """);
        var recorder = new RunRecorder(SampleRuns.Run("de", null, optimum: 7, goal: study.Objective.Goal));
        List<HistoryPoint> all = [];
        Action<HistoryPoint> keep = all.Add;
        var rounds = new LocalRounds(StudyPlan.Create(study), keep + recorder.Improved);
        while (rounds.Coordinator.Verdict(null) is null)
        {
            await rounds.RunAsync(log: false, TestContext.Current.CancellationToken);
        }

        RunRecord record = recorder.Finish(rounds.Coordinator.ToResult("", StopReason.Evaluations, TimeSpan.Zero));

        long[] expected = [.. Enumerable.Range(0, 51)
            .Select(k => all.First(point => Math.Abs(point.Value - 7) <= Math.Pow(10, 2 - (k / 5.0))).Evaluations)];
        Assert.Equal(expected, record.EvaluationsToTargets);
        Assert.Equal(expected[^1], record.EvaluationsToSuccess);
        Assert.Equal(Math.Abs(all[^1].Value - 7), record.Error);
        Assert.Equivalent(record, StateJson.Read<RunRecord>(StateJson.Write(record)), strict: true);
    }

    [Fact]
    public void A_curve_holds_the_best_value_at_each_mark() => Seeded.ForSeeds(300, random =>
    {
        long budget = random.NextInt64(1, 1L << random.Next(1, 40));
        double? known = random.Next(2) == 0 ? 7 : null;
        HistoryPoint[] history = [.. Enumerable.Range(0, random.Next(40))
            .Select(_ => (long)Math.Pow(budget + 0.9, random.NextDouble())).Distinct().Order()
            .Select(at => new HistoryPoint(at, -at))];
        var curve = new RunCurve(budget);
        Array.ForEach(history, curve.Improved);

        double[] stored = curve.Finish(known);

        Assert.All(RunCurve.Marks(budget).Index(), mark => Assert.Equal(
            history.Where(point => point.Evaluations <= mark.Item).Min(point => (double?)point.Value) ?? known,
            RunCurve.At(stored, mark.Index)));
    });

    [Fact]
    public void A_run_that_stops_at_the_stop_value_has_reached_every_target() => Seeded.ForSeeds(500, random =>
    {
        double optimum = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 12));
        var goal = (Goal)random.Next(2);

        RunRecord run = SampleRuns.Run("a", ErrorTargets.StopValue(optimum, goal), optimum: optimum, goal: goal);

        Assert.Equal(51, run.EvaluationsToTargets.Count);
    });

    [Fact]
    public void A_target_decides_success_in_place_of_the_precision()
    {
        Assert.Equal(9, SampleRuns.Run("a", 3, at: 9, optimum: null, target: 3).EvaluationsToSuccess);
        Assert.Null(SampleRuns.Run("a", 1e-12, target: 1e-20).EvaluationsToSuccess);
        Assert.Null(SampleRuns.Run("a", 2, optimum: null, target: 3, goal: Goal.Maximize).EvaluationsToSuccess);
    }
}
