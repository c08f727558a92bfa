using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using static ChaosOpt.Tests.Fits.SampleFits;

namespace ChaosOpt.Tests.Fits;

public sealed class StatisticsTests
{
    private static readonly FitObjective Line = new("y ~ a + b*x", Five);

    public static TheoryData<string> Models =>
    [
        .. Operation.Functions.Where(each => each.Value.Arity == 1)
            .Select(each => $"a*{each.Key}(b*x {(each.Key == "acosh" ? "+ 1" : "- 0.05")}) + b"),
        .. Operation.Functions.Where(each => each.Value.Arity == 2).Select(each => $"{each.Key}(a + x, b*x*2.9)"),
        "gamma(a*x - 2.9)*lgamma(b*x - 0.95) + besselj0(30*a*x) + besselj1(-30*b*x) + sinc(9*a*x - 3) + erf(9*b*x - 4)",
        "voigt(40*(x - a), b, c[2]) + voigt(x - a, c[1]/100, b) + voigt(x - a, b, 0) + voigt(x - a, 0, b)",
        "-a/(b + x)^3",
        "cos(2*pi*b*x)*a",
        "if(x < 0.5 or not b > 0, a*x, b^2) + (a > x)",
        "sum(i, 1, 2, sum(j, i, 2, c[j]*x^i)) + prod(i, 1, 2, c[3 - i]*x + a) + b",
        "c[1 + (x > 0.5)]*exp(a*x) + b",
        "prod(i, 1, 3, if(i == 2, a - 0.7, b*x)) + b",
        "sqrt(a*x0) + x0^b + exp(-a/x0) + b/(1 + exp(a/x0))",
    ];

