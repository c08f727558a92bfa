using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>
/// Finds the most probable hyperparameters of a Gaussian process, from the marginal likelihood and its gradient
/// (Rasmussen and Williams, section 5.4). Every prior is normal. The lengths' grows with the square root of the
/// dimension (Hvarfner, Hellsten and Nardi, 2024), and with the extent of the points.
/// </summary>
internal sealed class HyperparameterFit
{
    /// <summary>With less noise, rounding errors would spoil the factor.</summary>
    private const double LeastLogNoise = -26;

    private readonly IReadOnlyList<double[]> points;
    private readonly OutputWarp warp;
    private readonly GaussianProcess process;
    private readonly Hyperparameters centre, spread, lower, upper;
    private readonly LaneMatrix inverse, sums;

    public HyperparameterFit(UnitCube cube, IReadOnlyList<double[]> points, OutputWarp warp, bool isNoisy)
    {
        (this.points, this.warp) = (points, warp);
        int d = cube.Dimension;
        double logRoot = 0.5 * PortableMath.Log(d);
        centre = Hyperparameters.Of(d, roughness: 0, logNoise: isNoisy ? -5 : -18, logKnee: warp.LogQuantile(0.5) + 1);
        spread = Hyperparameters.Of(d, roughness: 3, logNoise: isNoisy ? 3 : 6, logKnee: 2);

        // A knee below most values would turn a smooth minimum into a spike.
        lower = Hyperparameters.Of(d, roughness: -12, logNoise: LeastLogNoise, logKnee: warp.LogQuantile(0.25) - 1);
        upper = Hyperparameters.Of(d, roughness: 6, logNoise: 2, logKnee: warp.LogRange + 6);
        for (int j = 0; j < d; j++)
        {
            bool isUnordered = cube.Axes[j].IsUnordered;
            double extent = points.Max(point => point[j]) - points.Min(point => point[j]);
            extent = isUnordered || extent == 0 ? 1 : Math.Max(extent, 1e-12);
            centre.LogLengths[j] = PortableMath.Log((isUnordered ? 0.7 : 0.35) * extent) + logRoot;
            (lower.LogLengths[j], upper.LogLengths[j]) = (centre.LogLengths[j] - 5, centre.LogLengths[j] + 6);
            (spread.LogLengths[j], spread.Skews[j]) = (0.8, 0.4);
            upper.Skews[j] = isUnordered || cube.Axes[j].Levels <= 2 ? 0 : 2.5;
            lower.Skews[j] = -upper.Skews[j];
        }

        process = new GaussianProcess(new Kernel(centre));
        (inverse, sums) = (new LaneMatrix(points.Count, points.Count), new LaneMatrix(2 * d, points.Count));
    }

    /// <summary>The priors' centre.</summary>
    public double[] Usual => [.. centre.Values];

    /// <summary>Keeps the noise at that level from now on.</summary>
    public void HoldNoise(double logNoise) => lower.LogNoise = upper.LogNoise = logNoise;

    /// <summary>Improves the hyperparameters in place, and gives their <see cref="Cost"/>.</summary>
    public double Improve(double[] values, int steps)
    {
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = Math.Clamp(values[k], lower.Values[k], upper.Values[k]);
        }

