using ChaosOpt.Reproduction.Figures;

namespace ChaosOpt.Reproduction.Papers;

/// <summary>The adaptive cultural algorithm with mixed mutation, against its parts.</summary>
internal sealed class CaammPaper : Paper
{
    private const int Runs = 30;
    private const int Population = 50;

    private static readonly Method Chaotic = new("caamm I", "caamm", ("interval", 1));
    private static readonly Method Gaussian = Chaotic.With("caamm II", ("variant", "gaussian"));

    private static readonly Figures[] Published =
    [
        new(Chaotic,
            [11.12, 6.14, 0.19, 8.55], [19.51, 2.4, 0.0795, 16.22], [824, 181, 214, 801]),
        new(Gaussian,
            [79.96, 11.99, 0.24, 0.1], [222, 5.89, 0.2, 0.32], [583, 388, 225, 268]),
        new(new("fep", "fep"),
            [24.96, 1.18, 0.42, 0.45], [71.43, 0.93, 0.41, 1.4], [1000, 1000, 225, 965]),
        new(new("cultural", "cultural", ("interval", 1)),
            [54.78, 17.67, 0.74, 1230], [82.65, 8.84, 0.83, 173], [618, 290, 251, 889]),
        new(Chaotic.With("caamm I, α = 0", ("share_floor", 0)),
            [14.64, 11.54, 0.33, 117], [24.56, 7.67, 0.46, 144], [806, 96, 193, 463]),
        new(Chaotic.With("caamm I, α = 0.1", ("share_floor", 0.1)),
            [6.98, 13, 0.33, 169], [3.61, 8.15, 0.24, 274], [380, 110, 221, 507]),
        new(Chaotic.With("caamm I, α = 0.5", ("share_floor", 0.5)),
            [8.18, 7.79, 0.27, 238], [9.77, 4.55, 0.25, 320], [823, 214, 326, 673]),
    ];

    public override string Id => "002";

    public override IReadOnlyList<string> Algorithms => ["caamm", "fep", "cultural"];

    public override PaperReport Reproduce(ReproductionRunner runner)
    {
        PaperFunction[] subjects =
        [
            PaperFunction.Benchmark("rosenbrock", 10),
            PaperFunction.Benchmark("rastrigin", 10),
            PaperFunction.Benchmark("griewank", 10),
            PaperFunction.Benchmark("sphere", 30),
        ];
        Measurement[][] measured =
        [
            .. Published.Select(
                each => Array.ConvertAll(subjects, f => runner.Measure(f, each.Method with { IsTraced = true }, Runs))),
        ];
        const string Settings = "50 individuals, at most 1,000 generations; 10 variables, and 30 for the sphere.";
        return new PaperReport(
            Id,
            "Adaptive cultural algorithm with mixed mutation",
            [
                new("Tables 3 and 4: accuracy", Settings, Rows(Accuracy)),
                new("Tables 3 and 4: generations", "The same runs. The paper gives its ε only as a range.",
                    Rows((runs, figures, f) => runs.Row(
                        Metric.MeanGenerations, Generations, Estimate.Exactly(figures.Generations[f])))),
            ],
            [
                Leads("CAAMM I leads fast evolutionary programming overall.", 2),
                Verdicts.AgainstPublished(
                    "CAAMM I beats the paper's figures for the plain cultural algorithm.",
                    Agreement.Better,
                    [.. measured[0].Select((runs, f) => Accuracy(runs, Published[3], f))]),
                Leads("It also leads our reconstruction of that algorithm.", 3)
                    .Remark("The paper does not claim this, and its own baseline is far weaker."),
                Leads("Chaotic mutation (I) leads Gaussian mutation (II) overall.", 1),
                Beats("A floor under each operator's share (α = 0.3) beats none (α = 0).", 4),
                Beats("Adapting the operators' shares (α = 0.3) beats keeping them even (α = 0.5).", 6),
            ])
        {
            Figures =
            [
                new("Stacked logistic orbits, and equation 8", "The blind zones are shaded: pairs of successive "
                    + "values that did not occur. For equation 8 the value is the first of 10 coordinates.")
                {
                    Plots =
                    [
                        MapPanels.StackedOrbits(1), MapPanels.StackedOrbits(2), MapPanels.StackedOrbits(10),
                        MapPanels.SineDirection(10),
                    ],
                },
                new("Operator shares over time", "The mean over the runs that are still going. The Cauchy operator "
                    + "has the rest. α is 0.3 unless it says otherwise.")
                {
                    Plots = Panels(RunPanels.Shares, 0, 1, 4, 5),
                },
                new("Convergence", Settings) { Plots = Panels(RunPanels.Convergence, 0, 1, 2, 3) },
            ],
        };

        PlotPanel[] Panels(Func<Measurement[], PlotPanel> panel, params int[] methods) =>
            [.. subjects.Select((_, f) => panel(Array.ConvertAll(methods, m => measured[m][f])))];

        ResultRow[] Rows(Func<Measurement, Figures, int, ResultRow> row) =>
            [.. subjects.SelectMany((_, f) => Published.Select((figures, m) => row(measured[m][f], figures, f)))];

        Claim Beats(string statement, int rival) => Verdicts.Beats(statement, Contests(rival));

        Claim Leads(string statement, int rival) => Verdicts.Leads(
            statement,
            Contests(rival),
            [.. subjects.Where((_, f) => Published[0].Means[f] > Published[rival].Means[f]).Select(each => each.Name)]);

        PairedScores[] Contests(int rival) => [.. measured[0].Zip(measured[rival], (own, other) => own.Against(other))];
    }

    private static ResultRow Accuracy(Measurement runs, Figures figures, int function) => runs.Row(
        Metric.MeanValue,
        sample => sample.MeanValue,
        Statistics.Mean(figures.Means[function], figures.Deviations[function], Runs));

    private static Estimate Generations(Sample sample) =>
        Statistics.Mean([.. sample.Runs.Select(run => ((double)run.Evaluations / Population) - 1)]);

    /// <summary>What the paper prints for one algorithm, for each function in turn.</summary>
    private sealed record Figures(Method Method, double[] Means, double[] Deviations, double[] Generations);
}
