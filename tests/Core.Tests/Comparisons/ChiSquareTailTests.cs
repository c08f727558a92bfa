using ChaosOpt.Comparisons.RankTests;
using MathNet.Numerics;

namespace ChaosOpt.Tests.Comparisons;

public sealed class ChiSquareTailTests
{
    [Fact]
    public void Agrees_with_the_incomplete_gamma_function() => Seeded.ForSeeds(2000, random =>
    {
        int degrees = random.Next(1, random.Pick(4, 200));
        double statistic = random.NextDouble() * random.Pick(2 * degrees, 1000);
        double expected = SpecialFunctions.GammaUpperRegularized(degrees / 2.0, statistic / 2);
        Assert.Equal(1, Significance.ChiSquareTail(statistic, degrees) / expected, 1e-11);
    });
}
