using ChaosOpt.Fits;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using static ChaosOpt.Tests.Fits.SampleFits;

namespace ChaosOpt.Tests.Fits;

/// <summary>The stop by agreement, and the search on samples.</summary>
public sealed class ConvergenceTests
{
    private const string CostlyFormula = "sum(i, 1, 3000, (a*exp(-b*i/1000) - 2*exp(-0.7*i/1000))^2) + 1";

    [Theory]
    [InlineData(nameof(ModelFits.Decay), 300)]
    [InlineData(nameof(ModelFits.TwoDecays), 5000)]
    [InlineData(nameof(ModelFits.Peaks), 5000)]
    [InlineData(nameof(ModelFits.NarrowPeak), 20_000)]
    [InlineData(nameof(ModelFits.FastSine), 1000)]
    [InlineData(nameof(ModelFits.FastSine), 10_000)]
    [InlineData(nameof(ModelFits.WrongModel), 5000)]
    public void A_costly_fit_ends_early_at_the_lowest_of_its_minima(string name, int rows)
    {
        var model = (ModelFits)typeof(ModelFits).GetProperty(name)!.GetValue(null)!;
        for (int seed = 1; seed <= 4; seed++)
        {
            Study study = model.Study(rows, seed);

            StudyResult result = Run(study);

            Assert.Equal(StopReason.Converged, result.StopReason);
            Assert.InRange(result.Best!.Value, 0, model.TrueValue(study));
            Assert.DoesNotContain(result.Fit!.Warnings, warning => warning.Contains("still falls"));
        }
    }

    [Fact]
    public void A_term_that_a_sample_switches_off_is_searched_on_all_rows()
    {
        // The second term gains some ten variances in all, and so nothing on a sample.
        ModelFits faint = ModelFits.TwoDecays with { Truth = x => (3 * Math.Exp(-2 * x)) + (0.004 * Math.Exp(-x / 5)) };
        for (int seed = 1; seed <= 4; seed++)
        {
            Study study = faint.Study(6000, seed);
            double truth = Problem.Create(study.Objective, study.Variables).ValueAt([3, 2, 0.004, 0.2]);

            Assert.InRange(Run(study).Best!.Value, 0, truth);
        }
    }

    [Fact]
    public void Only_evaluations_of_all_rows_are_counted_and_logged()
    {
        StudyPlan plan = StudyPlan.Create(ModelFits.Decay.Study(20_000, seed: 1));
        var rounds = new LocalRounds(plan, improved: null);
        List<double[]> log = [];
        while (rounds.Coordinator.Verdict(null) is null)
        {
            log.AddRange(rounds.Run(log: true)[0]!.Log!.Chunk(5));
        }

        StudyResult result = rounds.Coordinator.ToResult("", StopReason.Converged, TimeSpan.Zero);

        Assert.InRange(result.Evaluations, 5, 40);
        Assert.Equal(result.Evaluations, log.Count);
        Assert.All(log, row => Assert.Equal(plan.Problem.ValueAt(row.AsSpan(0, 3)), row[3]));
        Assert.Equal(log.Min(row => row[3]), result.Best!.Value);
        Assert.Equal(result.Best.Value, result.History[^1].Value);
    }

    [Fact]
    public void The_early_result_has_the_digits_and_errors_of_a_long_search()
    {
        Study study = ModelFits.Decay.Study(5000, seed: 2);
        FitFunction fit = Problem.Create(study.Objective, study.Variables).Fit!;

        (StudyResult early, StudyResult late) = (Run(study), Run(study with { Stop = new() { Evaluations = 500 } }));

        Assert.Equal((StopReason.Evaluations, 500), (late.StopReason, late.Evaluations));
        var exact = new Uncertainty(fit.Differentiate(late.Best!.Variables.Slots, [0, 1, 2]).R, 3);
        foreach ((int slot, Variable variable) in study.Variables.Index())
        {
            double error = exact.Deviation(slot) * late.Fit!.ResidualStandardDeviation!.Value;
            AssertNear(late.Best.Variables.Slots[slot], early.Best!.Variables.Slots[slot], 1e-6);
            AssertNear(error, early.Fit!.StandardErrors[variable.Name], 1e-5);
        }
    }

