using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>Where to look for an improvement on one result, and the results that lie there.</summary>
internal sealed record Neighbourhood(Sample Centre, List<Sample> Samples, SearchBox Box)
{
    /// <summary>A basin's best result has no better one within this share of the cube's diagonal.</summary>
    private const double LeastSeparation = 0.15;

    /// <summary>
    /// The results nearest to the centre, and a trust region that holds about half of them. It shrinks as they gather,
    /// and its sides follow the kernel's lengths (as in TuRBO: Eriksson et al., 2019).
    /// </summary>
    public static Neighbourhood Near(UnitCube cube, Sample centre, List<Sample> valid, double[] weights)
    {
        int count = Math.Min(valid.Count * 4 / 5, ((int)Knob.Get("near", 6) * weights.Length) + 8);
        Sample[] nearest = [.. valid.OrderBy(Distance).Take(count)];
        double radius = Math.Sqrt(Distance(nearest[count / 2]));
        SearchBox box = SearchBox.Around(cube, centre.Point, j => cube.Axes[j].IsUnordered ? 0 : Reach(j));
        return new(centre, [.. valid.Intersect(nearest)], box);

        double Reach(int j) => radius / Math.Sqrt(weights[j]);

        double Distance(Sample sample) => UnitCube.SquaredDistance(sample.Point, centre.Point, weights);
    }

    /// <summary>
    /// The most promising basin other than the best one, by nearest-better clustering (Preuss, 2010): the best result
    /// that is far from all better ones, and around which the search has not yet stalled. Null where there is none.
    /// </summary>
    public static Neighbourhood? Rival(UnitCube cube, List<Sample> valid, double[] weights)
    {
        int d = weights.Length;

        // A variable that hardly matters separates no basins.
        double typical = weights.Order().ElementAt(d / 2);
        double[] relevance = Array.ConvertAll(weights, weight => Math.Min(1, weight / typical));
        Sample[] ranked = [.. valid.Where(sample => sample.Fitness.IsFeasible).OrderBy(sample => sample.Fitness)];
        for (int rank = 1; rank < ranked.Length; rank++)
        {
            Sample head = ranked[rank];
            double gap = ranked.Take(rank).Min(better => UnitCube.SquaredDistance(better.Point, head.Point, relevance));
            if (gap < Knob.Get("sep", LeastSeparation) * Knob.Get("sep", LeastSeparation) * d)
            {
                continue;
            }

            List<Sample> own = valid.FindAll(each => UnitCube.SquaredDistance(each.Point, head.Point, relevance) < gap);
            if (own.Count - own.IndexOf(head) <= Knob.Get("rpat", 0.5) * d + 3 && own.Count < 8 * d)
            {
                double reach = Math.Min(0.25, Knob.Get("rbox", 0.5) * Math.Sqrt(gap / d));
                return new(head, own, SearchBox.Around(cube, head.Point, j => cube.Axes[j].IsUnordered ? 0 : reach));
            }
        }

        return null;
    }
}

/// <summary>A part of the <see cref="UnitCube"/>. A categorical variable is either held or free.</summary>
internal sealed record SearchBox(double[] Lower, double[] Upper)
{
    /// <summary>The box with those half-widths. A half-width of 0 holds a categorical variable.</summary>
    public static SearchBox Around(UnitCube cube, double[] centre, Func<int, double> halfWidth)
    {
        (double[] lower, double[] upper) = ([.. centre], [.. centre]);
        foreach (int j in Enumerable.Range(0, centre.Length).Where(j => halfWidth(j) > 0))
        {
            (lower[j], upper[j]) = cube.Axes[j].IsUnordered
                ? (0, cube.Axes[j].Levels - 1)
                : (Math.Max(0, centre[j] - halfWidth(j)), Math.Min(1, centre[j] + halfWidth(j)));
        }

        return new(lower, upper);
    }

    public bool Contains(double[] point) =>
        point.Index().All(each => each.Item >= Lower[each.Index] && each.Item <= Upper[each.Index]);

    public double Width(int j) => Upper[j] - Lower[j];
}
