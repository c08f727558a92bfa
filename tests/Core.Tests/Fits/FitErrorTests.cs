using ChaosOpt.Problems;
using static ChaosOpt.Tests.Fits.SampleFits;

namespace ChaosOpt.Tests.Fits;

public sealed class FitErrorTests
{
    private static readonly FitData Data = FitData.FromColumns(
        ("x", [1, 2, 3, 4]),
        ("y", [double.NaN, 4, -5, 0]),
        ("Flow (l/s)", [1, 2, 3, 4]),
        ("temp", [1, 2, 3, 4]),
        ("TEMP", [1, 2, 3, 4]),
        ("b", [1, 2, 3, 4]),
        ("none", [double.NaN, double.NaN, double.NaN, double.NaN]),
        ("huge", [1, double.PositiveInfinity, 3, 4]));

    [Theory]
    [InlineData("y = a*x", "Write '~' between the sides")]
    [InlineData("a*x", "A fit has two sides")]
    [InlineData("~ a*x", "A value is missing before '~'")]
    [InlineData("y ~", "A value is missing after '~'")]
    [InlineData("y ~ a ~ x", "A fit has one '~'")]
    [InlineData("(y ~ a*x)", "outside all brackets")]
    [InlineData("", "empty")]
    [InlineData("y ~ a*tmep", "column 7: The name 'tmep' is unknown. Did you mean 'temp'? The data have the")]
    [InlineData("y ~ ratte*x", "Did you mean 'rate'?")]
    [InlineData("Flow (l/s) ~ a*x", "backquotes: `Flow (l/s)`")]
    [InlineData("y ~ a*Temp", "'Temp' could be the column 'temp' or 'TEMP'")]
    [InlineData("y ~ b*x", "'b' is both a variable and a column")]
    [InlineData("y ~ x[1]", "takes no index")]
    [InlineData("1 ~ a", "uses no column")]
    [InlineData("log(y) ~ a*x", "The left side is not a number at row 3, where x = 3, y = -5.")]
    [InlineData("1/y ~ a*x", "The left side is infinite at row 4")]
    [InlineData("sqrt(y) - a ~ x", "The left side is not a number at row 3")]
    [InlineData("x ~ exp(a*sqrt(y))", "The right side is not a number at row 3")]
    [InlineData("none ~ a*x", "objective.data: All 4 rows have a missing value")]
    [InlineData("huge ~ a*x", "objective.data: The column 'huge' is infinite at row 2")]
    public void A_faulty_fit_is_refused_with_its_cause(string formula, string message) =>
        Assert.Contains(message, Refusal(new(formula, Data)));

    [Theory]
    [InlineData("y", "A weight must be finite and 0 or more, but it is -5 at row 3")]
    [InlineData("1/y^2", "it is Infinity at row 4")]
    [InlineData("a*x", "Weights depend on columns alone")]
    [InlineData("x > 9", "Every row has the weight 0")]
    [InlineData("w", "column 1: The name 'w' is unknown")]
    public void Faulty_weights_are_refused(string weights, string message)
    {
        string refusal = Refusal(new("y ~ a*x", Data) { Weights = weights });

        Assert.StartsWith("objective.weights: ", refusal);
        Assert.Contains(message, refusal);
    }

    [Fact]
    public void Constraints_lets_and_the_goal_are_checked()
    {
        var fit = new FitObjective("y ~ a*x", Data);
        var let = new Dictionary<string, string> { ["x"] = "1" };

        Assert.Contains("A constraint is on the variables alone", Refusal(fit with { Constraints = ["a*temp < 1"] }));
        Assert.Contains("both a let and a column", Refusal(fit with { Let = let }));
        Assert.StartsWith("objective.goal", Refusal(fit with { Goal = Goal.Maximize }));
    }

    [Fact]
    public void A_point_that_would_take_minutes_is_refused()
    {
        var data = FitData.FromColumns(("x", new double[10_000]));

        Assert.Contains("one point takes more than", Refusal(new("x ~ sum(i, 1, 1000000, cos(a*x*i))", data)));
    }

    [Fact]
    public void Columns_that_are_no_table_are_refused()
    {
        Assert.Contains(
            "'y' has 1 values, but 'x' has 2",
            Assert.Throws<ArgumentException>(() => FitData.FromColumns(("x", [1, 2]), ("y", [1]))).Message);
        Assert.Throws<ArgumentException>(() => FitData.FromColumns(("x", [1]), ("x", [1])));
        Assert.Throws<ArgumentException>(() => FitData.FromColumns());
    }

    private static string Refusal(FitObjective fit) =>
        Assert.Throws<StudyException>(() => Problem.Create(fit, [.. AAndB, Variable.Real("rate", 0, 1)])).Message;
}
