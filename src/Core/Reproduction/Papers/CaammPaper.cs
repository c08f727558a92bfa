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
            .. Published.Select(each => Array.ConvertAll(subjects, f => runner.Measure(f, each.Method, Runs))),
        ];
        const string Settings = "50 individuals, at most 1,000 generations; 10 variables, and 30 for the sphere.";
        return new PaperReport(
            Id,
            "Adaptive cultural algorithm with mixed mutation",
            [
                new("Tables 3 and 4: accuracy", Settings, Rows((runs, figures, f) => runs.Row(
                    Metric.MeanValue,
                    sample => sample.MeanValue,
                    Statistics.Mean(figures.Means[f], figures.Deviations[f], Runs)))),
                new("Tables 3 and 4: generations", "The same runs. The paper gives its ε only as a range.",
                    Rows((runs, figures, f) => runs.Row(
                        Metric.MeanGenerations, Generations, Estimate.Exactly(figures.Generations[f])))),
            ],
            [
                Beats("CAAMM I beats fast evolutionary programming.", 2),
                Beats("CAAMM I beats the plain cultural algorithm.", 3),
                Beats("Chaotic mutation (I) beats Gaussian mutation (II).", 1),
                Beats("A floor under each operator's share (α = 0.3) beats none (α = 0).", 4),
                Beats("Adapting the operators' shares (α = 0.3) beats keeping them even (α = 0.5).", 6),
            ]);

        ResultRow[] Rows(Func<Measurement, Figures, int, ResultRow> row) =>
            [.. subjects.SelectMany((_, f) => Published.Select((figures, m) => row(measured[m][f], figures, f)))];

        Claim Beats(string statement, int rival) =>
            Verdicts.Beats(statement, [.. measured[0].Zip(measured[rival], (own, other) => own.Against(other))]);
    }

    private static Estimate Generations(Sample sample) =>
        Statistics.Mean([.. sample.Runs.Select(run => ((double)run.Evaluations / Population) - 1)]);

    /// <summary>What the paper prints for one algorithm, for each function in turn.</summary>
    private sealed record Figures(Method Method, double[] Means, double[] Deviations, double[] Generations);
}
