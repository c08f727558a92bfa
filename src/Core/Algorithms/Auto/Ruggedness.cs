using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>Tells a surface with many small basins, in which a descent is wasted, from one with few.</summary>
internal static class Ruggedness
{
    private const int Points = 16;

    /// <summary>As a share of the ranges.</summary>
    private const double Length = 0.6;

    /// <summary>Whether a random line through a point goes over several humps.</summary>
    public static async ValueTask<bool> IsRuggedAsync(SearchContext context, Candidate through)
    {
        SearchSpace space = context.Space;
        double[] direction = [.. space.Continuous.Select(_ => context.Random.NextNormal())];
        Dense.Scale(direction, Length / Dense.Norm(direction));
        var line = new Batch(context.Dimension, Points);
        line.Points.FillColumns(through.Position);
        foreach ((int k, int j) in space.Continuous.Index())
        {
            // The line is moved to fit between the bounds, which would put kinks into it.
            double span = direction[k] * space.Width[j], half = Math.Abs(span) / 2;
            double middle = Math.Clamp(through.Position[j], space.Lower[j] + half, space.Upper[j] - half);
            for (int i = 0; i < Points; i++)
            {
                line.Points[j, i] = middle + ((((i + 0.5) / Points) - 0.5) * span);
            }
        }

        await context.Evaluator.EvaluateAsync(line);
        double[] values = [.. line.Values[..Points]];
        return Enumerable.Range(1, Points - 2).Count(i => values[i] > Math.Max(values[i - 1], values[i + 1])) >= 2;
    }
}
