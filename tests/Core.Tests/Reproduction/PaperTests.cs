using System.Globalization;
using System.Text.Json;
using ChaosOpt.Reproduction;
using ChaosOpt.Reproduction.Papers;

namespace ChaosOpt.Tests.Reproduction;

public sealed class PaperTests
{
    [Theory]
    [InlineData("002")]
    [InlineData("004")]
    [InlineData("bias")]
    public void Every_experiment_gives_finite_figures(string id)
    {
        PaperReport report = Paper.Find(id).Reproduce(new ReproductionRunner { Runs = 2 });

        ResultRow[] rows = [.. report.Tables.SelectMany(table => table.Rows)];
        Assert.All(rows, row => Assert.Equal(2, row.Runs));
        Assert.All(rows.Where(row => row.Metric is not (Metric.MeanSteps or Metric.ExpectedSteps)), row =>
            Assert.InRange(row.Measured!.Value, row.Measured.Low, Math.Min(row.Measured.High, double.MaxValue)));
        Assert.DoesNotContain(report.Claims, claim => claim.Verdict == Support.Holds);
    }

    [Fact]
    public void Viloc_owes_its_zeros_to_the_origin_and_five_of_its_functions_are_unknown()
    {
        PaperReport report = Paper.Find("viloc").Reproduce(new ReproductionRunner { Runs = 2 });

        IReadOnlyList<ResultRow> rows = report.Tables[0].Rows;
        Assert.Equal(
            ["F10", "F14", "F15", "F19", "F21"],
            rows.Where(row => row.Verdict == Agreement.Unidentified).Select(row => row.Function));
        ResultRow rastrigin = rows.Single(row => row is { Function: "F5 rastrigin", Algorithm: "viloc" });
        Assert.Equal((0, Agreement.Agrees), (rastrigin.Measured!.Value, rastrigin.Verdict));
        Assert.InRange(rastrigin.Shifted!.Value, 100, 600);
        Assert.Equal([Support.Fails, Support.Fails], report.Claims.Skip(1).Take(2).Select(claim => claim.Verdict));

        // In ±100 the baseline would end near 100,000, where the paper has 360.
        ResultRow f8 = rows.Single(row => row is { Function: "F8 schwefel-1.2", Algorithm: "de" });
        Assert.InRange(f8.Measured!.Value, 100, 600);
        Dictionary<string, double?> worst = report.Figures.SelectMany(figure => figure.Boxes)
            .ToDictionary(panel => panel.Title, panel => panel.Algorithms[0].Quartiles.Worst);
        Assert.InRange(worst["F3 ackley in 30-D"]!.Value, 0, 1e-8);
        Assert.InRange(worst["F3 ackley in [5a, 15b]"]!.Value, 15, 22);
        Assert.Equal(0, worst["F1 sphere in [5a, 15b]"]);
    }

    [Fact]
    public void A_report_is_the_same_on_any_number_of_threads()
    {
        Assert.Equal(Report(threads: 1), Report(threads: 3));

        static string Report(int threads) =>
            JsonSerializer.Serialize(
                Paper.Find("001").Reproduce(new ReproductionRunner { Runs = 4, Threads = threads }));
    }

    [Theory]
    [InlineData("chaos", "rosenbrock", 2, 1e-9)]
    [InlineData("chaotic-firefly", "sphere", 50, 1e-3)]
    [InlineData("chaotic-tlbo", "rastrigin", 5, 2)]
    public void A_baseline_reaches_its_usual_accuracy(string algorithm, string function, int dimension, double error)
    {
        Measurement runs = new ReproductionRunner().Measure(
            PaperFunction.Benchmark(function, dimension, (-5, 5)), Method.Spending(50_000, algorithm), runs: 5);

        Assert.InRange(runs.Shifted!.MedianError.Value, 0, error);
    }

    [Theory]
    [InlineData(1, 1e-9)]
    [InlineData(8, 1e-5)]
    public void Chaos_pso_is_accurate_when_particles_follow_the_newest_best(int batch, double error)
    {
        Method method = Method.Spending(30_000, "chaos-pso").With("in turn", ("batch", batch));
        Measurement runs = new ReproductionRunner().Measure(PaperFunction.Benchmark("sphere", 10), method, runs: 9);

        Assert.InRange(runs.Shifted!.MedianError.Value, 0, error);
    }

    [Fact]
    public void The_Viloc_figures_are_the_published_ones()
    {
        string? file = BesideCheckout.Find("shared/papers/published.csv");
        Assert.SkipWhen(file is null, "The table of published figures is not beside the checkout.");

        string[] algorithms = ["VILOC", "CFA", "CTLA", "DE", "PSO"];
        string[][] lines = [.. File.ReadLines(file).Select(line => line.Split(',')).Where(cells => cells[0] == "000")];
        Assert.Equal(220, lines.Length);
        foreach (string[] cells in lines)
        {
            VilocFigures figures = VilocFigures.Table.Single(each => each.Id == cells[2]);
            Assert.Equal(
                double.Parse(cells[7], CultureInfo.InvariantCulture),
                (cells[6] == "mean" ? figures.Means : figures.Deviations)[Array.IndexOf(algorithms, cells[4])]);
        }
    }
}
