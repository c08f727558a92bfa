using ChaosOpt.Comparisons;
using ChaosOpt.Tests.Trials;
using ChaosOpt.Views;

namespace ChaosOpt.Tests.Experiments;

public sealed class CompareTests
{
    private static readonly Study Bowl = StudyFile.Parse("""
        objective = { formula = "5 - x^2 - y^2", goal = "maximize", constraints = ["x >= 4.5"] }
        variables = { x = [-5, 5], y = [-5, 5] }
        stop.evaluations = 600
        """);

    private static readonly Experiment Small = new()
    {
        Algorithms = [new("random"), new("mine", new() { Algorithm = "cma-es" })],
        Problems = [new("bowl", Bowl)],
        Seeds = [1, 2, 3, 4, 5],
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Each_run_is_the_study_with_that_algorithm_and_seed_and_the_curves_follow_their_histories()
    {
        ExperimentResult result = Optimizer.Compare(Small, new() { Threads = 3 }, Token);

        StudyResult[] alone = [.. Small.Seeds.Select(seed =>
            Optimizer.Run(Bowl with { Seed = seed, Search = Small.Algorithms[1].Search }, null, Token))];
        Assert.Equal((StudyStatus.Completed, 10), (result.Status, result.PlannedRuns));
        Assert.Equal(
            alone.Select(each => each.Best?.Value),
            result.Runs.Where(it => it.Algorithm == "mine").Select(it => it.Value));
        Assert.Equal(("mine", "mine"), (result.Standings[0].Algorithm, Assert.Single(result.Pairs).Better));

        ConvergenceView curve = ComparisonView.Of(result.Comparison, 10).Problems[0].Curves![1];
        Assert.Equal((null, 600), (curve.Median[0], curve.Evaluations[^1]));
        foreach ((int place, long mark) in curve.Evaluations.Index())
        {
            double?[] best = [.. alone.Select(each => each.History.Where(point => point.Evaluations <= mark)
                .Max(point => (double?)point.Value)).OrderDescending()];
            Assert.Equal(best[1..4], [curve.BetterQuartile[place], curve.Median[place], curve.WorseQuartile[place]]);
        }

        RunRecord[] old = [.. result.Runs.Select((run, place) => place == 0 ? run with { Curve = null } : run)];
        ProblemView partly = ComparisonView.Of(Comparison.Of("e", old), 10).Problems[0];
        Assert.Equal("mine", Assert.Single(partly.Curves!).Algorithm);
    }

    [Fact]
    public async Task A_function_and_a_worker_give_the_runs_that_they_give_alone()
    {
        Study function = Bowl with
        {
            Objective = new FunctionObjective(p => p["x"] * p["y"]) { Goal = Goal.Maximize, Constraints = ["x <= y"] },
        };
        Study external = WorkerStudies.With(WorkerStudies.Smooth("auto", 40), 4);
        Func<Point, CancellationToken, Task<Answer>> worker = WorkerStudies.Delayed(WorkerStudies.Steps, []);

        ExperimentResult result = await Optimizer.CompareAsync(
            Small with { Problems = [new("f", function), new("w", external) { Worker = worker }] }, null, Token);

        Assert.Equal(20, result.Runs.Count);
        foreach (RunRecord run in result.Runs)
        {
            ExperimentAlgorithm algorithm = Small.Algorithms.Single(each => each.Label == run.Algorithm);
            Study study = algorithm.Enter(run.Problem == "f" ? function : external) with { Seed = run.Seed };
            StudyResult alone = run.Problem == "f"
                ? await Optimizer.RunAsync(study, null, Token)
                : await Optimizer.RunAsync(study, worker, 3, null, Token);
            Assert.Equal(
                (alone.Best!.Value, alone.Evaluations, alone.FailedEvaluations, alone.History[^1].Value),
                (run.Value, run.Evaluations, run.FailedEvaluations, run.Curve![^1]));
        }
    }

    [Fact]
    public void A_cancelled_comparison_gives_the_runs_that_have_ended()
    {
        using var stop = new CancellationTokenSource();

        ExperimentResult result =
            Optimizer.Compare(Small, new() { Threads = 1, Progress = new Stopper(stop) }, stop.Token);

        Assert.Equal((StudyStatus.Cancelled, 1), (result.Status, result.Runs.Count));
    }

    [Fact]
    public void An_experiment_that_is_built_in_code_is_checked_as_a_file_is()
    {
        Study external = Bowl with { Objective = new ExternalObjective() };
        var own = new SearchSettings { Proposer = _ => null! };
        (Experiment, string)[] cases =
        [
            (Small with { Algorithms = [new("de"), new("de")] }, "listed twice"),
            (Small with { Algorithms = [new("cmaes-x")] }, "cma-es"),
            (Small with { Algorithms = [] }, "algorithms"),
            (Small with { Problems = [] }, "no problems"),
            (Small with { Seeds = [] }, "seeds"),
            (Small with { Problems = [new("f", external)] }, "Worker"),
            (Small with { Problems = [new("f", Bowl) { Worker = (_, _) => null! }] }, "ExternalObjective"),
            (Small with { Problems = [new("f", Bowl with { Objective = new CommandObjective(["a"]) })] }, "program"),
            (Small with { Algorithms = [new("mine", own)] }, "needs a name"),
        ];
        foreach ((Experiment experiment, string words) in cases)
        {
            StudyException error = Assert.Throws<StudyException>(() => Optimizer.Compare(experiment, null, Token));
            Assert.Contains(words, error.Message);
            Assert.Null(error.Location);
        }
    }

    [Theory]
    [InlineData("algorithms = 'de'\nproblems = 'schaffer'")]
    [InlineData("[experiment]\nseeds = 3")]
    [InlineData("Algorithm = 'de'\nproblem = 'schaffer'")]
    public void An_experiment_that_is_read_as_a_study_points_to_compare(string text) =>
        Assert.Contains("'chaosopt compare'", Assert.Throws<StudyException>(() => StudyFile.Parse(text)).Message);

    private sealed class Stopper(CancellationTokenSource stop) : IProgress<RunRecord>
    {
        public void Report(RunRecord value) => stop.Cancel();
    }
}
