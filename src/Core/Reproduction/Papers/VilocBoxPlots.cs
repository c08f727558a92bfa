using ChaosOpt.Benchmarks;
using ChaosOpt.Reproduction.Figures;

namespace ChaosOpt.Reproduction.Papers;

/// <summary>
/// The VILOC paper's shorter runs, which it gives as box plots and curves: in the usual bounds [a, b], and in wider
/// ones. Its figures are missing from the text, so none can be compared number by number.
/// </summary>
internal sealed class VilocBoxPlots
{
    private const int Runs = 30;
    private const int Budget = 30_000;

    private static readonly VilocFigures[] Functions =
        [.. VilocFigures.Table.Where(each => each.Id is "F1" or "F3" or "F6" or "F9")];

    /// <summary>For each function, the runs of VILOC and then of each baseline.</summary>
    private readonly Measurement[][] usual, larger, widened, offCentre, shifted;

    public VilocBoxPlots(ReproductionRunner runner, IReadOnlyList<string> algorithms)
    {
        usual = Measure("in 30-D", each => each.Function(30));
        larger = Measure("in 50-D", each => each.Function(50));
        widened = Measure("in [10a, 10b]", each => Stretched(each, 10, 10));
        offCentre = Measure("in [5a, 15b]", each => Stretched(each, 5, 15));
        shifted = Measure("shifted", each => each.Function(30) with { Plain = each.Function(30).Shifted! });

        Measurement[][] Measure(string setting, Func<VilocFigures, PaperFunction> function) =>
        [
            .. Functions.Select(function).Select(tested => algorithms.Select(name => runner.Measure(
                tested with { Name = $"{tested.Name} {setting}", Shifted = null },
                Method.Spending(Budget, name) with { IsTraced = true },
                Runs)).ToArray()),
        ];
    }

    public ResultTable Table => new(
        "Shorter runs, and wider bounds",
        "30,000 evaluations, and 30 variables unless it says 50. [a, b] are the usual bounds.",
        [
            .. Functions
                .SelectMany((_, f) => new[] { usual, larger, widened, offCentre, shifted }.SelectMany(all => all[f]))
                .Select(each => each.Row(Metric.MedianError, sample => sample.MedianError)),
        ]);

    public Claim Claim => Verdicts.IsAsGood(
        "It is as accurate with the bounds [10a, 10b] and [5a, 15b].",
        [.. widened.Concat(offCentre).Zip(usual.Concat(usual), (wide, narrow) => wide[0].Against(narrow[0]))]);

    public IReadOnlyList<PaperFigure> Figures =>
    [
        Boxes("30 variables", "The final errors after 30,000 evaluations.", usual),
        Boxes("50 variables", "The same with 50 variables.", larger),
        Boxes("bounds [10a, 10b]", "30 variables, in a box ten times as wide.", widened),
        Boxes("bounds [5a, 15b]", "The optimum is off the centre of the box, but still at the origin.", offCentre),
        Boxes("shifted", "Not in the paper: the usual bounds, with the optimum at a random place.", shifted),
        Curves("Convergence", "30 variables, in the usual bounds.", usual),
        Curves("Convergence, shifted", "Not in the paper: the same with the optimum at a random place.", shifted),
    ];

    private static PaperFunction Stretched(VilocFigures figures, double lower, double upper)
    {
        Benchmark benchmark = BenchmarkCatalogue.Find(figures.Benchmark);
        return figures.Function(30, (lower * benchmark.Min, upper * benchmark.Max));
    }

    private static PaperFigure Boxes(string setting, string method, Measurement[][] measured) =>
        new($"Box plots, {setting}", method) { Boxes = Array.ConvertAll(measured, RunPanels.Boxes) };

    private static PaperFigure Curves(string title, string method, Measurement[][] measured) =>
        new(title, method) { Plots = Array.ConvertAll(measured, RunPanels.Convergence) };
}
