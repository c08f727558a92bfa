using static System.FormattableString;

namespace ChaosOpt.Reproduction.Papers;

/// <summary>The swarm with chaotic local search against plain chaos search.</summary>
internal sealed class ChaosPsoPaper : Paper
{
    private const int Runs = 10;
    private const int RunsForClaims = 100;
    private const int BaselineBudget = 10_000;

    private static readonly Method Swarm = new("chaos-pso", "chaos-pso") { IsTraced = true };

    private static readonly Method TwoStage =
        Method.Spending(BaselineBudget, "chaos").With("chaos, two-stage", ("batch", 1)) with { IsTraced = true };

    private static readonly Method OneStage = TwoStage.With("chaos, one-stage", ("variant", "one-stage"));

    /// <summary>Each district's place, and the two factors T and w of its weight.</summary>
    private static readonly (string Name, double U, double V, double T, double W)[] Districts =
    [
        ("A", 46.4, 47.7, 1.67, 1.21), ("B", 42.1, 43.9, 0.72, 1.24), ("C", 37.5, 45.6, 1.45, 1.22),
        ("D", 34.3, 40.2, 4.59, 1.23),
    ];

    /// <summary>The cost of walking from a car park to four districts. It is least in the busiest, the last.</summary>
    private static readonly PaperFunction Parking = new("parking", 47.57794335304932, _ => new Study
    {
        Variables = [Variable.Real("u", 0, 100), Variable.Real("v", 0, 100)],
        Objective = new FormulaObjective(string.Join(
            " + ", Districts.Select(d => Invariant($"{d.T}*{d.W}*sqrt((u - {d.U})^2 + (v - {d.V})^2)")))),
    });

    public override string Id => "003";

    public override IReadOnlyList<string> Algorithms => ["chaos-pso"];

    public override PaperReport Reproduce(ReproductionRunner runner)
    {
        PaperFunction rosenbrock = PaperFunction.Benchmark("rosenbrock", 2, (-10, 10));
        Measurement[] swarm =
        [
            runner.Measure(rosenbrock, Swarm, Runs),
            runner.Measure(Parking, Swarm.With(Swarm.Name, ("iterations", 9000)), Runs),
        ];
        Measurement[] oneStage = OnBoth(OneStage, Runs), twoStage = OnBoth(TwoStage, Runs);

        Method brief = Swarm with { Evaluations = BaselineBudget };
        Measurement[] briefSwarm = OnBoth(brief, RunsForClaims), briefChaos = OnBoth(TwoStage, RunsForClaims);
        Measurement[] noChaos = OnBoth(brief.With("chaos-pso, no local search", ("chaos_steps", 0)), RunsForClaims);
        return new PaperReport(
            Id,
            "Particle swarm with chaotic local search (Liu and Yang, 2021)",
            [
                new("Tables 1 and 3", "The swarm has 8,000 iterations of up to 190 evaluations (9,000 for parking), "
                    + "and chaos search 10,000 evaluations. The paper does not say which chaos search it used.",
                [
                    Error(swarm[0], 0.0022), Error(oneStage[0], 0.0059), Error(twoStage[0], 0.0059),
                    Error(swarm[1], 0.8987), Error(oneStage[1], 0.9571), Error(twoStage[1], 0.9571),
                    Best(swarm[1], 47.5805), Best(oneStage[1], 47.7099), Best(twoStage[1], 47.7099),
                ]),
                new("With equal budgets", "10,000 evaluations each.",
                [
                    .. briefSwarm.Concat(noChaos).Concat(briefChaos)
                        .Select(each => each.Row(Metric.MedianError, sample => sample.MedianError)),
                ]),
            ],
            [
                Beats("The swarm beats one-stage chaos search, with the paper's budgets.", swarm, oneStage),
                Beats("It beats two-stage chaos search, with the paper's budgets.", swarm, twoStage),
                Beats("It beats two-stage chaos search with equal budgets.", briefSwarm, briefChaos),
                Beats("The chaotic local search makes the swarm more accurate.", briefSwarm, noChaos),
            ])
        {
            Figures =
            [
                new("The parking results", "Where each run of Table 3 puts the car park, among the four districts.")
                {
                    Plots = Maps(swarm[1], twoStage[1], oneStage[1]),
                },
            ],
        };

        Measurement[] OnBoth(Method method, int runs) =>
            [runner.Measure(rosenbrock, method, runs), runner.Measure(Parking, method, runs)];
    }

    /// <summary>All the districts, and a closer look at the results.</summary>
    private static PlotPanel[] Maps(params Measurement[] measured)
    {
        PlotSeries[] results = Array.ConvertAll(measured, each => PlotSeries.Of(
            each.Algorithm, SeriesKind.Points, each.Plain.Traces.Select(trace => (trace.Best["u"], trace.Best["v"]))));
        return
        [
            new("The districts", new("u", 28, 52), new("v", 35, 50), [.. results, Places(..)]),
            new("Near district D", new("u"), new("v"), [.. results, Places(^1..)])
            {
                Caption = "The optimum is D itself, so the points of accurate runs cover each other there.",
            },
        ];

        static PlotSeries Places(Range shown) =>
            PlotSeries.Of("districts", SeriesKind.Points, Districts[shown].Select(d => (d.U, d.V))) with
            {
                Names = [.. Districts[shown].Select(d => Invariant($"{d.Name}, weight {d.T * d.W:f1}"))],
            };
    }

    private static ResultRow Error(Measurement measurement, double published) =>
        measurement.Row(Metric.RootMeanSquareError, sample => sample.RootMeanSquareError, Estimate.Exactly(published));

    private static ResultRow Best(Measurement measurement, double published) =>
        measurement.Row(Metric.BestValue, sample => sample.BestValue, Estimate.Exactly(published));

    private static Claim Beats(string statement, Measurement[] own, Measurement[] rivals) =>
        Verdicts.Beats(statement, [.. own.Zip(rivals, (each, rival) => each.Against(rival))]);
}