    [Theory]
    [MemberData(nameof(Models))]
    public void Exact_derivatives_agree_with_differences(string model)
    {
        double[] x = Draw(new Random(4), 300, 0.2, 0.9);
        var data = FitData.FromColumns(("x", x), ("x0", [0, .. x[1..]]), ("y", x.Select(Math.Cos)));
        var problem = Problem.Create(
            new FitObjective($"y ~ {model}", data) { Weights = "x" },
            [.. AAndB, Variable.Real("c", 0, 9) with { Size = 2 }]);
        double[] point = [0.7, 0.9, 1.3, 0.4];

        (LaneMatrix r, bool[] broken) = problem.Fit!.Differentiate(point, [0, 1, 2, 3]);

        Assert.DoesNotContain(true, broken);
        for (int slot = 0; slot < 4; slot++)
        {
            // The sum of squares has the gradient 2 Jᵀr, and the factor keeps the products of columns.
            double exact = 2 * Enumerable.Range(0, 5).Sum(row => r[row, slot] * r[row, 4]);
            Assert.Equal((Stepped(1e-6) - Stepped(-1e-6)) / 2e-6, exact, 1e-6 * (1 + Math.Abs(exact)));

            double Stepped(double by) => problem.ValueAt([.. point[..slot], point[slot] + by, .. point[(slot + 1)..]]);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-100)]
    [InlineData(1e100)]
    public void A_line_has_the_textbook_figures_in_any_unit(double unit)
    {
        FitSummary fit = Summarize(
            Line with { Formula = FormattableString.Invariant($"y ~ a + b*x/{unit}") },
            At("a", 2.2),
            Variable.Real("b", -9 * unit, 9 * unit) with { Start = [0.6 * unit] });

        Assert.Equal((5, 0, 3), (fit.RowsUsed, fit.RowsLeftOut, fit.DegreesOfFreedom));
        AssertNear(Math.Sqrt(0.8), fit.ResidualStandardDeviation, 1e-14);
        AssertNear(0.6, fit.RSquared, 1e-14);
        AssertNear(Math.Sqrt(0.8 * (0.2 + 0.9)), fit.StandardErrors["a"], 1e-13);
        AssertNear(Math.Sqrt(0.8 / 10) * unit, fit.StandardErrors["b"], 1e-13);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Weights_are_relative_and_rows_without_one_are_left_out()
    {
        var data = FitData.FromColumns(("y", [1, 2, 4, 50, 60]), ("w", [1, 1, 2, 0, double.NaN]));

        Assert.All(["w", "1e6*w"], weights =>
        {
            FitSummary fit = Summarize(new("y ~ a", data) { Weights = weights }, At("a", 2.75));
            Assert.Equal((3, 2, 2), (fit.RowsUsed, fit.RowsLeftOut, fit.DegreesOfFreedom));
            AssertNear(Math.Sqrt(6.75 / 2 / 4), fit.StandardErrors["a"], 1e-14);
            Assert.Equal(0, fit.RSquared!.Value, 1e-14);
        });
    }

    [Fact]
    public void Variables_that_only_act_together_or_not_at_all_are_not_identifiable()
    {
        FitSummary fit = Summarize(
            Line with { Formula = "y ~ a + b*c*x" }, At("a", 2.2), At("b", 0.2), At("c", 3), At("idle", 1));

        Assert.Equal(["b", "c", "idle"], fit.NotIdentifiable);
        Assert.Null(fit.StandardErrors["b"]);
        AssertNear(Math.Sqrt(2.4 * 1.1), fit.StandardErrors["a"], 1e-12);
        Assert.Contains("'b', 'c' and 'idle'", Assert.Single(fit.Warnings));
    }

    [Fact]
    public void A_variable_on_a_plateau_is_not_identifiable() => Assert.Equal(
        ["b"], Summarize(Line with { Formula = "y ~ a*(1 - exp(-b*x))" }, At("a", 4), At("b", 80)).NotIdentifiable);

    [Theory]
    [InlineData(0, 0.6, true)]
    [InlineData(0.6 - 1e-9, 5, true)]
    [InlineData(0, 1e12, false)]
    public void A_variable_on_a_bound_is_named(double min, double max, bool named)
    {
        FitSummary fit = Summarize(Line, At("a", 2.2), Variable.Real("b", min, max) with { Start = [0.6] });

        Assert.Equal(named ? ["b"] : [], fit.OnBound);
        Assert.Equal(named, fit.Warnings.Any(warning => warning.Contains("a bound of 'b'", StringComparison.Ordinal)));
    }

    [Fact]
    public void Other_doubts_are_stated_and_the_result_reads_back()
    {
        FitSummary exact = Summarize(Line with { Weights = "x < 3" }, At("a", 0), At("b", 2));
        FitSummary steep = Summarize(Line with { Formula = "y ~ a + sqrt(b)*x" }, At("a", 4), At("b", 0));
        StudyResult early = RunOnce(Line, At("a", 0), At("b", 0));

        Assert.Contains("no degrees of freedom", Assert.Single(exact.Warnings));
        Assert.Equal((null, null), (exact.ResidualStandardDeviation, exact.StandardErrors["a"]));
        Assert.Contains("no finite derivative with respect to 'b'", Assert.Single(steep.Warnings));
        Assert.Contains("still falls", Assert.Single(early.Fit!.Warnings));
        Assert.Equal(1, early.Evaluations);
        Assert.Equal(early.ToJson(), StudyResult.FromJson(early.ToJson()).ToJson());
        Assert.Null(Summarize(Line with { Formula = "y - a ~ b*x" }, At("a", 2.2), At("b", 0.6)).RSquared);
    }

    /// <summary>The standard errors are NIST's for Misra1a, and otherwise NumPy's from complex steps.</summary>
    [Theory]
    [InlineData("misra1a", 0.12455138894, new[] { 238.94212918, 5.5015643181e-4 }, new[] { 2.7070, 7.2669e-6 })]
    [InlineData(
        "mgh10",
        87.945855171,
        new[] { 0.005609636471028697, 6181.346346286275, 345.2236346241331 },
        new[] { 1.56879e-4, 23.3090, 0.784861 })]
    [InlineData(
        "lanczos3",
        1.6117193594e-8,
        new[] { 0.0868164223339, 0.954981056471, 0.844007792135, 2.95159522927, 1.58256856529, 4.98635652298 },
        new[] { 0.0171979, 0.0970416, 0.0414887, 0.107663, 0.0583716, 0.0344364 })]
    public void NISTs_problems_have_their_known_figures(string name, double squares, double[] at, double[] errors)
    {
        string? path = BesideCheckout.Find($"shared/studies/nist/{name}.toml");
        Assert.SkipWhen(path is null, "NIST's data are not beside the checkout.");
        Study study = StudyFile.Load(path);

        FitSummary fit = Summarize(
            (FitObjective)study.Objective,
            [.. study.Variables.Zip(at, (each, start) => each with { Start = [start] })]);

        AssertNear(squares, Problem.Create(study.Objective, study.Variables).ValueAt(at), 1e-10);
        Assert.All(errors.Index(), each => AssertNear(each.Item, fit.StandardErrors[$"b{each.Index + 1}"], 2e-5));
        Assert.Empty(fit.Warnings);
    }
}
