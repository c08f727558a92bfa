using System.Text.RegularExpressions;
using ChaosOpt.Problems;
using static ChaosOpt.Tests.Fits.SampleFits;

namespace ChaosOpt.Tests.Fits;

public sealed class ProjectionTests
{
    [Theory]
    [InlineData("y ~ a*exp(-b*x) + c[1]", "a c1 c2")]
    [InlineData("y ~ a*b*x + c[1]*c[1]", "a c2")]
    [InlineData("y ~ (a/b)*x - c[1]/c[2]", "a c1")]
    [InlineData("y ~ a + (b - a)*exp(-x/c[1])", "a b c2")]
    [InlineData("y ~ sum(i, 1, 2, c[i]*sin(i*a*x)) + b^2", "c1 c2")]
    [InlineData("y ~ prod(i, 1, 2, x - c[i]) + a + abs(b)", "a c1")]
    [InlineData("y ~ if(x > a, b*x, c[1]) + c[2]", "b c1 c2")]
    [InlineData("y ~ c[1 + (x > a)]*x - b", "b c1 c2")]
    [InlineData("y - a ~ log(b*x) + c[1]", "a c1 c2")]
    public void Linear_parameters_are_read_from_the_formula(string formula, string linear)
    {
        Variable[] variables = [.. AAndB, Variable.Real("c", -10, 10) with { Size = 2 }];
        string[] names = ["a", "b", "c1", "c2"];

        int[] found = Problem.Create(new FitObjective(formula, Five), variables).LinearCoordinates;

        Assert.Equal(linear, string.Join(' ', found.Select(j => names[j])));
    }

    [Theory]
    [InlineData(1e12)]
    [InlineData(double.PositiveInfinity)]
    public void A_parabola_is_solved_against_Unix_time(double bound)
    {
        StudyResult result = FitDay("y ~ a + b*t + c*t^2", bound, "a", "b", "c");
        StudyResult centred = FitDay("y ~ a + b*(t - 1.7e9) + c*(t - 1.7e9)^2", bound, "a", "b", "c");

        AssertNear(centred.Best!.Value, result.Best!.Value, 1e-4);
        AssertNear(centred.Best.Variables.Slots[2], result.Best.Variables.Slots[2], 1e-4);
        Assert.Empty(result.Fit!.Warnings);
    }

    [Fact]
    public void Where_doubles_cannot_hold_the_answer_an_offset_is_advised()
    {
        IReadOnlyList<string> warnings =
            FitDay("y ~ a + b*t + c*t^2 + d*t^3 + f*t^4", 1e30, "a", "b", "c", "d", "f").Fit!.Warnings;

        Assert.Contains(warnings, each => Regex.IsMatch(each, "'t'.*offset.*1700000000"));
        Assert.DoesNotContain(warnings, each => each.Contains("budget"));
    }

    [Theory]
    [InlineData(Scale.Linear)]
    [InlineData(Scale.Log)]
    public void A_linear_fit_is_solved_at_once_within_its_bounds(Scale scale)
    {
        // With the slope held at 0.5, the intercept is 4 − 0.5 × 3.
        Variable[] variables =
        [
            Variable.Real("a", 1e-3, 1e6) with { Scale = scale }, Variable.Real("b", 1e-3, 0.5) with { Scale = scale },
        ];

        Solution best = Run(new FitObjective("y ~ a + b*x", Five), variables, 4).Best!;

        Assert.Equal(2.5, best.Variables.Slots[0], 1e-12);
        Assert.Equal(0.5, best.Variables.Slots[1], 1e-12);
    }

    private static StudyResult FitDay(string formula, double bound, params string[] names)
    {
        double[] hours = [.. Enumerable.Range(0, 24).Select(hour => (double)hour)];
        var data = FitData.FromColumns(
            ("t", hours.Select(hour => 1.7e9 + (3600 * hour))),
            ("y", hours.Select(hour => 12 + (0.8 * hour) - (0.03 * hour * hour) + (0.2 * Math.Sin(hour * hour)))));
        return Run(new FitObjective(formula, data), [.. names.Select(name => Variable.Real(name, -bound, bound))], 100);
    }

    private static StudyResult Run(FitObjective fit, Variable[] variables, int budget) => Optimizer.Run(
        new Study { Seed = 1, Objective = fit, Variables = variables, Stop = new() { Evaluations = budget } },
        null,
        Token);
}
