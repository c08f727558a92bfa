namespace ChaosOpt.Tests.Algorithms;

public sealed class ShadeTests
{
    [Theory]
    [InlineData("bbob-f3")]
    [InlineData("bbob-f10")]
    public void It_tunes_itself_to_separate_basins_and_to_a_rotated_valley(string function) =>
        Assert.InRange(new Trials("shade").Errors(new(function) { Dimension = 10 }, 3, 100_000)[1], 0, 1e-8);
}
