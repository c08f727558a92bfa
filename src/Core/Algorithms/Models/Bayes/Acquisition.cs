using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>
/// What evaluating a point is worth: the logarithm of its expected improvement (Ament et al., 2023), plus that of its
/// chance to meet each constraint and not to crash (Gardner et al., 2014; Gelbart, Snoek and Adams, 2014).
/// </summary>
internal sealed class Acquisition
{
    private readonly List<(GaussianProcess Process, Term Term)> terms = [];

    /// <summary>A term's value, and its derivatives by the posterior's mean and deviation.</summary>
    private delegate (double Value, double ByMean, double ByDeviation) Term(double mean, double deviation);

    /// <summary>Rewards values below the best.</summary>
    /// <param name="process">The objective.</param>
    /// <param name="best">The value to improve on.</param>
    /// <param name="curiosity">Multiplies the deviation. Near 0, only the mean counts.</param>
    public void Improve(GaussianProcess process, double best, double curiosity)
    {
        double noise = process.NoiseDeviation * curiosity;
        terms.Add((process, Improvement));

        (double, double, double) Improvement(double mean, double deviation)
        {
            double z = (best - mean) / (curiosity * deviation);
            (double value, double slope) = NormalTail.LogImprovement(z);

            // A call teaches little where the noise exceeds the doubt (Huang et al., 2006).
            double total = Math.Sqrt((deviation * deviation) + (noise * noise));
            double lesson = deviation * deviation / (total * (total + noise));
            return (
                value + PortableMath.Log(curiosity * deviation * lesson),
                -slope / (curiosity * deviation),
                (1 - (slope * z) + (noise * (total + noise) / (total * total))) / deviation);
        }
    }

    /// <summary>Asks that sign × output ≤ limit. The chance of that is raised to a power.</summary>
    public void Require(GaussianProcess process, double sign, double limit, double power = 1)
    {
        terms.Add((process, Chance));

        (double, double, double) Chance(double mean, double deviation)
        {
            double z = (limit - (sign * mean)) / deviation;
            (double value, double slope) = NormalTail.LogProbability(z);
            return (power * value, -power * sign * slope / deviation, -power * slope * z / deviation);
        }
    }

    /// <summary>Minus the worth of a point, as a <see cref="SmoothFunction"/>.</summary>
    public double Cost(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Span<double> meanSlopes = stackalloc double[gradient.Length];
        Span<double> deviationSlopes = stackalloc double[gradient.Length];
        gradient.Clear();
        double cost = 0;
        foreach ((GaussianProcess process, Term term) in terms)
        {
            (double mean, double deviation) = process.Predict(point, meanSlopes, deviationSlopes);
            (double value, double byMean, double byDeviation) = term(mean, deviation);
            cost -= value;
            Dense.AddScaled(gradient, -byMean, meanSlopes);
            Dense.AddScaled(gradient, -byDeviation, deviationSlopes);
        }

        return cost;
    }

    /// <summary>Minus the worth of each of many points.</summary>
    public double[] Costs(IReadOnlyList<double[]> points)
    {
        var columns = new LaneMatrix(points[0].Length, points.Count);
        for (int i = 0; i < points.Count; i++)
        {
            columns.WriteColumn(i, points[i]);
        }

        double[] costs = new double[points.Count], means = new double[columns.Stride], deviations = [.. means];
        foreach ((GaussianProcess process, Term term) in terms)
        {
            process.Predict(columns, means, deviations);
            for (int i = 0; i < costs.Length; i++)
            {
                costs[i] -= term(means[i], deviations[i]).Value;
            }
        }

        return costs;
    }
}
