using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>
/// A rising map of an output that is linear near an origin and logarithmic beyond a knee, so that a few huge values do
/// not hide the differences among the good ones (a warped Gaussian process: Snelson, Rasmussen and Ghahramani, 2003).
/// The origin is the lowest value of an objective, and 0 for a constraint, which so keeps its sign.
/// </summary>
internal sealed class OutputWarp
{
    /// <summary>Values are clamped to this size, so that their differences are finite.</summary>
    private const double Largest = 1e305;

    private readonly double origin, range;
    private readonly double[] shares;

    public OutputWarp(IReadOnlyList<double> values, bool isConstraint)
    {
        origin = isConstraint ? 0 : Math.Clamp(values.Min(), -Largest, Largest);
        range = values.Max(value => Math.Abs(Offset(value))) is > 1e-300 and var widest ? widest : 1;
        shares = [.. values.Select(value => Offset(value) / range)];
    }

    /// <summary>The logarithm of the greatest distance from the origin.</summary>
    public double LogRange => PortableMath.Log(range);

    /// <summary>The logarithm of a quantile of the distances from the origin that are not 0.</summary>
    public double LogQuantile(double share)
    {
        double[] sizes = [.. shares.Select(Math.Abs).Where(size => size > 0).Append(1).Order()];
        return LogRange + PortableMath.Log(Math.Max(1e-30, sizes[(int)(share * (sizes.Length - 1))]));
    }

    /// <summary>The map with that knee, scaled so that the farthest value has size 1.</summary>
    public Curve With(double logKnee)
    {
        double knee = PortableMath.Exp(Math.Clamp(logKnee - LogRange, -80, 10));
        return new Curve(this, knee, PortableMath.Log(1 + (1 / knee)));
    }

    private double Offset(double value) => Math.Clamp(value, -Largest, Largest) - origin;

    /// <param name="Warp">The values.</param>
    /// <param name="Knee">As a share of the range.</param>
    /// <param name="Height">The unscaled image of the range.</param>
    internal readonly record struct Curve(OutputWarp Warp, double Knee, double Height)
    {
        public double[] Images() => Array.ConvertAll(Warp.shares, ImageOfShare);

        public double Image(double value) => ImageOfShare(Warp.Offset(value) / Warp.range);

        /// <summary>An objective's expected value and its deviation, from its image's posterior and noise.</summary>
        public (double Value, double Error) Unwarp((double Mean, double Deviation) image, double noise)
        {
            // The inverse map is an exponential, so this is the mean of a lognormal distribution.
            double grown = Knee * PortableMath.Exp(Height * (image.Mean + (0.5 * Height * noise * noise)));
            return (Warp.origin + (Warp.range * (grown - Knee)), Warp.range * grown * Height * image.Deviation);
        }

        /// <summary>Minus the logarithm of the map's Jacobian, up to a constant.</summary>
        public double Stretch(ReadOnlySpan<double> images)
        {
            double sum = images.Length * PortableMath.Log(Knee * Height);
            foreach (double image in images)
            {
                sum += Math.Abs(image) * Height;
            }

            return sum;
        }

        /// <summary>
        /// The derivative of <see cref="Stretch"/> + Σ weight × image by the knee's logarithm. The height is held,
        /// since a likelihood with a fitted variance does not depend on it.
        /// </summary>
        public double KneeSlope(ReadOnlySpan<double> weights, double scale)
        {
            double sum = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                double share = Warp.shares[i], shifted = Knee + Math.Abs(share);
                sum += (Knee - (scale * weights[i] * share / Height)) / shifted;
            }

            return sum;
        }

        private double ImageOfShare(double share) =>
            Math.CopySign(PortableMath.Log(1 + (Math.Abs(share) / Knee)), share) / Height;
    }
}
