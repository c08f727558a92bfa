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
        int count = Math.Min(valid.Count * 4 / 5, (6 * weights.Length) + 8);
        Sample[] nearest = [.. valid.OrderBy(Distance).Take(count)];
        double radius = Math.Sqrt(Distance(nearest[count / 2]));
        SearchBox box = SearchBox.Around(cube, centre.Point, j => cube.Axes[j].IsUnordered ? 0 : Reach(j));
        return new(centre, [.. valid.Intersect(nearest)], box);

        double Reach(int j) => radius / Math.Sqrt(weights[j]);

        double Distance(Sample sample) => UnitCube.SquaredDistance(sample.Point, centre.Point, weights);
    }

    /// <summary>
    /// A place that may hide a better optimum than the best one, and whose own search has not stalled: another choice
    /// of a categorical variable, or else another basin. Null where there is none.
    /// </summary>
    public static Neighbourhood? Rival(UnitCube cube, List<Sample> valid, Sample best, double[] weights)
    {
        List<Sample> feasible = valid.FindAll(sample => sample.Fitness.IsFeasible);
        int patience = (cube.Dimension / 2) + 3;

        // A choice has the whole box to search, and its early results say little.
        return OtherChoices(cube, valid, feasible, best).MinBy(rival => rival.Idle(best)) is { } choice
            && choice.Idle(best) < 3 * patience
                ? choice
                : OtherBasins(cube, valid, feasible, weights).FirstOrDefault(basin => basin.Idle(best) < patience);
    }

    /// <summary>For each choice that the best result has not made, all points that make it.</summary>
    private static IEnumerable<Neighbourhood> OtherChoices(
        UnitCube cube, List<Sample> valid, List<Sample> feasible, Sample best) =>
        from j in Enumerable.Range(0, cube.Dimension)
        where cube.Axes[j].IsUnordered
        from choice in feasible.GroupBy(sample => sample.Point[j])
        where choice.Key != best.Point[j]
        select Inside(cube, valid, choice.MinBy(sample => sample.Fitness)!, k => k == j ? 0 : 1);

    /// <summary>
    /// Nearest-better clustering (Preuss, 2010): a result that is far from all better ones heads a basin of its own.
    /// </summary>
    private static IEnumerable<Neighbourhood> OtherBasins(
        UnitCube cube, List<Sample> valid, List<Sample> feasible, double[] weights)
    {
        // A variable that hardly matters separates no basins, and choices are rivals already.
        double typical = weights.Order().ElementAt(weights.Length / 2);
        double[] relevance =
            [.. weights.Select((each, j) => cube.Axes[j].IsUnordered ? 0 : Math.Min(1, each / typical))];
        Sample[] ranked = [.. feasible.OrderBy(sample => sample.Fitness)];
        foreach ((int rank, Sample head) in ranked.Index().Skip(1))
        {
            double gap = ranked.Take(rank).Min(better => UnitCube.SquaredDistance(better.Point, head.Point, relevance));
            double separation = Math.Sqrt(gap / cube.Dimension), reach = Math.Min(0.3, 0.7 * separation);
            if (separation >= LeastSeparation)
            {
                yield return Inside(cube, valid, head, j => cube.Axes[j].IsUnordered ? 0 : reach);
            }
        }
    }

    private static Neighbourhood Inside(UnitCube cube, List<Sample> valid, Sample centre, Func<int, double> halfWidth)
    {
        SearchBox box = SearchBox.Around(cube, centre.Point, halfWidth);
        return new(centre, valid.FindAll(sample => box.Contains(sample.Point)), box);
    }

    /// <summary>How many of its results have come since one closed a tenth of its gap to the best.</summary>
    private int Idle(Sample best)
    {
        (int idle, double gap) = (0, double.PositiveInfinity);
        foreach (Sample sample in Samples)
        {
            double own = sample.Fitness.Value - best.Fitness.Value;
            (idle, gap) = sample.Fitness.IsFeasible && own < 0.9 * gap ? (0, own) : (idle + 1, gap);
        }

        return idle;
    }
}
