using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>A result, and its point in the <see cref="UnitCube"/>.</summary>
internal sealed class Sample(Candidate trial, double[] point)
{
    public Candidate Trial => trial;

    public double[] Point => point;

    public Fitness Fitness => trial.Fitness;
}

/// <summary>
/// The results that models learn from, in the order in which they came. Once there are too many, it keeps those near
/// the best, and a sample of the others that is spread over the box.
/// </summary>
internal sealed class TrialArchive
{
    private readonly UnitCube cube;
    private readonly List<Candidate> saved;
    private readonly int capacity;
    private readonly bool isNoisy;

    /// <param name="cube">The space.</param>
    /// <param name="saved">Its owner's state, which it keeps up to date.</param>
    /// <param name="capacity">The most results that it holds.</param>
    /// <param name="isNoisy">Whether the lowest value may be luck.</param>
    public TrialArchive(UnitCube cube, List<Candidate> saved, int capacity, bool isNoisy)
    {
        (this.cube, this.saved, this.capacity, this.isNoisy) = (cube, saved, capacity, isNoisy);
        Samples = [.. saved.Select(SampleOf)];
    }

    public List<Sample> Samples { get; private set; }

    public bool Holds(double[] point) => Samples.Exists(sample => sample.Point.AsSpan().SequenceEqual(point));

    public void Add(params IEnumerable<Candidate> trials)
    {
        foreach (Candidate trial in trials)
        {
            saved.Add(trial);
            Samples.Add(SampleOf(trial));
        }

        if (Samples.Count > capacity)
        {
            Thin(capacity * 7 / 8);
        }
    }

    /// <summary>
    /// The results whose values mean something. A worst value that is far beyond all others is a penalty, such as 1e10,
    /// with which a program reports a failure.
    /// </summary>
    public List<Sample> Valid()
    {
        List<Sample> valid = Samples.FindAll(sample => !sample.Fitness.IsFailed);
        double worst = valid is [] ? 0 : valid.Max(sample => sample.Fitness.Value);
        List<Sample> others = valid.FindAll(sample => sample.Fitness.Value < worst);
        if (others.Count < 3 || others.Min(sample => sample.Fitness) != valid.Min(sample => sample.Fitness))
        {
            return valid;
        }

        (double low, double high) = (others.Min(each => each.Fitness.Value), others.Max(each => each.Fitness.Value));
        return high > low && worst - high > 1000 * (high - low) ? others : valid;
    }

    /// <summary>
    /// The result to search around. With noise, it is the one of the best few whose neighbours are best too.
    /// </summary>
    private Sample Centre()
    {
        Sample[] ranked = [.. Samples.OrderBy(sample => sample.Fitness)];
        return !isNoisy || !ranked[0].Fitness.IsFeasible ? ranked[0]
            : ranked.Take(10).Where(each => each.Fitness.IsFeasible).MinBy(NeighboursRank)!;

        int NeighboursRank(Sample sample) => Enumerable.Range(0, ranked.Length)
            .OrderBy(rank => UnitCube.SquaredDistance(ranked[rank].Point, sample.Point))
            .Take(1 + (ranked.Length / 20)).Sum();
    }

    private Sample SampleOf(Candidate trial) => new(trial, cube.PointOf(trial.Position));

    private void Thin(int count)
    {
        double[] centre = Centre().Point;
        double[] gaps = [.. Samples.Select(sample => UnitCube.SquaredDistance(sample.Point, centre))];
        int[] nearest = [.. Enumerable.Range(0, gaps.Length).OrderBy(i => gaps[i]).Take(count / 2)];
        int[] best =
            [.. Enumerable.Range(0, gaps.Length).OrderBy(i => Samples[i].Fitness).Take(isNoisy ? 1 : count / 8)];
        int[] newest = [.. Enumerable.Range(gaps.Length - (count / 8), count / 8)];
        HashSet<int> kept = [];
        foreach (int i in nearest.Concat(best).Concat(newest))
        {
            Keep(i);
        }

        while (kept.Count < count)
        {
            Keep(Array.IndexOf(gaps, gaps.Max()));
        }

        Samples = [.. Samples.Where((_, i) => kept.Contains(i))];
        saved.Clear();
        saved.AddRange(Samples.Select(sample => sample.Trial));

        // Each gap is then the distance to the nearest result that is kept.
        void Keep(int chosen)
        {
            kept.Add(chosen);
            gaps[chosen] = -1;
            for (int i = 0; i < gaps.Length; i++)
            {
                gaps[i] = gaps[i] < 0 ? -1
                    : Math.Min(gaps[i], UnitCube.SquaredDistance(Samples[i].Point, Samples[chosen].Point));
            }
        }
    }
}
