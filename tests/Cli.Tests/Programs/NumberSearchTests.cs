using ChaosOpt.Client.Programs.Folders;

namespace ChaosOpt.Cli.Tests.Programs;

public sealed class NumberSearchTests
{
    [Theory]
    [InlineData("MASS 1\nMASS = 2 MASS: -3.5 4\n5", -3.5)]
    [InlineData("MASS *****\nMASS=1.0D+03", 1000)]
    [InlineData("MASS 1.0-100", 1e-100)]
    [InlineData("MASS 0.15E+02-0.30E+01", 15)]
    [InlineData("MASS\n\n  (kg)\n  ------\n  .5", 0.5)]
    [InlineData("MASS of x1 (kg/m^3, N/mm2, m**2, 1/s) [m s-1] 12.5kg", 12.5)]
    [InlineData("MASS.......12.5", 12.5)]
    [InlineData("MASS-------12.5", 12.5)]
    [InlineData("*** MASS ***\n7.", 7)]
    [InlineData("MASS,12,5", 12)]
    [InlineData("MASS: 1.25,3.5", 1.25)]
    [InlineData("\"MASS\": 2e-3,", 0.002)]
    [InlineData("MASS information \u22124", -4)]
    public void It_is_the_first_number_after_the_last_such_text(string text, double expected)
    {
        NumberSearch search = Search(text);
        Assert.Equal((expected, null), (search.Number, search.Fault));
    }

    [Theory]
    [InlineData("MASS 1\nMASS = ******** 2", "'********' after the last 'MASS'")]
    [InlineData("MASS NaN\nTIME 2", "'NaN'")]
    [InlineData("MASS -Infinity 2", "'-Infinity'")]
    [InlineData("MASS -1.#IND", "'-1.#IND'")]
    [InlineData("MASS 1e999", "'1e999'")]
    [InlineData("MASS = undefined\nTIME 2", "'undefined'")]
    [InlineData("MASS 12,5", "decimal point")]
    [InlineData("MASS 1.234,5", "decimal point")]
    [InlineData("MASS 1,234.5", "no commas")]
    [InlineData("MASS 1\nMASS", "no number after the last 'MASS'")]
    [InlineData("mass 1", "does not contain 'MASS'")]
    public void Anything_else_is_named(string text, string cause) => Assert.Contains(cause, Search(text).Fault);

    private static NumberSearch Search(string text)
    {
        var search = new NumberSearch("MASS");
        Array.ForEach(text.Split('\n'), search.Take);
        return search;
    }
}
