using ChaosOpt.Numerics;

namespace ChaosOpt.Reproduction;

/// <summary>95% confidence intervals, for two or more runs.</summary>
internal static class Statistics
{
    private const double Z = 1.959964;

    /// <summary>The mean, with Student's interval. One value has no spread to go by.</summary>
    public static Estimate Mean(IReadOnlyList<double> values)
    {
        double mean = values.Average();
        double squares = values.Sum(value => (value - mean) * (value - mean));
        return values.Count == 1
            ? Estimate.Exactly(mean)
            : Mean(mean, Math.Sqrt(squares / (values.Count - 1)), values.Count);
    }

    public static Estimate Mean(double mean, double deviation, int runs)
    {
        double reach = StudentT.Reach95(runs - 1) * deviation / Math.Sqrt(runs);
        return new Estimate(mean, mean - reach, mean + reach);
    }

    /// <summary>Its interval is made on the logarithm: for skewed squares, Student's would reach 0.</summary>
    public static Estimate RootMeanSquare(IEnumerable<double> values)
    {
        Estimate square = Mean([.. values.Select(value => value * value)]);
        double root = Math.Sqrt(square.Value);
        double factor = root == 0 ? 1 : PortableMath.Exp(((square.High / square.Value) - 1) / 2);
        return new Estimate(root, root / factor, root * factor);
    }

    /// <summary>The median, between the order statistics of the sign test; for few runs, their whole range.</summary>
    public static Estimate Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        int n = sorted.Length, outside = Math.Max(0, (int)((n - 1 - (Z * Math.Sqrt(n))) / 2));
        return new Estimate((sorted[(n - 1) / 2] + sorted[n / 2]) / 2, sorted[outside], sorted[n - 1 - outside]);
    }

    /// <summary>A success rate in percent, with Wilson's interval.</summary>
    public static Estimate Percent(double percent, int runs)
    {
        double p = percent / 100, k = Z * Z / runs;
        double centre = (p + (k / 2)) / (1 + k), reach = Math.Sqrt((k * p * (1 - p)) + (k * k / 4)) / (1 + k);
        return new Estimate(
            percent, Math.Clamp(100 * (centre - reach), 0, percent), Math.Clamp(100 * (centre + reach), percent, 100));
    }

    /// <summary>The ratio of two positive figures, with the interval of the delta method on its logarithm.</summary>
    public static Estimate Ratio(Estimate above, Estimate below)
    {
        double ratio = above.Value / below.Value;
        double factor = PortableMath.Exp(
            PortableMath.Hypot((above.High / above.Value) - 1, (below.High / below.Value) - 1));
        return new Estimate(ratio, ratio / factor, ratio * factor);
    }

    /// <summary>The difference of two independent rates, with Newcombe's interval.</summary>
    public static Estimate Difference(Estimate from, Estimate less)
    {
        double difference = from.Value - less.Value;
        return new Estimate(
            difference,
            difference - PortableMath.Hypot(from.Value - from.Low, less.High - less.Value),
            difference + PortableMath.Hypot(from.High - from.Value, less.Value - less.Low));
    }

    /// <summary>
    /// The cost of all runs for each that succeeded, with the interval of the delta method on its logarithm.
    /// </summary>
    public static Estimate CostOfSuccess(IReadOnlyList<(double Cost, bool Succeeded)> runs)
    {
        double mean = runs.Average(run => run.Cost), each = mean * runs.Count / runs.Count(run => run.Succeeded);
        Estimate residual = Mean([.. runs.Select(run => run.Cost - (run.Succeeded ? each : 0))]);
        double factor = PortableMath.Exp((residual.High - residual.Value) / mean);
        return new Estimate(each, each / factor, each * factor);
    }
}
