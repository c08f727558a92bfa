using ChaosOpt.Fits;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Tests.Formulas;
using static ChaosOpt.Tests.Fits.SampleFits;
using static ChaosOpt.Tests.Seeded;

namespace ChaosOpt.Tests.Fits;

public sealed class FitValueTests
{
    [Theory]
    [InlineData(8, false, 150)]
    [InlineData(30, false, 40)]
    [InlineData(300, true, 10)]
    public void A_point_has_the_bits_of_a_plain_reference_in_any_batch(int size, bool total, int cases)
    {
        int finite = 0;
        ForSeeds(cases, random =>
        {
            // The random formulas' name 'a' is a column here.
            RandomFormula model = RandomFormula.Draw(random, size, total);
            int rows = random.Next(3) == 0 ? random.Next(250, 600) : random.Next(1, 20);
            (double[] a, double[] y, double[] w) =
                (Draw(random, rows, 0.1, 3), Draw(random, rows, -2, 2), Draw(random, rows, 0.1, 9));
            var data = FitData.FromColumns(("a", a), ("y", y), ("w", w));
            bool weighted = random.Next(2) == 0;

            // The branch keeps a part that is NaN whatever the variables from being refused.
            var fit = new FitObjective($"y ~ if(b < 9, {model.Text}, 0)", data) { Weights = weighted ? "w" : null };
            var problem = Problem.Create(fit, [Variable.Real("b", 0, 3), Variable.Real("x", 0, 3) with { Size = 4 }]);
            int count = random.Next(1, 5);
            var points = new LaneMatrix(5, count + random.Next(20));
            var outputs = new LaneMatrix(1, count);
            Draw(random, points.Data.Length, 0, 3).CopyTo(points.Data, 0);

            problem.Compute(points, count, outputs, null, Token);

            for (int member = 0; member < count; member++)
            {
                double[] point = new double[5];
                points.ReadColumn(member, point);
                double expected = SumOfSquares(Enumerable.Range(0, rows).Select(row =>
                    (y[row] - model.Value([a[row], .. point, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]))
                    * (weighted ? Math.Sqrt(w[row]) : 1)));
                Assert.True(expected.Equals(outputs[0, member]), $"{model.Text}: {outputs[0, member]}, not {expected}");
                finite += double.IsFinite(expected) ? 1 : 0;
            }
        });
        Assert.True(finite > cases / 2, $"Only {finite} values were finite.");
    }

    [Fact]
    public void A_million_rows_sum_without_a_growing_error()
    {
        var data = FitData.FromColumns(("y", Enumerable.Repeat(0.1, 1_000_003)));

        AssertNear(0.1 * 0.1 * 1_000_003, ValueAt(new("y ~ a", data), 0, 0), 2e-15);
    }

    [Theory]
    [InlineData("y ~ a + b*x", null, 2.4)]
    [InlineData("`Y` ~ a + b*x", null, 2.4)]
    [InlineData("y - a ~ b*x", null, 2.4)]
    [InlineData("0 ~ a + b*x - y", null, 2.4)]
    [InlineData("y ~ line", null, 2.4)]
    [InlineData("log(exp(y)) ~ a + b*x", "4", 9.6)]
    [InlineData("y ~ a + b*x", "x", 0.64 + (2 * 0.36) + 3 + (4 * 0.36) + (5 * 0.04))]
    [InlineData("y + 0*log(x - 1) ~ a + b*x", "x > 1", 2.4 - 0.64)]
    public void Sides_lets_letter_case_and_weights_mean_what_they_say(string formula, string? weights, double expected)
    {
        var fit = new FitObjective(formula, Five)
        {
            Weights = weights,
            Let = new Dictionary<string, string> { ["line"] = "a + slope*x", ["slope"] = "sqrt(b^2)" },
        };

        AssertNear(expected, ValueAt(fit, 2.2, 0.6), 1e-14);
    }

    [Fact]
    public void Letter_case_tells_apart_what_would_clash()
    {
        var data = FitData.FromColumns(("t", [1]), ("T", [10]), ("A", [100]), ("E", [double.NaN]), ("pi", [3]));

        Assert.Equal(Math.Pow(111 + 3 + 0.5, 2), ValueAt(new("t + T + A + pi ~ -a*log(e)", data), 0.5, 0), 1e-9);
    }

    [Fact]
    public void A_column_can_pick_each_groups_own_element()
    {
        var data = FitData.FromColumns(("group", [1, 2, 3, 2, 1]), ("y", [10, 20, 31, 22, 10]));
        var problem = Problem.Create(
            new FitObjective("y ~ level[group]", data), [Variable.Real("level", 0, 40) with { Size = 3 }]);

        Assert.Equal(5, problem.ValueAt([10, 20, 30]));
    }

    [Fact]
    public void Every_kind_of_variable_and_a_constraint_work_on_any_number_of_threads()
    {
        double[] x = Draw(new Random(1), 40, 0.5, 3);
        var study = new Study
        {
            Seed = 3,
            Objective = new FitObjective(
                "y ~ k*x^n + if(form == 'raised', c, 0)",
                FitData.FromColumns(("x", x), ("y", x.Select(each => (0.02 * each * each * each) + 1))))
            {
                Constraints = ["c <= 0.99"],
            },
            Variables =
            [
                Variable.Real("k", 1e-6, 1e3) with { Scale = Scale.Log }, Variable.Whole("n", 1, 6),
                Variable.Choice("form", "plain", "raised"), Variable.Real("c", 0, 5),
            ],
            Search = new SearchSettings { Algorithm = "de", Islands = 3 },
        };

        StudyResult one = Optimizer.Run(study, new RunOptions { Threads = 1 }, Token);
        StudyResult three = Optimizer.Run(study, new RunOptions { Threads = 3 }, Token);

        Assert.Equal((one with { ElapsedSeconds = 0 }).ToJson(), (three with { ElapsedSeconds = 0 }).ToJson());
        Assert.Equal(3, one.Best!.Variables["n"]);
        Assert.InRange(one.Best.Variables["c"], 0.989, 0.99);
        Assert.Equal(["k", "c"], one.Fit!.StandardErrors.Keys);
        Assert.Equal(36, one.Fit.DegreesOfFreedom);
        Assert.Contains("constraints", Assert.Single(one.Fit.Warnings));
    }

    [Fact]
    public void A_cancellation_ends_a_batch_after_one_point()
    {
        var problem = Problem.Create(new FitObjective("y ~ a + b*x", Five), AAndB);

        Assert.Equal(
            1, problem.Compute(new LaneMatrix(2, 50), 50, new LaneMatrix(1, 50), null, new CancellationToken(true)));
    }

    /// <summary>The documented order in scalar code, so that a match shows that no vector width matters.</summary>
    private static double SumOfSquares(IEnumerable<double> residuals)
    {
        (double sum, double lost) = (0, 0);
        foreach (double[] block in residuals.Chunk(FitFunction.BlockRows))
        {
            double[] lanes = new double[8];
            foreach ((int row, double residual) in block.Index())
            {
                lanes[row % 8] += residual * residual;
            }

            double term = Quarter(0) + Quarter(2) + (Quarter(1) + Quarter(3));
            lost += Math.Min(sum, term) - (sum + term - Math.Max(sum, term));
            sum += term;

            double Quarter(int lane) => lanes[lane] + lanes[lane + 4];
        }

        return double.IsFinite(sum) ? sum + lost : sum;
    }
}
