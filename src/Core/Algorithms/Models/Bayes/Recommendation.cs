using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>
/// The result to recommend from a noisy study, whose lowest value is partly luck: the feasible one with the lowest
/// posterior mean. Few results say little about the noise, so the posterior is averaged over its level.
/// </summary>
/// <param name="Trial">The result.</param>
/// <param name="Value">The expected value of its <see cref="Fitness"/>.</param>
/// <param name="StandardError">The posterior deviation of that.</param>
internal sealed record Recommendation(Candidate Trial, double Value, double StandardError)
{
    private const int FittingSteps = 8;

    /// <summary>The logarithms of the noise's variance against the signal's that are averaged over.</summary>
    private static readonly double[] NoiseLevels = [1, -0.5, -2, -3.5, -5, -6.5, -8, -10, -12, -15, -19];

    /// <summary>Null where fewer than two results are valid, which say nothing of the noise.</summary>
    public static Recommendation? From(UnitCube cube, List<Sample> valid)
    {
        if (valid.Count < 2 || cube.Dimension == 0)
        {
            return null;
        }

        List<double[]> points = valid.ConvertAll(sample => sample.Point);
        var warp = new OutputWarp(valid.ConvertAll(sample => sample.Fitness.Value), isConstraint: false);
        List<(double Weight, (double Value, double Error)[] Estimates)> models =
            [.. Fits(new HyperparameterFit(cube, points, warp, isNoisy: true))
                .Select(fit => (fit.Weight, Estimates(fit.Parameters, points, warp)))];
        int best = Enumerable.Range(0, valid.Count).MinBy(i => valid[i].Fitness with { Value = Mean(i) });
        double value = Mean(best), error = 0;
        foreach ((double weight, (double Value, double Error)[] estimates) in models)
        {
            double own = PortableMath.Hypot(estimates[best].Error, estimates[best].Value - value);
            error = PortableMath.Hypot(error, Math.Sqrt(weight) * own);
        }

        // The variance is estimated too, which widens the posterior as it does Student's t.
        error *= Math.Sqrt(valid.Count / Math.Max(valid.Count - 3, 0.25));
        return double.IsFinite(value + error) ? new Recommendation(valid[best].Trial, value, error) : null;

        double Mean(int i) => models.Sum(model => model.Weight * model.Estimates[i].Value);
    }

    /// <summary>The best hyperparameters for each level of noise that is at all likely, with its probability.</summary>
    private static IEnumerable<(double Weight, Hyperparameters Parameters)> Fits(HyperparameterFit fit)
    {
        List<(double Cost, Hyperparameters Parameters)> fits = [];
        double[] values = fit.Usual;
        foreach (double level in NoiseLevels)
        {
            fit.HoldNoise(level);
            fits.Add((fit.Improve(values, FittingSteps), new([.. values])));
            if (fits[^1].Cost > fits.Min(each => each.Cost) + 10)
            {
                break;
            }
        }

        double least = fits.Min(each => each.Cost);
        fits.RemoveAll(each => !(each.Cost < least + 7));
        double total = fits.Sum(each => PortableMath.Exp(least - each.Cost));
        return fits.Select(each => (PortableMath.Exp(least - each.Cost) / total, each.Parameters));
    }

    private static (double Value, double Error)[] Estimates(Hyperparameters fit, List<double[]> points, OutputWarp warp)
    {
        var process = new GaussianProcess(new Kernel(fit));
        OutputWarp.Curve curve = warp.With(fit.LogKnee);
        process.Place(points);
        process.Observe(curve.Images());
        return [.. points.Select(point => curve.Unwarp(process.Predict(point), process.NoiseDeviation))];
    }
}
