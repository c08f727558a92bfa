using System.Numerics;
using ChaosOpt.Algorithms;
using ChaosOpt.Chaos;
using ChaosOpt.Tests.Algorithms;

namespace ChaosOpt.Tests.Chaos;

public sealed class ChaoticMapTests
{
    public static TheoryData<string> WithParameter =>
        [.. ChaoticMap.Named.Where(map => MapCatalogue.Of(map.Kind).Family is not null).Select(map => map.Name)];

    public static TheoryData<string> Algorithms =>
        [.. AlgorithmCatalogue.All.Where(it => it.Options.Any(option => option.Name == "map")).Select(it => it.Name)];

    [Theory]
    [InlineData("chebyshev", -1, 1)]
    [InlineData("sine-map", 0, 1)]
    [InlineData("singer", 0.021, 0.996)]
    [InlineData("sinusoidal", 0.487, 0.919)]
    public void A_map_is_scaled_from_its_known_range(string name, double low, double high)
    {
        MapRule rule = ChaoticMap.Parse(name)!.CreateRule()!.Value;

        Assert.Equal(low, rule.Low, 0.001);
        Assert.Equal(high, rule.High, 0.001);
    }

    [Theory, MemberData(nameof(WithParameter))]
    public void At_every_valid_parameter_a_map_keeps_its_interval_and_its_orbit_keeps_moving(string name)
    {
        ChaoticMap usual = ChaoticMap.Parse(name)!;
        (double min, double max) = MapCatalogue.Of(usual.Kind).Family!.Valid;
        for (int i = 0; i <= 20; i++)
        {
            double parameter = Math.Min(max, min + ((max - min) * i / 20));
            MapRule rule = MapCatalogue.Of(usual.Kind).Family!.At(parameter);
            Assert.All(Enumerable.Range(0, 200), j =>
                Assert.InRange(rule.Step(new Vector<double>((j + 0.5) / 200))[0], -1e-12, 1 + 1e-12));
            double[] orbit = MapProfile.Orbit(usual.WithParameter(parameter), 3000, i);
            Assert.All(orbit, z => Assert.True(z is > 0 and < 1));
            Assert.InRange(orbit[2000..].Distinct().Count(), 50, 1000);
        }
    }

    [Theory, InlineData("tent", 0.5), InlineData("piecewise", 0.25)]
    public void A_slope_that_is_a_power_of_two_does_not_run_out_of_bits(string name, double parameter) => Assert.Equal(
        20_000, MapProfile.Orbit(ChaoticMap.Parse(name)!.WithParameter(parameter), 20_000, 1).Distinct().Count());

    [Theory]
    [InlineData("4*z*(1 - z)")]
    [InlineData("3.9*z*(1-z)")]
    [InlineData("if(z < 0.7, z/0.7, (1 - z)/0.3)")]
    [InlineData("min(z/0.7, (1 - z)/(1 - 0.7))")]
    [InlineData("1.9999*min(z, 1 - z)")]
    [InlineData("sin(pi*z)")]
    [InlineData("mod(z + 0.618034, 1)")]
    [InlineData("if(z <= 0.7, 1e-4 + z + 0.2999/0.49*z^2, (z - 0.7)/0.3)")]
    public void A_formula_whose_orbits_last_is_a_map(string formula) =>
        Assert.Equal(5000, MapProfile.Orbit(ChaoticMap.Parse(formula)!, 5000, 1).Distinct().Count());

    [Theory]
    [InlineData("2*z", "leaves the interval (0, 1) at step")]
    [InlineData("z + 1", "leaves the interval (0, 1) at step 1:")]
    [InlineData("4.001*z*(1 - z)", "leaves the interval")]
    [InlineData("sqrt(z - 2)", "gives NaN")]
    [InlineData("z", "dies: it stays at the fixed point")]
    [InlineData("2.5*z*(1 - z)", "dies: it stays at the fixed point 0.6.")]
    [InlineData("0.5*z", "dies: it falls to 0 at step")]
    [InlineData("z*(1 - z)", "dies: it only creeps one way")]
    [InlineData("3.5*z*(1 - z)", "dies: it falls into a cycle of 4 values")]
    [InlineData("2*min(z, 1 - z)", "loses a bit of z at each step")]
    [InlineData("4z(1 - z)", "column 2")]
    [InlineData("r*z*(1 - z)", "'r'")]
    [InlineData("sum(i, 1, 1e6, sin(i*z))", "1,000 operations at most")]
    [InlineData("4*x*(1 - x)", "or a formula of z, not")]
    [InlineData("chebychev", "Did you mean 'chebyshev'?")]
    [InlineData("skew tent", "Did you mean 'skew-tent'?")]
    [InlineData("piecewize", "Did you mean 'piecewise'?")]
    public void A_faulty_map_is_refused_with_its_cause(string map, string cause)
    {
        StudyException error = Assert.Throws<StudyException>(() => Run("chaos", ("map", map)));

        Assert.Equal("search.options.map", error.Key);
        Assert.Contains(cause, error.Cause);
    }

    [Theory]
    [InlineData("gauss", "\"gauss\" has no parameter. These have one: logistic, chebyshev,")]
    [InlineData("4*z*(1 - z)", "Write the number into the formula.")]
    [InlineData("tent", "The parameter a of the map \"tent\" must be from 0.01 to 0.99, not 1.5.")]
    public void A_faulty_parameter_is_refused_with_its_cause(string map, string cause)
    {
        StudyException error = Assert.Throws<StudyException>(() => Run("chaos", ("map_parameter", 1.5), ("map", map)));

        Assert.Equal("search.options.map_parameter", error.Key);
        Assert.Contains(cause, error.Cause);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void Every_algorithm_takes_a_formula_and_a_parameter(string algorithm)
    {
        double[] logistic = Run(algorithm, ("map", "logistic"));

        Assert.Equal(logistic, Run(algorithm, ("map", "4*z*(1 - z)")));
        Assert.Equal(logistic, Run(algorithm, ("map", "logistic"), ("map_parameter", 4)));
        Assert.NotEqual(logistic, Run(algorithm, ("map_parameter", 3.9), ("map", "logistic")));
    }

    [Fact]
    public void A_file_takes_a_formula_that_is_longer_than_a_name_up_to_the_limit()
    {
        Assert.Equal(100, Solve(zeros: 200).Evaluations);
        Assert.Contains(
            "1,000 characters at most", Assert.Throws<StudyException>(() => Solve(zeros: 1000)).Cause);

        static StudyResult Solve(int zeros) => Optimizer.Run(StudyFile.Parse($"""
            objective.benchmark = "six-hump-camel"
            search.algorithm = "chaos"
            search.options.map = "4.{new string('0', zeros)}*z*(1 - z)"
            stop.evaluations = 100
            """));
    }

    /// <summary>The value of each point that a search tries.</summary>
    private static double[] Run(string algorithm, params (string Name, object Value)[] options)
    {
        Study study = Recorded.Study(algorithm, 1, 5000, Variable.Real("x", 0, 1), Variable.Real("y", 0, 1));
        Recorded run = Recorded.Run(
            study with { Search = study.Search with { Options = options.ToDictionary() } },
            point => Math.Abs(point["x"] - 0.31) + Math.Abs(point["y"] - 0.62));
        return [.. run.Calls.Select(call => call.Value)];
    }
}
