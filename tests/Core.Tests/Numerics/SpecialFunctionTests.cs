using System.Globalization;
using System.Numerics;
using ChaosOpt.Formulas.Derivatives;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Numerics;
using ChaosOpt.Tests.Formulas;

namespace ChaosOpt.Tests.Numerics;

/// <summary>The values in special.txt come from mpmath, by reference.py.</summary>
public sealed class SpecialFunctionTests
{
    private const double Infinity = double.PositiveInfinity, NaN = double.NaN;

    /// <summary>The largest relative errors, which docs/formulas.md states.</summary>
    private static readonly Dictionary<string, double> Errors = new()
    {
        ["expm1"] = 2.3e-16,
        ["log1p"] = 2.3e-16,
        ["asinh"] = 2.3e-16,
        ["acosh"] = 2.3e-16,
        ["atanh"] = 2.3e-16,
        ["erf"] = 1e-15,
        ["erfc"] = 1e-15,
        ["gamma"] = 1e-15,
        ["lgamma"] = 1e-15,
        ["sinc"] = 1e-15,
        ["besselj0"] = 2e-15,
        ["besselj1"] = 2e-15,
        ["voigt"] = 5e-13,
    };

    public static TheoryData<string> Names => [.. Errors.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Values_and_derivatives_agree_with_mpmath(string name)
    {
        Operation function = Operation.Functions[name];
        double[][] lines = Reference(name);
        Assert.True(lines.Length >= 24);
        foreach (double[] line in lines)
        {
            (double[] at, double value) = (line[..function.Arity], line[function.Arity]);
            Vector<double> result = function.Compute(new(at[0]), new(at[at.Length / 2]), new(at[^1]));

            // Beside a zero that is not a double, the error is a share of the function's size around it.
            double around = name.StartsWith("bessel", StringComparison.Ordinal) && Math.Abs(at[0]) > 1
                ? 0.8 / Math.Sqrt(Math.Abs(at[0]))
                : name == "lgamma" && at[0] < 0 ? 1 : 0;
            Check("value", value, result[0], Errors[name] * Math.Max(Math.Abs(value), around));
            for (int by = 0; by < at.Length; by++)
            {
                Dual[] duals = [.. at.Select((x, i) => new Dual { Value = new(x), Slope = new(i == by ? 1 : 0) })];
                double slope = Dual.RuleOf(function)!(duals[0], duals[at.Length / 2], duals[^1], result)[0];
                double expected = line[at.Length + 1 + by];
                double scale = at.Length == 1 ? 0 : line[^3..].Max(Math.Abs);
                Check($"slope {by}", expected, slope, 1e-10 * Math.Max(Math.Abs(expected), scale));
            }

            void Check(string what, double expected, double actual, double allowed) => Assert.True(
                Math.Abs(expected - actual) <= allowed + 1e-320 || expected == actual,
                $"{name}({string.Join(", ", at)}): the {what} is {expected:R}, not {actual:R}");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_lane_has_the_same_bits_whatever_its_neighbours(string name)
    {
        Operation function = Operation.Functions[name];
        double[][] lines = [.. Reference(name), [NaN, 1, 1], [Infinity, 1, 1], [0, 0, 0], [-3, -1, 1]];
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            double[][] drawn = random.GetItems(lines, Vector<double>.Count);
            Vector<double>[] arguments =
                [.. Enumerable.Range(0, 3).Select(i => new Vector<double>([.. drawn.Select(line => line[i])]))];
            Vector<double> mixed = function.Compute(arguments[0], arguments[1], arguments[2]);
            Assert.All(drawn, (line, lane) =>
                Assert.Equal(function.Compute(new(line[0]), new(line[1]), new(line[2]))[0], mixed[lane]));
        }
    }

    [Theory]
    [InlineData("expm1", new[] { 0, Infinity, -Infinity, 710, -800 }, new[] { 0, Infinity, -1, Infinity, -1 })]
    [InlineData("log1p", new[] { 0, Infinity, -1, -2, 5e-324 }, new[] { 0, Infinity, -Infinity, NaN, 5e-324 })]
    [InlineData("asinh", new[] { 0, Infinity, -Infinity }, new[] { 0, Infinity, -Infinity })]
    [InlineData("acosh", new[] { 1, Infinity, 0.5, -3 }, new[] { 0, Infinity, NaN, NaN })]
    [InlineData("atanh", new[] { 0, 1, -1, 2, Infinity }, new[] { 0, Infinity, -Infinity, NaN, NaN })]
    [InlineData("erf", new[] { 0, 7, Infinity, -1e300 }, new[] { 0.0, 1, 1, -1 })]
    [InlineData("erfc", new[] { 0, 28, Infinity, -Infinity }, new[] { 1.0, 0, 0, 2 })]
    [InlineData("gamma", new[] { 0, -1, 172, 1e306, -200.5 }, new[] { Infinity, NaN, Infinity, Infinity, 0 })]
    [InlineData("gamma", new[] { Infinity, -Infinity, 5e-324, -5e-324 }, new[] { Infinity, NaN, Infinity, -Infinity })]
    [InlineData("lgamma", new[] { 1, 2, 0, -4, 1e308 }, new[] { 0, 0, Infinity, Infinity, Infinity })]
    [InlineData("sinc", new[] { 0, 1, -7, 1e308, Infinity }, new[] { 1.0, 0, 0, 0, 0 })]
    [InlineData("besselj0", new[] { 0, Infinity }, new[] { 1.0, 0 })]
    [InlineData("besselj1", new[] { 0, -Infinity }, new[] { 0.0, 0 })]
    public void Special_arguments_have_the_usual_values(string name, double[] arguments, double[] values) =>
        Assert.Equal(
            [.. values, NaN],
            arguments.Append(NaN).Select(x => Operation.Functions[name].Compute(new(x), default, default)[0]));

    [Theory]
    [InlineData("voigt(1, 0, 1)", 0.5 / Math.PI)]
    [InlineData("voigt(0, 1, 0)", 0.3989422804014327)]
    [InlineData("voigt(1, 0, 0) + voigt(1/0, 1, 1) + voigt(1, 1/0, 1)", 0)]
    [InlineData("voigt(0, 0, 0)", Infinity)]
    [InlineData("voigt(0, -1, 1)", NaN)]
    [InlineData("voigt(0, 1, -1)", NaN)]
    [InlineData("sum(i, -4000, 4000, voigt(i/4, a, b))/4 + 2/pi*atan(b/1000.125)", 1)]
    public void The_Voigt_profile_has_its_limits_and_unit_area(string formula, double expected) =>
        Assert.Equal(expected, SampleStudy.ValueOf(formula), 1e-8);

    [Fact]
    public void Factorials_are_exact()
    {
        for (double n = 1, factorial = 1; n <= 23; factorial *= n++)
        {
            Assert.Equal(factorial, GammaFunctions.Gamma(new(n))[0]);
        }
    }

    [Fact]
    public void A_let_may_have_a_functions_name() =>
        Assert.Equal(4 * 6, SampleStudy.ValueOf("gamma*gamma(gamma)", "gamma: 2*a"));

    /// <summary>The values are SciPy's.</summary>
    [Theory]
    [InlineData(1, 12.706204736174694)]
    [InlineData(2, 4.302652729749462)]
    [InlineData(3, 3.1824463052837078)]
    [InlineData(14, 2.144786687917804)]
    [InlineData(500, 1.9647198374673438)]
    [InlineData(501, 1.9647103221754594)]
    [InlineData(1_000_000, 1.9599663568141066)]
    public void Students_quantile_is_right(int degrees, double expected) =>
        Assert.Equal(expected, StudentT.Reach95(degrees), 1e-12 * expected);

    private static double[][] Reference(string name)
    {
        using var file =
            new StreamReader(typeof(SpecialFunctionTests).Assembly.GetManifestResourceStream("special.txt")!);
        return
        [
            .. from line in file.ReadToEnd().Split('\n')
               where line.StartsWith(name + " ", StringComparison.Ordinal)
               select Array.ConvertAll(line.Split(' ')[1..], x => double.Parse(x, CultureInfo.InvariantCulture)),
        ];
    }
}
