using ChaosOpt.Chaos;

namespace ChaosOpt.Tests.Chaos;

public sealed class MapProfileTests
{
    /// <summary>ln 2; ln 2 over the 59% that pass; the entropy of the tent's two sides; π²/(6 ln 2).</summary>
    [Theory]
    [InlineData("Logistic", 0.6931)]
    [InlineData("ScreenedLogistic", 1.1742)]
    [InlineData("SkewTent", 0.6918)]
    [InlineData("Gauss", 2.3731)]
    public void The_measured_Lyapunov_exponent_is_the_theoretical_one(string map, double exponent) =>
        Assert.Equal(exponent, MapProfile.Measure(Enum.Parse<ChaoticMap>(map), 100_000, 10, 1).Lyapunov!.Value, 0.02);

    [Fact]
    public void The_logistic_histogram_is_the_arcsine_law_and_the_skew_tents_is_flat()
    {
        Assert.All(MapProfile.Measure(ChaoticMap.Logistic, 100_000, 10, 1).Histogram, (share, bin) =>
            Assert.Equal(Below((bin + 1) / 10.0) - Below(bin / 10.0), share, 0.006));
        Assert.All(
            MapProfile.Measure(ChaoticMap.SkewTent, 100_000, 10, 1).Histogram,
            share => Assert.Equal(0.1, share, 0.006));

        static double Below(double z) => 2 * double.AsinPi(Math.Sqrt(z));
    }
}
