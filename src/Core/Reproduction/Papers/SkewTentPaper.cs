using ChaosOpt.Reproduction.Figures;

namespace ChaosOpt.Reproduction.Papers;

/// <summary>The skew tent against the logistic map, and its hybrid with Alopex against Alopex and descent.</summary>
internal sealed class SkewTentPaper : Paper
{
    /// <summary>The paper gives no count of runs.</summary>
    private const int Runs = 200;

    /// <summary>The fewest runs that can give the paper's percentages.</summary>
    private const int PublishedRuns = 50;

    /// <summary>The hybrid's 21 rounds of 600 evaluations.</summary>
    private const int HybridBudget = 12_600;

    /// <summary>With Table 1's 50,000, hardly a run of one-stage search would succeed.</summary>
    private const int OneStageBudget = 500_000;

    private const double Tolerance = 0.01;

    private static readonly Method Hybrid = new("chaos-alopex", "chaos-alopex");
    private static readonly Method Alopex =
        new("alopex", "alopex", ("steps", HybridBudget)) { Evaluations = HybridBudget };

    private static readonly Method Descent = Method.Spending(HybridBudget, "chaos-bfgs").With(
        "chaos + steepest descent", ("descent", "steepest"), ("screen", 0), ("points", 300),
        ("min_rounds", HybridBudget));

    private static readonly Case[] Cases =
    [
        new("rosenbrock", "100*(x[2] - x[1]^2)^2 + (1 - x[1])^2", 2.048,
            [[1, 0], [0, 1]], 0.001, [9194, 2805], [100, 78, 100]),
        new("goldstein-price",
            "(1 + (x[1] + x[2] + 1)^2 * (19 - 14*x[1] + 3*x[1]^2 - 14*x[2] + 6*x[1]*x[2] + 3*x[2]^2))"
            + " * (30 + (2*x[1] - 3*x[2])^2 * (18 - 32*x[1] + 12*x[1]^2 + 48*x[2] - 36*x[1]*x[2] + 27*x[2]^2))",
            2, [[1, 0], [0, 1]], 3.001, [28204, 6683], [100, 54, 76]),
        new("styblinski-tang-100", "sum(i, 1, 4, x[i]^4 - 16*x[i]^2 + 5*x[i]) / 100",
            10, [[1, 0, -1, -2], [-1, -1, -1, -1]], -3.133, [33449, 8478], [100, 36, 48]),
    ];

    public override string Id => "004";

    public override IReadOnlyList<string> Algorithms => ["chaos-alopex", "alopex", "chaos"];

