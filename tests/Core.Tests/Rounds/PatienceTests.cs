using System.Collections.Concurrent;
using ChaosOpt.Algorithms;
using ChaosOpt.Rounds;
using ChaosOpt.Tests.Trials;
using ChaosOpt.Text;

namespace ChaosOpt.Tests.Rounds;

public sealed class PatienceTests
{
    private const string Bowl = "(n - 5)^2 + abs(m - 2)";

    public static TheoryData<string> Algorithms => [.. AlgorithmCatalogue.All.Select(each => each.Name)];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void One_island_makes_the_calls_of_a_study_without_it_up_to_where_it_ends(string algorithm)
    {
        List<double> values = [];
        Study study = WorkerStudies.Smooth(algorithm, 3000) with { Objective = new FunctionObjective(Call) };
        Optimizer.Run(study, null, Cancellation);
        double[] all = [.. values];
        foreach (int patience in (int[])[1, 7, 40])
        {
            values.Clear();
            Study patient = With(study, patience);

            StudyResult called = Optimizer.Run(patient, null, Cancellation);
            StudyResult computed = Optimizer.Run(
                patient with { Objective = new FormulaObjective($"floor(100*({Bowl}))") }, null, Cancellation);

            Assert.Equal(all[..End(all, patience)], values);
            Assert.Equal((StopReason.Patience, values.Count), (called.StopReason, called.Evaluations));
            Assert.Equal(computed.History[^1].Evaluations + patience, computed.Evaluations);
        }

        double Call(Point point)
        {
            values.Add(Terraces(point));
            return values[^1];
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public async Task Workers_make_no_call_too_many_and_their_timing_changes_nothing(string algorithm)
    {
        Study study = WorkerStudies.Smooth(algorithm, 2000);
        ConcurrentQueue<string> asked = [];

        StudyResult alone = await RunAsync(With(study, 12), 1, []);
        StudyResult result = await RunAsync(With(study, 12), 5, asked);

        Assert.Equal(WorkerStudies.Essence(alone), WorkerStudies.Essence(result));
        Assert.Equal((StopReason.Patience, asked.Count), (result.StopReason, result.Evaluations));
        Assert.Equal(result.History[^1].Evaluations + 12, result.Evaluations);
    }

    [Fact]
    public async Task A_better_point_lets_workers_finish_its_batch()
    {
        Study study = WorkerStudies.Smooth("de", 300);
        (ConcurrentQueue<string> all, ConcurrentQueue<string> asked) = ([], []);
        int calls = 0;

        await Optimizer.RunAsync(study, WorkerStudies.Delayed(Falling, all), 1, cancellationToken: Cancellation);
        calls = 0;
        await Optimizer.RunAsync(
            With(study, 4), WorkerStudies.Delayed(Falling, asked), 1, cancellationToken: Cancellation);

        Assert.Equal(all.Take(124), asked);

        Answer Falling(Point point) => -Math.Min(++calls / 3, 40);
    }

    [Fact]
    public void A_lower_violation_is_better_and_failures_before_the_first_valid_point_do_not_count()
    {
        List<double> violations = [];
        var objective = new FunctionObjective(point =>
        {
            violations.Add(violations.Count < 30 ? double.PositiveInfinity : point["n"]);
            return double.IsFinite(violations[^1]) ? 0 : double.NaN;
        });
        Study study = WorkerStudies.Smooth("random", 3000) with
        {
            Objective = objective with { Constraints = ["n <= -1"] },
        };

        StudyResult result = Optimizer.Run(With(study, 20), null, Cancellation);

        Assert.Equal(StopReason.Patience, result.StopReason);
        Assert.Equal(violations.IndexOf(violations.Min()) + 1 + 20, result.Evaluations);
        Assert.True(result.Evaluations > 51);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 3 * 50)]
    public async Task It_survives_a_checkpoint_after_every_round(int islands, int overshoot)
    {
        Study study = With(WorkerStudies.Smooth("de", 100_000, islands), 400) with
        {
            Objective = new FormulaObjective($"floor(100*({Bowl}))"),
        };
        var plan = StudyPlan.Create(StudyFile.Parse(StudyFile.ToJson(study)));
        var coordinator = new Coordinator(plan);
        Island[] all = [.. Enumerable.Range(0, islands).Select(index => new Island(plan, index))];
        while (coordinator.Verdict(null) is null)
        {
            coordinator.Merge(await Task.WhenAll(coordinator.PlanRound().Select(async (order, index) =>
                (IslandReport?)await all[index].RunAsync(order!, Cancellation))));
            coordinator = new Coordinator(plan, StateJson.Read<CoordinatorState>(StateJson.Write(coordinator.State)));
        }

        StudyResult whole = Optimizer.Run(study, null, Cancellation);

        Assert.Equal((StopReason.Patience, whole.Evaluations), (whole.StopReason, coordinator.State.Evaluations));
        Assert.InRange(whole.Evaluations - whole.History[^1].Evaluations, 400, 400 + overshoot);
        Assert.Contains("\"stopReason\":\"patience\"", whole.ToJson());
    }

    private static Study With(Study study, long patience) =>
        study with { Stop = study.Stop with { Patience = patience } };

    private static double Terraces(Point p) => Math.Floor(100 * (Math.Pow(p["n"] - 5, 2) + Math.Abs(p["m"] - 2)));

    private static Task<StudyResult> RunAsync(Study study, int parallel, ConcurrentQueue<string> asked) =>
        Optimizer.RunAsync(
            study, WorkerStudies.Delayed(point => Terraces(point), asked), parallel, cancellationToken: Cancellation);

    /// <summary>How many of the values it takes until so many in a row are no better.</summary>
    private static int End(double[] values, int patience)
    {
        int best = 0;
        for (int next = 1; next <= best + patience; next++)
        {
            best = values[next] < values[best] ? next : best;
        }

        return best + 1 + patience;
    }
}
