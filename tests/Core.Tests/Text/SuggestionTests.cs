using ChaosOpt.Text;

namespace ChaosOpt.Tests.Text;

public sealed class SuggestionTests
{
    [Theory]
    [InlineData("evaluation", "evaluations")]
    [InlineData("evals", null)]
    [InlineData("eval", "evaluations")]
    [InlineData("TARGET", "target")]
    [InlineData("tmie", "time")]
    [InlineData("colour", null)]
    public void Finds_the_name_that_was_meant(string typed, string? expected) =>
        Assert.Equal(expected, Suggestion.Nearest(typed, ["evaluations", "target", "time"]));

    [Theory]
    [InlineData("gro\u0308\u00DFe", "gr\u00F6\u00DFe", "as separate characters.")]
    [InlineData("gr\u00F6\u00DFe", "gro\u0308\u00DFe", "as separate characters.")]
    [InlineData("Stahl", "Sta\u0308hl", "'?")]
    public void Explains_a_name_that_only_looks_the_same(string typed, string known, string ending) =>
        Assert.EndsWith(ending, Suggestion.For(typed, [known]), StringComparison.Ordinal);
}
