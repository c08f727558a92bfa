using ChaosOpt.Views;
using static ChaosOpt.Tests.Fits.SampleFits;

namespace ChaosOpt.Tests.Views;

public sealed class FitViewTests
{
    [Theory]
    [InlineData("y ~ a + b*x")]
    [InlineData("a + b*x ~ `y`")]
    public async Task A_line_has_its_rows_its_residuals_and_a_smooth_curve(string formula)
    {
        FitView fit = (await Viewed.RunAsync(new FitObjective(formula, Five), AAndB)).View.Fit!;

        Assert.Equal(("y", "x", 5, 0), (fit.Left, fit.Predictor, fit.Rows, fit.Outliers));
        Assert.Equal([1, 2, 3, 4, 5], fit.X!);
        Assert.Equal([2, 4, 5, 4, 5], fit.Observed);
        Assert.Equal([-0.8, 0.6, 1, -0.6, -0.2], fit.Residuals.Select(each => Math.Round(each, 5)));
        Assert.Equal((400, 1, 5), (fit.Curve!.X.Length, fit.Curve.X[0], fit.Curve.X[^1]));
        Assert.All(fit.Curve.X.Zip(fit.Curve.Y), at => Assert.Equal(2.2 + (0.6 * at.First), at.Second, 1e-5));

        // The textbook's t s √(1/n + (x − mean)² / Sxx).
        Assert.All(fit.Curve.X.Zip(fit.Curve.Reach!), at =>
            AssertNear(3.182446305 * Math.Sqrt(0.8 * (0.2 + (Math.Pow(at.First - 3, 2) / 10))), at.Second, 1e-6));
    }

    [Theory]
    [InlineData("y ~ k[g]*x")]
    [InlineData("y ~ (k[1]*(2 - g) + k[2]*(g - 1))*x")]
    public async Task Each_group_has_a_curve_and_a_band_over_its_own_rows(string formula)
    {
        var data = FitData.FromColumns(("g", [2, 2, 2, 1, 1]), ("x", [1, 2, 3, 1, 2]), ("y", [4, 7, 8, 2, 4]));
        Viewed study =
            await Viewed.RunAsync(new FitObjective(formula, data), [Variable.Real("k", 0, 9) with { Size = 2 }]);

        FitView fit = study.View.Fit!;
        Assert.Equal(("x", null), (fit.Predictor, fit.Curve));
        Assert.Equal([1, 1, 1, 0, 0], fit.GroupOfRow!);
        Assert.Equal(
            [("g = 1", 2, 4), ("g = 2", 3, 9)],
            fit.Groups.Select(each => (each.Label, each.Curve!.X[^1], Math.Round(each.Curve.Y[^1], 5))));
        AssertNear(3.182446305 * Math.Sqrt(3.0 / 3 / 14) * 3, fit.Groups[1].Curve!.Reach![^1], 1e-6);
    }

    [Fact]
    public async Task Weighted_residuals_of_an_expression_sum_to_the_value()
    {
        var data = FitData.FromColumns(
            ("u", [1, 2, 3, 4, 5]), ("v", [2, 1, 7, 3, 3]), ("y", [3, 5, 9, 8, 20]), ("w", [1, 0, 4, 9, 2]));
        Viewed study = await Viewed.RunAsync(new FitObjective("log(y) ~ a*u + b*v", data) { Weights = "w" }, AAndB);

        FitView fit = study.View.Fit!;
        Assert.Equal(("log(y)", null, null), (fit.Left, fit.Predictor, fit.Curve));
        Assert.All(fit.Observed.Zip([3, 9, 8, 20]), row => Assert.Equal(Math.Log(row.Second), row.First, 1e-12));
        AssertNear(study.Result.Best!.Value, fit.Residuals.Sum(each => each * each), 1e-12);
    }

    [Fact]
    public async Task Many_rows_are_thinned_with_their_outliers_kept()
    {
        const int Rows = 200_000;
        int[] spoilt = [7, 123_456, Rows - 1];
        double[] xs = Draw(new Random(1), Rows, 0, 10);
        IEnumerable<double> ys = xs.Select((x, row) => 1 + (2 * x) + (spoilt.Contains(row) ? 50 : 0));
        var data = FitData.FromColumns(("x", xs), ("y", ys));
        Viewed study = await Viewed.RunAsync(new FitObjective("y ~ a + b*x", data), AAndB);

        FitView fit = study.View.Fit!;
        Assert.Equal((Rows, Rows, FitPlotter.MostSampled), (fit.Rows, fit.Scanned, fit.Numbers.Length - fit.Outliers));
        Assert.Equal(spoilt, fit.Numbers.Where((_, i) => fit.Residuals[i] > 40).Select(row => row - 1).Order());
        Assert.Equal(fit.Numbers.Select(row => xs[row - 1]), fit.X!);

        // The first cell's middle is at a = b = -10 + half a cell.
        Surface surface = study.View.Landscape!.Surface!;
        double corner = (surface.XEdges[0] + surface.XEdges[1]) / 2;
        Assert.Contains("estimated from", surface.Note, StringComparison.Ordinal);
        AssertNear(ValueAt(new FitObjective("y ~ a + b*x", data), corner, corner), surface.Values![0], 0.02);
    }
}