        return new BoxMinimizer(lower.Values, upper.Values) { Steps = steps, Tolerance = 0.05 }
            .Minimize(Cost, values, Array.ConvertAll(spread.Values, each => each / 2));
    }

    /// <summary>Minus the logarithm of the posterior density, up to a constant.</summary>
    public double Cost(ReadOnlySpan<double> values, Span<double> gradient)
    {
        Hyperparameters at = new([.. values]), slopes = new(new double[values.Length]);
        OutputWarp.Curve curve = warp.With(at.LogKnee);
        double[] images = curve.Images();
        process.Kernel = new Kernel(at);
        process.Place(points);
        process.Observe(images);
        double cost = (0.5 * points.Count * PortableMath.Log(process.Variance)) + curve.Stretch(images);
        for (int i = 0; i < points.Count; i++)
        {
            cost += PortableMath.Log(process.Factor[i, i]);
        }

        if (!gradient.IsEmpty)
        {
            WriteKernelSlopes(slopes);
            slopes.LogKnee = curve.KneeSlope(process.Weights, 1 / process.Variance);
        }

        cost += AddPriors(at, slopes);
        slopes.Values.AsSpan(0, gradient.Length).CopyTo(gradient);
        return cost;
    }

    /// <summary>The lengths share a factor with a standard lognormal prior, so each learns from the others.</summary>
    private double AddPriors(Hyperparameters at, Hyperparameters slopes)
    {
        int d = at.Dimension;
        double common = (Dense.Sum(at.LogLengths) - Dense.Sum(centre.LogLengths)) / d;
        double cost = 0.5 * common * common;
        for (int k = 0; k < at.Values.Length; k++)
        {
            double z = (at.Values[k] - centre.Values[k] - (k < d ? common : 0)) / spread.Values[k];
            cost += 0.5 * z * z;
            slopes.Values[k] += (z / spread.Values[k]) + (k < d ? common / d : 0);
        }

        return cost;
    }

    /// <summary>Each slope is ½ Σ (K⁻¹ − ααᵀ/σ²) ∘ ∂K. Each column has its own sum, for any vector width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteKernelSlopes(Hyperparameters slopes)
    {
        (int n, int d, Kernel kernel) = (points.Count, slopes.Dimension, process.Kernel);
        InvertFactor();
        Array.Clear(sums.Data);
        Span<double> point = stackalloc double[d], column = stackalloc double[n];
        var scratch = new LaneMatrix(4, n);
        for (int i = 0; i < n; i++)
        {
            int padded = LaneMatrix.Pad(i + 1);
            Span<double> pair = scratch.Row(0)[..padded], bySquare = scratch.Row(1)[..padded];
            for (int k = i; k < n; k++)
            {
                column[k] = -inverse[k, i];
            }

            pair.Clear();
            Dense.SubtractRows(pair, column[i..], inverse, i);
            Dense.AddScaled(pair[..(i + 1)], -process.Weights[i] / process.Variance, process.Weights);
            slopes.LogNoise += 0.5 * pair[i] * kernel.Noise;
            pair[i..].Clear();
            process.Inputs.ReadColumn(i, point);
            kernel.Correlate(point, process.Inputs, scratch.Row(2)[..padded], bySquare, scratch.Row(3)[..padded]);
            slopes.Roughness += Dense.Dot(pair, scratch.Row(3)) * kernel.MaternShare * (1 - kernel.MaternShare);
            Accumulate(point, Lanes.Of(pair), Lanes.Of(bySquare));
        }

        for (int j = 0; j < d; j++)
        {
            slopes.LogLengths[j] = -2 * kernel.Weights[j] * Dense.Sum(sums.Row(j));
            slopes.Skews[j] = 2 * kernel.Weights[j] * Dense.Sum(sums.Row(d + j));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(ReadOnlySpan<double> point, Span<Vector<double>> pair, Span<Vector<double>> bySquare)
    {
        Vector<double> one = Vector<double>.One;
        for (int j = 0; j < point.Length; j++)
        {
            Span<Vector<double>> others = process.Inputs.Vectors(j);
            Span<Vector<double>> lengths = sums.Vectors(j), skews = sums.Vectors(point.Length + j);
            var u = new Vector<double>(point[j]);
            for (int v = 0; v < pair.Length; v++)
            {
                // A skew moves a warped coordinate u at the rate u(1 − u).
                Vector<double> difference = u - others[v];
                Vector<double> term = pair[v] * bySquare[v] * Vector.MinNative(difference * difference, one);
                lengths[v] += term;
                skews[v] += term * (one - u - others[v]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InvertFactor()
    {
        Array.Clear(inverse.Data);
        for (int i = 0; i < points.Count; i++)
        {
            Span<double> row = inverse.Row(i)[..LaneMatrix.Pad(i + 1)];
            row[i] = 1;
            Dense.SubtractRows(row, process.Factor.Row(i)[..i], inverse);
            Dense.Scale(row, 1 / process.Factor[i, i]);
        }
    }
}
