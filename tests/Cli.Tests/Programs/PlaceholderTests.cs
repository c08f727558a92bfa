using System.Globalization;
using System.Text.Json;
using ChaosOpt.Problems;
using CsCheck;

namespace ChaosOpt.Cli.Tests.Programs;

public sealed class PlaceholderTests
{
    private static readonly Point Point = JsonSerializer.Deserialize<Point>(
        """{"r": 42.1, "depth": 7, "x": [0.5, -2], "alloy": "{r}", "a:b": 1, "point": 2}""")!;

    private readonly Placeholders placeholders = new(Point.Layout);

    /// <summary>The expected texts are Python's.</summary>
    [Theory]
    [InlineData(42.1, "12.5e", " 4.21000e+01")]
    [InlineData(-1e-300, ".2E", "-1.00E-300")]
    [InlineData(9.9999996, "e", "1.000000e+01")]
    [InlineData(0, ".1e", "0.0e+00")]
    [InlineData(5e-324, ".3e", "4.941e-324")]
    [InlineData(2.5, ".0f", "2")]
    [InlineData(0.125, ".2f", "0.12")]
    [InlineData(2.675, ".2f", "2.67")]
    [InlineData(-0.0001, ".2f", "-0.00")]
    [InlineData(1e23, ".0f", "99999999999999991611392")]
    [InlineData(3, "#.0f", "3.")]
    [InlineData(-3.5, "08.2f", "-0003.50")]
    [InlineData(3.5, "<+7.1f", "+3.5   ")]
    [InlineData(100000, "g", "100000")]
    [InlineData(999999.5, "g", "1e+06")]
    [InlineData(0.00012345678, ".3g", "0.000123")]
    [InlineData(0.000012, "G", "1.2E-05")]
    [InlineData(0, "g", "0")]
    [InlineData(13, "04d", "0013")]
    [InlineData(1.5, "^6", " 1.5  ")]
    public void A_format_prints_as_in_Python(double number, string format, string expected) =>
        Assert.Equal(expected, ValueFormat.Parse(format)!.Apply(number));

    [Fact]
    public void Seventeen_digits_read_back_exactly() => Gen.Double.Where(double.IsFinite).Sample(
        number => Assert.All(
            [".16e", ".17g"],
            format => Assert.Equal(
                number, double.Parse(ValueFormat.Parse(format)!.Apply(number), CultureInfo.InvariantCulture))),
        seed: "0N0XIzNsQ0O2",
        iter: 500);

    [Theory]
    [InlineData("{r:.3f} {x[2]:5.1f} {x:.1f} {a:b}", "42.100  -2.0 0.5,-2.0 1")]
    [InlineData("{alloy:>4} {alloy}", " {r} {r}")]
    [InlineData("""{"r": {r}} {{r:.1f}} {r:1} {R} {}""", """{"r": 42.1} {r:.1f} {r:1} {R} {}""")]
    public void Only_variables_are_filled_in_and_only_once(string text, string expected) =>
        Assert.Equal(expected, placeholders.Fill(text, Point));

    [Theory]
    [InlineData("d={Depth}", "'Depth' is not a variable, but 'depth' is.")]
    [InlineData("{detph:.3f}", "but 'depth' is")]
    [InlineData("{X[1]}", "but 'x' is")]
    [InlineData("{x2}", "but 'x' is")]
    [InlineData("{ r }", "no spaces")]
    [InlineData("{r:%.3f}", "A format looks like")]
    [InlineData("{r:12}", "A format looks like")]
    public void A_near_miss_gets_a_warning(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(placeholders.NearMisses(text)).Warning);

    [Fact]
    public void The_braces_of_other_languages_get_none() => Assert.Empty(placeholders.NearMisses(
        """BEGIN{print (r-3)^2} {print} ${R} ${DEPTH} {"depth": 1} {r: .r} {{Depth}} {s} {} {1} {r} {x[1]:.2e}"""));
}
