using static ChaosOpt.Tests.Fits.SampleFits;

namespace ChaosOpt.Tests.Fits;

public sealed class IntervalTests
{
    /// <summary>The figures are those of SciPy's curve_fit and t.ppf.</summary>
    [Fact]
    public void A_knife_edge_scan_has_SciPys_intervals_correlations_and_propagated_error()
    {
        double[] y =
        [
            10.055, 10.017, 9.972, 9.926, 9.841, 9.729, 9.087, 7.814, 5.884, 3.669, 1.713, 0.753, 0.107, 0.139, 0.037,
            -0.023, 0.067,
        ];
        var data = FitData.FromColumns(("x", y.Select((_, i) => i / 4.0)), ("y", y));
        var study = new Study
        {
            Objective = new FitObjective("y ~ a*erfc(u)", data) { Let = Lets("u: b*(x - c)", "ratio: a/b", "two: 2") },
            Variables = [Variable.Real("a", 0, 20), Variable.Real("b", 0, 10), Variable.Real("c", 0, 4)],
            Stop = new StopRules { Evaluations = 2000 },
            Seed = 1,
        };

        FitSummary fit = StudyResult.FromJson(Optimizer.Run(study, null, Token).ToJson()).Fit!;

        Assert.Equal(
            [4.9609689, 5.01770466, 1.5611498, 1.65349062, 2.08756007, 2.10621369],
            fit.Intervals.Values.SelectMany(ends => ends!),
            (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(
            [1, -0.395869, -0.475344, -0.395869, 1, 0.188174, -0.475344, 0.188174, 1],
            fit.Correlations.Values.SelectMany(row => row.Values),
            (a, b) => Math.Abs(a - b) < 2e-6);
        Assert.Equal(["ratio"], fit.Derived.Keys);
        AssertNear(3.10413367, fit.Derived["ratio"].Value, 1e-6);
        AssertNear(0.04546356, fit.Derived["ratio"].StandardError, 1e-5);
        AssertNear(3.10413367 + (2.14478669 * 0.04546356), fit.Derived["ratio"].Interval![1], 1e-6);
    }

    [Fact]
    public void A_product_is_determined_where_its_factors_are_not()
    {
        var line = new FitObjective("y ~ c + slope*x", Five) { Let = Lets("slope: a*b", "ratio: a/b") };

        FitSummary fit = Summarize(line, At("a", 2), At("b", 0.3), At("c", 2.2));

        Assert.Equal((null, null), (fit.Intervals["a"], fit.Derived["ratio"].StandardError));
        Assert.Equal(["c"], fit.Correlations.Keys);
        AssertNear(Math.Sqrt(2.4 / 2 / 10), fit.Derived["slope"].StandardError, 1e-12);
    }

    [Fact]
    public void What_is_fixed_discrete_or_at_a_bound_has_no_interval()
    {
        var line = new FitObjective("y ~ a + b*x^n + c", Five) { Let = Lets("k: 2*n + c", "m: 2*a", "bad: log(-b)") };

        FitSummary fit = Summarize(
            line,
            Variable.Real("a", 0, 2) with { Start = [2] },
            At("b", 0.6),
            Variable.Real("c", 0, 0),
            Variable.Whole("n", 1, 3) with { Start = [1] });

        Assert.Equal([("a", false), ("b", true)], fit.Intervals.Select(each => (each.Key, each.Value is not null)));
        Assert.Equal(new DerivedValue(2, null, null), fit.Derived["k"]);
        Assert.Equal(new DerivedValue(null, null, null), fit.Derived["bad"]);
        AssertNear(2 * fit.StandardErrors["a"]!.Value, fit.Derived["m"].StandardError, 1e-14);
        Assert.Null(fit.Derived["m"].Interval);
    }

    [Fact]
    public void With_no_degrees_of_freedom_a_let_has_its_value_alone()
    {
        var data = FitData.FromColumns(("x", [1, 2]), ("y", [3, 5]));

        FitSummary fit =
            Summarize(new FitObjective("y ~ a + b*x", data) { Let = Lets("s: a + b") }, At("a", 1), At("b", 2));

        Assert.Equal((null, 0), (fit.Intervals["a"], fit.Correlations.Count));
        Assert.Equal(new DerivedValue(3, null, null), fit.Derived["s"]);
    }

    private static Dictionary<string, string> Lets(params string[] lets) =>
        lets.Select(each => each.Split(": ")).ToDictionary(pair => pair[0], pair => pair[1]);
}
