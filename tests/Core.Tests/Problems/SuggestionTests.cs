using ChaosOpt.Problems;

namespace ChaosOpt.Tests.Problems;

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
}
