using ChaosOpt.Numerics;

namespace ChaosOpt.Reproduction.Papers;

/// <summary>What no paper tests: whether the algorithms owe their results to where the optimum lies.</summary>
internal sealed class BiasSurvey : Paper
{
    private const int Runs = 30;
    private const int Dimension = 10;
    private const int Budget = 30_000;
    private const double Bound = 5.12;

    /// <summary>Far from any stream of a search, which must not draw the optimum.</summary>
    private const long Stream = 0x42494153;

    private static readonly Method Viloc = Method.Spending(Budget, "viloc");
    private static readonly Method Invariant = Viloc.With("viloc, shift-invariant", ("variant", "shift-invariant"));
    private static readonly Method Caamm =
        Method.Spending(Budget, "caamm").With("caamm I", ("tolerance", 0), ("interval", 1));

    private static readonly Method[] Methods =
    [
        Viloc,
        Invariant,
        Invariant.With("viloc, shift-invariant, all coordinates", ("few_coordinates", false)),
        Method.Spending(Budget, "chaos-bfgs"),
        Caamm,
        Caamm.With("caamm II", ("variant", "gaussian")),
        Method.Spending(Budget, "chaos-pso"),
        Method.Spending(Budget, "chaos-pso").With("chaos-pso, batch = 1", ("batch", 1)),
        Method.Spending(Budget, "chaos-alopex").With("chaos-alopex", ("min_rounds", Budget)),
        Method.Spending(Budget, "de"),
        Method.Spending(Budget, "pso"),
        Method.Spending(Budget, "chaotic-firefly"),
        Method.Spending(Budget, "chaotic-tlbo"),
    ];

    public override string Id => "bias";

    public override IReadOnlyList<string> Algorithms => [];

    public override PaperReport Reproduce(ReproductionRunner runner)
    {
        PaperFunction[] subjects =
        [
            PaperFunction.Benchmark("sphere", Dimension),
            PaperFunction.Benchmark("rastrigin", Dimension),
            new("rastrigin, moved", 0, run => Displaced(run, rotated: false)),
            new("rastrigin, rotated", 0, run => Displaced(run, rotated: true)),
        ];
        Measurement[][] measured =
            [.. Methods.Select(method => Array.ConvertAll(subjects, each => runner.Measure(each, method, Runs)))];
        IEnumerable<ResultRow> rows = subjects.SelectMany((_, f) => measured.Select(all => all[f]))
            .Select(each => each.Row(Metric.MedianError, sample => sample.MedianError));
        return new PaperReport(
            Id,
            "Bias towards the origin and the centre",
            [
                new("Where the optimum lies", "10 variables, 30,000 evaluations. Moved: the box is shifted with the "
                    + "function, so the optimum is at its centre but not at the origin. Rotated: shifted, and "
                    + "turned at random.", [.. rows]),
            ],
            [
                .. measured.Select(all => Verdicts.IsAsGood(
                    $"{all[0].Algorithm} does as well when the function is shifted.",
                    [.. all[..2].Select(
                        each => new PairedScores(each.Function, each.Shifted!.Errors, each.Plain.Errors))])),
            ]);
    }

    /// <summary>Rastrigin's function of R(x − o). Where R is the identity, the box moves by o too.</summary>
    private static Study Displaced(int run, bool rotated)
    {
        var random = new RandomStream(run, Stream);
        double[] optimum = [.. Enumerable.Range(0, Dimension).Select(_ => Bound * random.NextDouble(-0.8, 0.8))];
        double[][]? axes = rotated ? Rotation(random) : null;
        return new Study
        {
            Variables =
            [
                .. optimum.Select(o => rotated ? 0 : o)
                    .Select((centre, j) => Variable.Real($"x{j}", centre - Bound, centre + Bound)),
            ],
            Objective = new FunctionObjective(point =>
            {
                Span<double> offset = stackalloc double[Dimension];
                for (int j = 0; j < Dimension; j++)
                {
                    offset[j] = point.Slots[j] - optimum[j];
                }

                double sum = 0;
                for (int j = 0; j < Dimension; j++)
                {
                    double y = axes is null ? offset[j] : Dot(axes[j], offset);
                    sum += (y * y) + (10 * (1 - LaneMath.CosTwoPi(new(y))[0]));
                }

                return sum;
            }),
        };
    }

    /// <summary>Normal vectors, made orthonormal by Gram and Schmidt's process.</summary>
    private static double[][] Rotation(RandomStream random)
    {
        List<double[]> axes = [];
        while (axes.Count < Dimension)
        {
            double[] axis = [.. Enumerable.Range(0, Dimension).Select(_ => random.NextNormal())];
            foreach (double[] earlier in axes)
            {
                double along = Dot(axis, earlier);
                axis = [.. axis.Zip(earlier, (a, b) => a - (along * b))];
            }

            double length = Math.Sqrt(Dot(axis, axis));
            axes.Add(Array.ConvertAll(axis, a => a / length));
        }

        return [.. axes];
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            sum += a[j] * b[j];
        }

        return sum;
    }
}
