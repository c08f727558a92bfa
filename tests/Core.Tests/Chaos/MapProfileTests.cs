using ChaosOpt.Chaos;

namespace ChaosOpt.Tests.Chaos;

public sealed class MapProfileTests
{
    /// <summary>ln 2; ln 2 over the 59% that pass; the entropy of the tent's two sides; π²/(6 ln 2).</summary>
    [Theory]
    [InlineData("logistic", 0.6931)]
    [InlineData("screened-logistic", 1.1742)]
    [InlineData("skew-tent", 0.6918)]
    [InlineData("gauss", 2.3731)]
    [InlineData("4*z*(1 - z)", 0.6931)]
    [InlineData("mod(1/z, 1)", 2.3731)]
    public void The_measured_Lyapunov_exponent_is_the_theoretical_one(string map, double exponent) =>
        Assert.Equal(exponent, MapProfile.Measure(ChaoticMap.Parse(map)!, 100_000, 10, 1).Lyapunov!.Value, 0.02);

    [Theory]
    [InlineData("chebyshev", 1.386)]
    [InlineData("circle", 0)]
    [InlineData("iterative", 2.05)]
    [InlineData("piecewise", 1.194)]
    [InlineData("sine-map", 0.69)]
    [InlineData("singer", 0.42)]
    [InlineData("sinusoidal", 0.57)]
    [InlineData("tent", 0.611)]
    [InlineData("intermittency", 0.30)]
    [InlineData("liebovitch", 0.47)]
    public void A_usual_map_has_its_known_exponent_and_covers_the_interval(string name, double exponent)
    {
        ChaoticMap map = ChaoticMap.Parse(name)!;
        MapProfile profile = MapProfile.Measure(map, 200_000, 100, 1);

        Assert.Equal(exponent, profile.Lyapunov!.Value, 0.015);

        // Liebovitch's outer branches end at 0.42 and 0.58, so an orbit that has left the middle never returns.
        Assert.Equal(
            name == "liebovitch" ? Enumerable.Range(42, 16) : [],
            Enumerable.Range(0, 100).Where(bin => profile.Histogram[bin] == 0));
    }

    [Fact]
    public void Exponents_follow_their_closed_forms_over_the_parameter()
    {
        Assert.All([0.05, 0.25, 0.5, 0.9], a => Assert.Equal(Entropy(a, 1 - a), Exponent("tent", a), 0.01));
        Assert.All([0.05, 0.25, 0.45], p =>
            Assert.Equal(Entropy(p, 0.5 - p, 0.5 - p, p), Exponent("piecewise", p), 0.01));
        Assert.All([2, 3, 4.5, 100], k => Assert.Equal(Math.Log(k), Exponent("chebyshev", k), 0.01));

        // A rotation; and a fixed point, where sin 2πz = 0.4π/a and the slope is 1 − a·cos 2πz.
        Assert.Equal(0, Exponent("circle", 0), 1e-6);
        Assert.Equal(Math.Log(1 - Math.Sqrt((1.4 * 1.4) - (0.16 * Math.PI * Math.PI))), Exponent("circle", 1.4), 1e-6);

        // The logistic map's cycle of two has the multiplier 4 + 2r − r².
        MapRule periodic = MapCatalogue.Of(MapKind.Logistic).Family!.At(3.2);
        Assert.Equal(Math.Log(4 + 6.4 - (3.2 * 3.2)) / 2, FreeOrbits.Follow(periodic, 800, 1).Lyapunov, 1e-6);

        static double Entropy(params double[] shares) => -shares.Sum(share => share * Math.Log(share));

        static double Exponent(string map, double parameter) =>
            MapProfile.Measure(ChaoticMap.Parse(map)!.WithParameter(parameter), 100_000, 1, 1).Lyapunov!.Value;
    }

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
