using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>
/// A rising map of the objective that makes it more like a quadratic. It is the identity up to the least value. Above,
/// it is an exponential for a function that levels off, or a logarithm for one that grows quickly.
/// </summary>
/// <param name="Least">The least value.</param>
/// <param name="Rate">The second derivative there.</param>
internal readonly record struct Warp(double Least, double Rate)
{
    /// <summary>The warp whose slope at the greatest value is e to the power of the strength.</summary>
    public static Warp Of(double least, double greatest, double strength)
    {
        double rate = (strength > 0 ? strength : 1 - PortableMath.Exp(-strength)) / (greatest - least);
        return new Warp(least, Math.Abs(strength) > 0.01 && double.IsNormal(rate) ? rate : 0);
    }

    public double Apply(double value) => Map(value, exponential: Rate > 0);

    public double Invert(double warped) => Map(warped, exponential: Rate < 0);

    public double LogSlope(double value) =>
        Rate >= 0 ? Rate * (value - Least) : -PortableMath.Log(1 - (Rate * (value - Least)));

    private double Map(double value, bool exponential)
    {
        double x = Math.Abs(Rate) * (value - Least);
        return x > 1e-9
            ? Least + ((exponential ? PortableMath.Exp(x) - 1 : PortableMath.Log(1 + x)) / Math.Abs(Rate))
            : value;
    }
}
