using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>
/// Looks for the points of a box that are worth most. It scores random candidates, all over the box and around good
/// results, and refines the best: by gradients with whole numbers relaxed, and then by moves of one discrete variable.
/// </summary>
/// <param name="cube">The space.</param>
/// <param name="acquisition">What a point is worth.</param>
/// <param name="around">Where to look.</param>
/// <param name="effort">How hard.</param>
/// <param name="random">Draws the candidates.</param>
internal sealed class AcquisitionSearch(
    UnitCube cube, Acquisition acquisition, Neighbourhood around, Effort effort, RandomStream random)
{
    private const int MostDiscreteMoves = 4;

    /// <summary>Of a categorical variable with more choices than this, a random sample is tried in a move.</summary>
    private const int MostChoices = 12;

    private readonly List<(double[] Point, double Cost)> found = [];
    private readonly SearchBox box = around.Box;

    private readonly int[] discrete =
        [.. Enumerable.Range(0, cube.Dimension).Where(j => cube.Axes[j].IsDiscrete && around.Box.Width(j) > 0)];

    /// <summary>All the points that it has scored, the best first.</summary>
    public IEnumerable<double[]> Run()
    {
        double[] centre = around.Centre.Point;
        Sample[] good = [.. around.Samples.OrderBy(each => each.Fitness).Take(3 + (around.Samples.Count / 3))];
        double spacing = Spacing();

        // Each kind of candidate gives one start, so that the starts differ.
        Func<(double[] Point, double Scale)>[] kinds =
        [
            () => Near(centre, Math.Min(0.3, spacing * PortableMath.Pow(30, random.NextDouble() - 0.8)), changes: 0),
            () => (Uniform(), 0.1),
            () => Near(centre, WideScale(), changes: 1),
            () => Near(good[random.NextIndex(good.Length)].Point, WideScale(), changes: 1),
        ];
        foreach (Func<(double[] Point, double Scale)>[] group in kinds.Chunk(kinds.Length / effort.Starts))
        {
            List<(double[] Point, double Scale)> candidates =
                [.. Enumerable.Range(0, effort.Candidates / effort.Starts).Select(i => group[i % group.Length]())];
            double[] costs = Score(candidates.ConvertAll(each => each.Point));
            (double[] start, double scale) = candidates[Array.IndexOf(costs, costs.Min())];
            Refine(start, Math.Min(scale, 0.1));
        }

        return found.Where(each => !double.IsNaN(each.Cost)).OrderBy(each => each.Cost).Select(each => each.Point);

        double WideScale() => 0.3 * PortableMath.Pow(0.1, random.NextDouble());
    }

    /// <summary>How far the results around the centre lie from it, as a share of the box.</summary>
    private double Spacing()
    {
        double gap = around.Samples.Select(each => UnitCube.SquaredDistance(each.Point, around.Centre.Point))
            .Where(square => square > 0).Order().Take(3).LastOrDefault(1);
        return Math.Sqrt(gap / UnitCube.SquaredDistance(box.Lower, box.Upper));
    }

    private double[] Score(List<double[]> points)
    {
        double[] costs = acquisition.Costs(points);
        found.AddRange(points.Zip(costs));
        return costs;
    }

    private double[] Uniform() =>
        [.. Enumerable.Range(0, cube.Dimension).Select(j => cube.Draw(j, random, box.Lower[j], box.Upper[j]))];

    /// <summary>Moves the ordered coordinates, and draws about so many of the categorical ones anew.</summary>
    private (double[] Point, double Scale) Near(double[] anchor, double scale, double changes)
    {
        double[] point = [.. anchor];
        double chance = changes / Math.Max(1.5, cube.Axes.Count(axis => axis.IsUnordered));
        for (int j = 0; j < point.Length; j++)
        {
            double step = scale * box.Width(j) * (random.NextDouble() - random.NextDouble()) * 2;
            (double low, double high) = (box.Lower[j], box.Upper[j]);
            point[j] = !cube.Axes[j].IsUnordered ? cube.Snap(j, Math.Clamp(point[j] + step, low, high))
                : random.NextDouble() < chance ? cube.Draw(j, random, low, high)
                : Math.Clamp(point[j], low, high);
        }

        return (point, scale);
    }

    private void Refine(double[] start, double scale)
    {
        (double[] point, double cost) = Descend(start, scale, relaxes: true);
        if (discrete is [])
        {
            found.Add((point, cost));
            return;
        }

        point = [.. point.Select((u, j) => cube.Snap(j, u))];
        for (int move = 0; move <= MostDiscreteMoves; move++)
        {
            (point, cost) = Descend(point, scale, relaxes: false);
            found.Add((point, cost));
            List<double[]> neighbours = Neighbours(point);
            double[] costs = Score(neighbours);
            if (!(costs.Min() < cost))
            {
                break;
            }

            point = neighbours[Array.IndexOf(costs, costs.Min())];
        }
    }

    private (double[] Point, double Cost) Descend(double[] start, double scale, bool relaxes)
    {
        double[] point = [.. start], lower = [.. start], upper = [.. start], scales = new double[start.Length];
        for (int j = 0; j < point.Length; j++)
        {
            if (!cube.Axes[j].IsUnordered && (relaxes || !cube.Axes[j].IsDiscrete))
            {
                (lower[j], upper[j], scales[j]) = (box.Lower[j], box.Upper[j], scale * box.Width(j));
                point[j] = Math.Clamp(point[j], lower[j], upper[j]);
            }
        }

        var minimizer = new BoxMinimizer(lower, upper) { Steps = effort.RefiningSteps, Tolerance = 0.003 };
        return (point, minimizer.Minimize(acquisition.Cost, point, scales));
    }

    private List<double[]> Neighbours(double[] point)
    {
        List<double[]> neighbours = [];
        foreach (int j in discrete)
        {
            Axis axis = cube.Axes[j];
            IEnumerable<double> values = !axis.IsUnordered ? [cube.Step(j, point[j], -1), cube.Step(j, point[j], 1)]
                : axis.Levels <= MostChoices ? Enumerable.Range(0, (int)axis.Levels).Select(k => (double)k)
                : Enumerable.Range(0, MostChoices).Select(_ => cube.Draw(j, random, 0, 1));
            foreach (double value in values.Where(value => value != point[j]).DefaultIfEmpty(point[j]))
            {
                neighbours.Add([.. point]);
                neighbours[^1][j] = value;
            }
        }

        return neighbours;
    }
}