    public override PaperReport Reproduce(ReproductionRunner runner)
    {
        Measurement[] logistic = Sweep("logistic"), tent = Sweep("skew-tent"), uniform = Sweep("uniform");
        Measurement[] plainLogistic = OneStage("logistic"), plainTent = OneStage("skew-tent");
        Measurement[] hybrid = Walk(Hybrid), alopex = Walk(Alopex), descent = Walk(Descent);
        Measurement[] control = Walk(Hybrid.With("chaos-alopex, logistic", ("map", "logistic")));
        return new PaperReport(
            Id,
            "A skew tent map, and its hybrid with Alopex (Jiang, Wang and Jiang)",
            [
                new("Table 1", "Two-stage chaos search to 0.001, 3.001 and -3.133, with at most 50,000 evaluations. "
                    + "Steps are those of the runs that got there.",
                    [.. Cases.SelectMany((each, f) => Steps(logistic[f], each.Steps[0])
                        .Concat(Steps(tent[f], each.Steps[1])).Concat(Steps(uniform[f], null)))]),
                new("Table 2", "From the paper's two start points in turn (shifted: from none), with about 12,600 "
                    + "evaluations. Success is an error below 0.01; the paper gives no rule.",
                    [.. Cases.SelectMany((each, f) => new[]
                    {
                        Success(hybrid[f], each.Percents[0]), Success(alopex[f], each.Percents[1]),
                        Success(descent[f], each.Percents[2]), Success(control[f], null),
                    })]),
                new("Table 1, with failed runs counted", "The steps of all runs, for each run that got there. "
                    + "One-stage search has 500,000 evaluations, and only the functions of two variables.",
                    [.. new[] { logistic, tent, uniform, plainLogistic, plainTent }.SelectMany(all => all)
                        .OrderBy(each => Array.FindIndex(Cases, known => known.Benchmark == each.Function))
                        .Select(each => each.Row(Metric.ExpectedSteps, sample => sample.ExpectedSteps))]),
            ],
            [
                Verdicts.Beats("The skew tent needs fewer steps than the logistic map.", [.. tent.Zip(logistic, Race)]),
                Verdicts.AtLeast("It saves a factor of 3 in steps.", 3, [.. tent.Zip(logistic, Saving)])
                    .Remark("Failed runs are counted."),
                Verdicts.Beats("It needs fewer steps than uniform random numbers.", [.. tent.Zip(uniform, Race)]),
                Beats("The hybrid succeeds more often than Alopex.", alopex),
                Beats("The hybrid succeeds more often than chaos with steepest descent.", descent),
                Beats("The hybrid succeeds more often with the skew tent than with the logistic map.", control),
                Verdicts.AtLeast(
                    "The skew tent saves a factor of 3 in one-stage search.",
                    3,
                    [.. plainTent.Zip(plainLogistic, Saving)]),
            ])
        {
            Figures =
            [
                new("The densities of both maps", "The paper counts 261 to 343 in the skew tent's bins.")
                {
                    Plots = [MapPanels.LogisticDensity(), MapPanels.SkewTentDensity()],
                },
                new("The exponent against the peak", "How quickly neighbouring orbits of the skew tent part.")
                {
                    Plots = [MapPanels.ExponentAgainstPeak()],
                },
            ],
        };

        Measurement[] OneStage(string map) => Array.ConvertAll(Cases[..2], each => runner.Measure(
            each.PaperFunction with { Shifted = null },
            new Method($"one stage, {map}", "chaos", ("map", map), ("variant", "one-stage"))
            {
                Evaluations = OneStageBudget,
                Target = each.Target,
            },
            Runs));

        Measurement[] Sweep(string map) => Array.ConvertAll(Cases, each => runner.Measure(
            each.PaperFunction,
            new Method($"chaos, {map}", "chaos", ("map", map), ("batch", 1))
            {
                Evaluations = 50_000,
                Target = each.Target,
            },
            Runs));

        Measurement[] Walk(Method method) =>
            Array.ConvertAll(
                Cases, each => runner.Measure(each.PaperFunction with { Plain = each.FromStart }, method, Runs));

        Claim Beats(string statement, Measurement[] rivals) =>
            Verdicts.Beats(statement, [.. hybrid.Zip(rivals, (own, rival) => own.Against(rival, Tolerance))]);
    }

    private static ResultRow[] Steps(Measurement measurement, double? published) =>
    [
        measurement.Row(
            Metric.MeanSteps, sample => sample.MeanSteps, published is { } steps ? Estimate.Exactly(steps) : null),
        measurement.Row(
            Metric.SuccessPercent,
            sample => Statistics.Percent(100.0 * sample.Steps.Length / sample.Runs.Count, sample.Runs.Count)),
    ];

    private static ResultRow Success(Measurement measurement, double? published) => measurement.Row(
        Metric.SuccessPercent,
        sample => sample.Success(Tolerance),
        published is { } percent ? Statistics.Percent(percent, PublishedRuns) : null);

    /// <summary>A run that never meets the target ranks last.</summary>
    private static PairedScores Race(Measurement own, Measurement rival)
    {
        return new PairedScores(own.Function, Times(own), Times(rival));

        static double[] Times(Measurement each) =>
            [.. each.Plain.Runs.Select(run => run.MetTarget ? run.Evaluations : double.PositiveInfinity)];
    }

    private static (string, Estimate?) Saving(Measurement own, Measurement rival) => (
        own.Function,
        own.Plain.Steps.Length > 1 && rival.Plain.Steps.Length > 1
            ? Statistics.Ratio(rival.Plain.ExpectedSteps!, own.Plain.ExpectedSteps!)
            : null);

    /// <param name="Benchmark">The function's name.</param>
    /// <param name="Formula">The function again, since only a formula's variables can have a start.</param>
    /// <param name="Bound">The box is ± this.</param>
    /// <param name="Starts">The start points of Table 2.</param>
    /// <param name="Target">The value that ends a run of Table 1.</param>
    /// <param name="Steps">The published steps with the logistic map and the skew tent.</param>
    /// <param name="Percents">The published success of the hybrid, Alopex and steepest descent.</param>
    private sealed record Case(
        string Benchmark, string Formula, double Bound, Value[][] Starts, double Target,
        double[] Steps, double[] Percents)
    {
        public PaperFunction PaperFunction => PaperFunction.Benchmark(Benchmark, Starts[0].Length, (-Bound, Bound));

        public Study FromStart(int run) => new()
        {
            Objective = new FormulaObjective(Formula),
            Variables = [Variable.Real("x", -Bound, Bound) with { Size = Starts[0].Length, Start = Starts[run % 2] }],
        };
    }
}
