using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>
/// Where evaluations fail: a Gaussian process classifier, by expectation propagation (Rasmussen and Williams, section
/// 3.6). A call fails wherever a latent function is negative, and elsewhere at a constant random rate. The evidence
/// chooses that rate and the length, so scattered failures close no region, and a sharp edge can be approached.
/// </summary>
internal sealed class CrashModel
{
    /// <summary>The variance of the latent function's noise: how sharp an edge can be.</summary>
    private const double Softness = 1e-9;

    /// <summary>A result that adds less than this share to the precision at its point is left out.</summary>
    private const double Negligible = 1e-3;

    private const int Sweeps = 4;

    /// <summary>What the evidence chooses from. The lengths are shares of the cube's diagonal.</summary>
    private static readonly double[] Lengths = [0.25, 0.6, 1.5], Rates = [0.001, 0.1, 0.3];

    /// <summary>The logarithm of the length in every variable.</summary>
    public double LogLength { get; set; }

    /// <summary>The share of calls that fail at random.</summary>
    public double Rate { get; set; }

    public long NextFit { get; set; }

    /// <summary>The posterior of the latent function.</summary>
    public GaussianProcess Learn(IReadOnlyList<double[]> points, bool[] succeeded, FitSettings settings)
    {
        int d = settings.Cube.Dimension;
        if (settings.Told >= NextFit)
        {
            (LogLength, Rate) = (
                from length in Lengths
                from rate in Rates
                select (LogLength: PortableMath.Log(length * Math.Sqrt(d)), Rate: rate))
                .MaxBy(each => new Propagation(KernelOf(each.LogLength), points, succeeded, each.Rate).Sweep());
            NextFit = settings.Told + Math.Max(settings.Effort.LeastFitInterval, points.Count / 6);
        }

        var propagation = new Propagation(KernelOf(LogLength), points, succeeded, Rate);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            propagation.Sweep();
        }

        return propagation.Posterior();

        Kernel KernelOf(double logLength) => new(Hyperparameters.Of(d, roughness: -3, logLength));
    }

    /// <summary>Stands a normal factor, its site, in for each result, and refines the sites in turn.</summary>
    private sealed class Propagation
    {
        private readonly Kernel kernel;
        private readonly IReadOnlyList<double[]> points;
        private readonly bool[] succeeded;
        private readonly double rate;
        private readonly LaneMatrix covariance;
        private readonly double[] means, precisions, shifts;

        public Propagation(Kernel kernel, IReadOnlyList<double[]> points, bool[] succeeded, double rate)
        {
            (this.kernel, this.points, this.succeeded, this.rate) = (kernel, points, succeeded, rate);
            int n = points.Count;
            (means, precisions, shifts, covariance) = (new double[n], new double[n], new double[n], new(n, n));
            var columns = new LaneMatrix(points[0].Length, n);
            for (int i = 0; i < n; i++)
            {
                columns.WriteColumn(i, points[i]);
            }

            for (int i = 0; i < n; i++)
            {
                kernel.Correlate(points[i], columns, covariance.Row(i)[..LaneMatrix.Pad(i + 1)]);
            }
        }

        /// <summary>Refines every site. The first sweep gives the logarithm of the evidence.</summary>
        public double Sweep()
        {
            double evidence = 0;
            for (int i = 0; i < points.Count; i++)
            {
                // The cavity is the posterior without this result.
                double variance = 1 / ((1 / covariance[i, i]) - precisions[i]);
                if (!(variance > 0 && double.IsFinite(variance)))
                {
                    continue;
                }

                double mean = variance * ((means[i] / covariance[i, i]) - shifts[i]);
                (double logChance, double slope, double curvature) = Likelihood(succeeded[i], mean, variance);
                evidence += logChance;

                // A failure that may be random can widen the posterior, which a site cannot express.
                double narrowing = Math.Clamp(curvature * variance, Math.Min(0.1, slope * slope * variance), 0.999);
                double precision = narrowing / (1 - narrowing) / variance;
                double shift = (slope / (1 - narrowing)) + (precision * mean);
                if ((Math.Abs(precision - precisions[i]) * covariance[i, i]) > Negligible)
                {
                    Replace(i, precision, shift);
                }
            }

            return evidence;
        }

        /// <summary>A site is an observation of the latent function with noise of its own.</summary>
        public GaussianProcess Posterior()
        {
            var process = new GaussianProcess(kernel);
            List<double> values = [];
            for (int i = 0; i < points.Count; i++)
            {
                if (precisions[i] * covariance[i, i] > Negligible)
                {
                    process.Add(points[i], 1 / precisions[i]);
                    values.Add(shifts[i] / precisions[i]);
                }
            }

            process.Observe([.. values], prior: (0, 1));
            return process;
        }

        /// <summary>The logarithm of a result's chance, and its slope and downward curvature by the mean.</summary>
        private (double Value, double Slope, double Curvature) Likelihood(bool success, double mean, double variance)
        {
            double scale = (success ? 1 : -1) / Math.Sqrt(variance + Softness), z = mean * scale;
            (double value, double slope) = NormalTail.LogProbability(z);
            value += PortableMath.Log(1 - rate);
            if (!success)
            {
                double regional = PortableMath.Exp(value);
                (value, slope) = (PortableMath.Log(regional + rate), slope * regional / (regional + rate));
            }

            return (value, slope * scale, slope * (z + slope) * scale * scale);
        }

        /// <summary>Changes a site, and the lower triangle of the covariance by a matrix of rank one.</summary>
        private void Replace(int i, double precision, double shift)
        {
            double[] column = new double[means.Length];
            for (int k = 0; k < column.Length; k++)
            {
                column[k] = covariance[Math.Max(i, k), Math.Min(i, k)];
            }

            double added = precision - precisions[i], gain = 1 / (1 + (added * column[i]));
            Dense.AddScaled(means, (shift - shifts[i] - (added * means[i])) * gain, column);
            for (int k = 0; k < column.Length; k++)
            {
                Dense.AddScaled(covariance.Row(k)[..(k + 1)], -added * gain * column[k], column);
            }

            (precisions[i], shifts[i]) = (precision, shift);
        }
    }
}
