using ChaosOpt.Numerics;
using MathNet.Numerics;

namespace ChaosOpt.Tests.Numerics;

public sealed class NormalTailTests
{
    [Fact]
    public void Both_logarithms_and_their_slopes_agree_with_the_error_function()
    {
        for (double z = -20; z < 12; z += 0.13)
        {
            double probability = SpecialFunctions.Erfc(-z / Math.Sqrt(2)) / 2;
            double density = Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI), improvement = density + (z * probability);

            Assert.Equal(Math.Log(probability), NormalTail.LogProbability(z).Value, 1e-8);
            Assert.Equal(density / probability, NormalTail.LogProbability(z).Slope, 1e-7);
            Assert.Equal(Math.Log(improvement), NormalTail.LogImprovement(z).Value, 1e-7);
            Assert.Equal(probability / improvement, NormalTail.LogImprovement(z).Slope, 1e-6);
        }
    }

    [Fact]
    public void Far_out_they_keep_their_slope()
    {
        Assert.Equal(1e6, NormalTail.LogProbability(-1e6).Slope, 1e-3);
        Assert.Equal(1e6, NormalTail.LogImprovement(-1e6).Slope, 1e-3);
    }
}
