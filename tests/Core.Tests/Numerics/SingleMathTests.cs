using System.Numerics;
using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Numerics;

public sealed class SingleMathTests
{
    private static readonly double[] Shares = [.. Enumerable.Range(0, 20_000).Select(i => (i + 0.5) / 20_000)];

    [Fact]
    public void Exp_has_six_digits_over_the_range_of_step_factors() => Assert.All(
        Shares.Select(u => (float)((16 * u) - 8)),
        x => Assert.Equal(1, SingleMath.Exp(new(x))[0] / Math.Exp(x), 1e-6));

    [Fact]
    public void Log_has_six_digits_from_the_least_uniform_number_to_the_greatest() => Assert.All(
        Shares.Select(u => (float)Math.Pow(2, -24 * u)).Append(MathF.BitDecrement(1)),
        x => Assert.Equal(1, SingleMath.Log(new(x))[0] / Math.Log(x), 1e-6));

    [Fact]
    public void Sine_has_six_digits() => Assert.All(
        Shares.Select(u => (float)(u - 0.5)),
        x => Assert.Equal(1, SingleMath.SinPi(new(x))[0] / double.SinPi(x), 1e-6));

    [Fact]
    public void A_Cauchy_number_is_the_cotangent_far_into_both_tails() => Assert.All(
        [.. Shares, 1e-10, 1 - 1e-10],
        u => Assert.Equal(1, StepSizes.Cauchy(new Vector<double>(u))[0] * double.TanPi(u), 1e-7));
}
