namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>Points without a model: of some random ones, the farthest from all that are taken.</summary>
internal static class SpaceFilling
{
    /// <summary>The first point is near the middle of the box, where users tend to put their guess.</summary>
    /// <param name="context">The study.</param>
    /// <param name="cube">Its space.</param>
    /// <param name="taken">The points that have been tried or are pending.</param>
    /// <param name="isLost">
    /// Whether those have shown nothing, because they have failed or are all alike. It then looks farther, and up to
    /// the bounds.
    /// </param>
    public static double[] Next(SearchContext context, UnitCube cube, double[][] taken, bool isLost)
    {
        double margin = taken is [] && context.Island + context.Restarts == 0 ? 0.45 : isLost ? 0 : 0.1;
        return Enumerable.Range(0, isLost ? 16 : 8).Select(_ => Draw()).MaxBy(Gap)!;

        double[] Draw()
        {
            double[] position = cube.PositionOf(
                [.. Enumerable.Range(0, cube.Dimension).Select(j => cube.Draw(j, context.Random, margin, 1 - margin))]);
            context.Evaluator.Confine(position);
            return position;
        }

        double Gap(double[] position)
        {
            double[] point = cube.PointOf(position);
            return taken.Select(other => UnitCube.SquaredDistance(point, other)).DefaultIfEmpty().Min();
        }
    }
}
