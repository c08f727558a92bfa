using ChaosOpt.Algorithms.Models.Bayes;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>
/// Finds out with one call whether finite differences can work. After a tiny step, an exact output changes by a tiny
/// amount. A rounded or flat one does not change at all, and a jittery one changes by far too much.
/// </summary>
internal static class Roughness
{
    /// <summary>As a share of the way to a random point.</summary>
    private const double Step = 1e-8;

    /// <summary>The largest change that a slope explains, as a share of the height above the best.</summary>
    private const double LargestChange = 1e-6;

    /// <param name="context">The study.</param>
    /// <param name="valid">Its results, the oldest first. The early ones lie on slopes, far from any optimum.</param>
    public static async ValueTask<bool> ShowsAsync(SearchContext context, List<Sample> valid)
    {
        SearchSpace space = context.Space;
        Candidate[] early =
        [
            .. valid.Select(sample => sample.Trial).Where(trial => !trial.IsKnown)
                .Where(trial => valid.Count(other => other.Fitness.Value == trial.Fitness.Value) == 1)
                .Take(context.Dimension + 3).OrderBy(trial => trial.Fitness.Value),
        ];
        if (space.Continuous is [] || early.Length < 2)
        {
            // A problem of feasibility alone has a constant objective, and constraints that may well be exact.
            return space.Continuous is not [] && context.Evaluator.ConstraintRows == 0;
        }

        Candidate from = early[early.Length / 2];
        double[] beside = [.. from.Position];
        foreach (int j in space.Continuous)
        {
            beside[j] += Step * (context.Random.NextDouble(space.Focus.Lower[j], space.Focus.Upper[j]) - beside[j]);
        }

        Fitness found = await context.Evaluator.EvaluateAsync(beside);
        double change = Math.Abs(found.Value - from.Fitness.Value);
        double height = from.Fitness.Value - valid.Min(sample => sample.Fitness.Value);
        return !found.IsFailed && (change == 0 || change > LargestChange * height);
    }
}
