using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models;

/// <summary>
/// Looks for the points of a box that are worth most. It scores random candidates, all over the box and around good
/// results, and refines the best: by gradients with whole numbers relaxed, and then by moves of one discrete variable.
/// </summary>
/// <param name="cube">The space.</param>
/// <param name="acquisition">What a point is worth.</param>
/// <param name="box">Where to look.</param>
/// <param name="effort">How hard.</param>
/// <param name="random">Draws the candidates.</param>
internal sealed class AcquisitionSearch(
    UnitCube cube, Acquisition acquisition, SearchBox box, Effort effort, RandomStream random)
{
    private const int MostDiscreteMoves = 4;

    /// <summary>Of a categorical variable with more choices than this, a random sample is tried in a move.</summary>
    private const int MostChoices = 12;

    private readonly List<(double[] Point, double Cost)> found = [];
    private readonly int[] discrete = [.. Enumerable.Range(0, cube.Dimension).Where(j => cube.Axes[j].IsDiscrete)];

    /// <summary>All the points that it has scored, the best first.</summary>
    /// <param name="anchors">Good points, the best first.</param>
    /// <param name="spacing">How far the results around the first of them lie apart, as a share of the box.</param>
    public IEnumerable<(double[] Point, double Cost)> Run(IReadOnlyList<double[]> anchors, double spacing)
    {
        List<(double[] Point, double Scale, int Kind)> candidates = [];
        for (int i = 0; i < effort.Candidates; i++)
        {
            int kind = i % effort.Starts;
            double scale = kind == 0 ? Math.Min(0.3, spacing * PortableMath.Pow(30, random.NextDouble() - 0.8))
                : kind == 1 ? 0.3
                : 0.3 * PortableMath.Pow(0.1, random.NextDouble());
            double[] point = kind == 1 ? Uniform()
                : kind == 0 ? Near(anchors[0], scale, changes: 0)
                : Near(anchors[kind == 2 ? 0 : random.NextIndex(anchors.Count)], scale, changes: 1);
            candidates.Add((point, scale, kind));
        }

        double[] costs = Score(candidates.ConvertAll(each => each.Point));
        foreach (IGrouping<int, int> kind in Enumerable.Range(0, costs.Length).GroupBy(i => candidates[i].Kind))
        {
            (double[] start, double scale, _) = candidates[kind.MinBy(i => costs[i])];
            Refine(start, Math.Min(scale, 0.1));
        }

        return found.Where(each => !double.IsNaN(each.Cost)).OrderBy(each => each.Cost);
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
    private double[] Near(double[] anchor, double scale, double changes)
    {
        double[] point = [.. anchor];
        double chance = changes / Math.Max(1.5, cube.Axes.Count(axis => axis.IsUnordered));
        for (int j = 0; j < point.Length; j++)
        {
            double step = scale * box.Width(j) * (random.NextDouble() - random.NextDouble()) * 2;
            point[j] = !cube.Axes[j].IsUnordered ? cube.Snap(j, Math.Clamp(point[j] + step, box.Lower[j], box.Upper[j]))
                : random.NextDouble() < chance ? cube.Draw(j, random)
                : point[j];
        }

        return point;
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

        var minimizer = new BoxMinimizer(lower, upper) { Steps = effort.RefiningSteps, Tolerance = Knob.Get("tol", 0.003) };
        return (point, minimizer.Minimize(acquisition.Cost, point, scales));
    }

    private List<double[]> Neighbours(double[] point)
    {
        List<double[]> neighbours = [];
        foreach (int j in discrete)
        {
            IEnumerable<double> values = !cube.Axes[j].IsUnordered ? [cube.Step(j, point[j], -1), cube.Step(j, point[j], 1)]
                : cube.Axes[j].Levels <= MostChoices ? Enumerable.Range(0, (int)cube.Axes[j].Levels).Select(k => (double)k)
                : Enumerable.Range(0, MostChoices).Select(_ => cube.Draw(j, random));
            foreach (double value in values.Where(value => value != point[j]).DefaultIfEmpty(point[j]))
            {
                neighbours.Add([.. point]);
                neighbours[^1][j] = value;
            }
        }

        return neighbours;
    }
}

/// <summary>A part of the <see cref="UnitCube"/>. It does not limit categorical variables.</summary>
internal sealed record SearchBox(double[] Lower, double[] Upper)
{
    public static SearchBox Around(double[] centre, Func<int, double> halfWidth) => new(
        [.. centre.Select((u, j) => Math.Clamp(u - halfWidth(j), 0, 1))],
        [.. centre.Select((u, j) => Math.Clamp(u + halfWidth(j), 0, 1))]);

    public double Width(int j) => Upper[j] - Lower[j];
}
