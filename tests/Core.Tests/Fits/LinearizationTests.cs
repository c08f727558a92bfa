using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using static ChaosOpt.Tests.Fits.SampleFits;
using static ChaosOpt.Tests.Seeded;

namespace ChaosOpt.Tests.Fits;

public sealed class LinearizationTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1e-170)]
    [InlineData(1e170)]
    public void The_factor_has_the_products_of_the_columns_and_the_values_are_the_usual_ones(double scale) =>
        ForSeeds(12, random =>
        {
            int rows = random.Next(2) == 0 ? random.Next(1, 12) : random.Next(200, 900);
            (double[] x, double[] y, double[] w) =
                (Draw(random, rows, 0, 3), Draw(random, rows, -2, 2), Draw(random, rows, 0.1, 9));
            var data = FitData.FromColumns(("x", x), ("y", y.Select(each => each * scale)), ("w", w));
            var fit = new FitObjective(FormattableString.Invariant($"y ~ {scale}*a*exp(-b*x)"), data) { Weights = "w" };
            double[] p = Draw(random, 2, 0.1, 2);
            double[][] points = [p, [p[0] + 0.01, p[1]], [p[0], p[1] - 0.01]];
            (Evaluator evaluator, Batch batch, _) = Prepare(fit, 100, points);
            Batch usual = Prepare(fit, 100, points).Batch;
            var r = new LaneMatrix(3, 3);
            Array.Fill(r.Data, 7);

            Assert.True(evaluator.LinearizeAsync(batch, r).AsTask().IsCompletedSuccessfully);
            Assert.Equal(3, evaluator.Used);
            Assert.True(evaluator.EvaluateAsync(usual).AsTask().IsCompletedSuccessfully);

            Assert.Equal(usual.Values, batch.Values);
            double[][] residuals = Array.ConvertAll(points, at => x.Select(
                (_, row) => Math.Sqrt(w[row]) * (y[row] - (at[0] * Math.Exp(-at[1] * x[row])))).ToArray());
            AssertFactor([Step(residuals, 1), Step(residuals, 2), residuals[0]], r, scale);
        });

    [Fact]
    public async Task A_column_that_fails_in_a_late_row_becomes_zeros()
    {
        double[] x = [.. Enumerable.Range(0, 600).Select(row => row / 100.0)];
        var fit = new FitObjective("x ~ sqrt(a - x) + b*x", FitData.FromColumns(("x", x)));
        double[][] points = [[6, 1], [5.9, 1], [6, 1.5]];
        (Evaluator evaluator, Batch batch, RoundCounters counters) = Prepare(fit, 100, points);
        var r = new LaneMatrix(3, 3);

        await evaluator.LinearizeAsync(batch, r);

        double[][] residuals = Array.ConvertAll(
            points, at => Array.ConvertAll(x, each => each - Math.Sqrt(at[0] - each) - (at[1] * each)));
        AssertFactor([new double[600], Step(residuals, 2), residuals[0]], r, 1);
        Assert.Equal([0, 0, 0], r.Row(0)[..3].ToArray());
        Assert.Equal((true, 1L), (batch[1].IsFailed, counters.Failures));
    }

    [Fact]
    public async Task The_budget_cuts_it_short()
    {
        (Evaluator evaluator, Batch batch, _) = Prepare(new("y ~ a + b*x", Five), 2, [[0, 0], [1, 0], [0, 1]]);

        await Assert.ThrowsAsync<StepCutShortException>(async () => await evaluator.LinearizeAsync(batch, new(3, 3)));

        Assert.Equal(2, evaluator.Used);
    }

    private static double[] Step(double[][] residuals, int member) =>
        [.. residuals[member].Zip(residuals[0], (to, from) => to - from)];

    private static (Evaluator Evaluator, Batch Batch, RoundCounters Counters) Prepare(
        FitObjective fit, long budget, double[][] points)
    {
        var batch = new Batch(2, points.Length);
        foreach ((int member, double[] point) in points.Index())
        {
            batch.Points.WriteColumn(member, point);
        }

        var counters = new RoundCounters(budget, Token);
        var record = new IslandRecord(Problem.Create(fit, AAndB), double.NegativeInfinity) { Counters = counters };
        return (new Evaluator(record), batch, counters);
    }

    private static void AssertFactor(double[][] columns, LaneMatrix r, double scale)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            Assert.True(r[i, i] >= 0);
            for (int j = 0; j < columns.Length; j++)
            {
                double product = Enumerable.Range(0, columns.Length).Sum(k => r[k, i] / scale * (r[k, j] / scale));
                Assert.Equal(Dot(i, j), product, 1e-10 * Math.Sqrt(Dot(i, i) * Dot(j, j)));
                Assert.True(j >= i || r[i, j] == 0);
            }
        }

        double Dot(int i, int j) => columns[i].Zip(columns[j], (one, other) => one * other).Sum();
    }
}