    [Fact]
    public void Cheap_studies_and_those_with_a_stop_rule_may_not_converge()
    {
        Study costly = ModelFits.Decay.Study(1000, seed: 1);
        Study[] others =
        [
            ModelFits.Decay.Study(20, seed: 1),
            costly with { Stop = new() { Target = 0 } },
            costly with { Stop = new() { Evaluations = 30_000 } },
            costly with { Objective = new ExternalObjective() },
            costly with { Objective = new FormulaObjective("a + b + c") },
            new() { Objective = new BenchmarkObjective("rastrigin") { Dimension = 10_000 } },
        ];

        Assert.True(StudyPlan.Create(costly).MayConverge);
        Assert.All(others, study => Assert.False(StudyPlan.Create(study).MayConverge));
    }

    [Fact]
    public void A_costly_formula_converges()
    {
        Variable[] variables = [Variable.Real("a", 0, 10), Variable.Real("b", 0, 5)];

        StudyResult result = Run(
            new Study { Seed = 1, Objective = new FormulaObjective(CostlyFormula), Variables = variables });

        Assert.Equal(StopReason.Converged, result.StopReason);
        Assert.InRange(result.Evaluations, 100, result.Budget!.Value / 2);
        Assert.Equal(1, result.Best!.Value, 1e-10);
    }

    [Fact]
    public void A_sample_covers_every_phase_of_periodic_data_and_both_ends()
    {
        Study study = ModelFits.Decay.Study(25_600, seed: 1);
        FitFunction fit = Problem.Create(study.Objective, study.Variables).Fit!;

        int[] sample = RowSample.Draw(fit, 256, null, new RandomStream(1));

        Assert.Equal(10, sample.Select(row => row % 10).Distinct().Count());
        Assert.Equal(256, sample.Select(row => row / 100).Distinct().Count());
        Assert.Equal((0, 25_599), (sample.Min(), sample.Max()));
    }

    [Theory]
    [InlineData(1000, 1, FitLoss.Squared)]
    [InlineData(20_000, 1, FitLoss.Huber)]
    [InlineData(300, 40, FitLoss.Squared)]
    public void Threads_change_no_bit_of_a_fit(int rows, int terms, FitLoss loss)
    {
        Study study = ModelFits.Decay.Study(rows, seed: 1);
        string formula = $"y ~ a*sum(i, 1, {terms}, exp(-b*x*(1 + i/100))) + c";
        study = study with { Objective = (FitObjective)study.Objective with { Formula = formula, Loss = loss } };

        AssertSameOnAnyThreads(study);
        AssertSameOnAnyThreads(study with { Stop = new() { Evaluations = 150 }, Search = new() { Algorithm = "pso" } });
    }

    [Fact]
    public void Threads_change_no_bit_of_a_formula() => AssertSameOnAnyThreads(new Study
    {
        Seed = 1,
        Objective = new FormulaObjective(CostlyFormula) { Constraints = ["a + b <= 2.5"] },
        Variables = AAndB,
        Stop = new() { Evaluations = 300 },
        Search = new() { Algorithm = "de", Islands = 2 },
    });

    [Fact]
    public void A_team_finishes_when_no_other_thread_is_free_and_passes_on_failures()
    {
        List<Action> neverStarted = [];
        var team = new ThreadTeam(4, neverStarted.Add);
        int[] calls = new int[10];

        team.Run(10, part => calls[part]++);
        team.Run(10, part => calls[part]++);

        Assert.All(calls, count => Assert.Equal(2, count));
        Assert.Equal(3, neverStarted.Count);
        Assert.Throws<FormatException>(() => ThreadTeam.InProcess(3)!.Run(5, _ => throw new FormatException()));
    }

    private static StudyResult Run(Study study, int threads = 1) =>
        Optimizer.Run(study, new RunOptions { Threads = threads }, Token);

    private static void AssertSameOnAnyThreads(Study study)
    {
        string Json(int threads) => (Run(study, threads) with { ElapsedSeconds = 0 }).ToJson();
        Assert.Equal([Json(1)], new[] { Json(2), Json(5) }.Distinct());
    }
}
