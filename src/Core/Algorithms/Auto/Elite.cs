using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>
/// The best few points at which runs have ended, in different basins. They serve as a cultural algorithm's normative
/// knowledge does: what they agree on is probably right, so the next start keeps that and varies the rest.
/// </summary>
internal sealed class Elite
{
    private const int Size = 6;

    /// <summary>Points that differ by less than this share of each width are in one basin.</summary>
    private const double SameBasin = 0.01;

    /// <summary>The best first.</summary>
    public List<Candidate> Points { get; init; } = [];

    public void Offer(SearchSpace space, double[] position, Fitness fitness)
    {
        bool IsNear(Candidate other) =>
            position.Index().All(x => Math.Abs(x.Item - other.Position[x.Index]) <= SameBasin * space.Width[x.Index]);

        // Points with one value are mirror images or share a plateau, and would only make the box wider.
        bool IsTwin(Candidate other) => IsNear(other)
            || !(MemberRecord.ClearlyBeats(other.Fitness, fitness)
                || MemberRecord.ClearlyBeats(fitness, other.Fitness));

        if (fitness.IsFailed || Points.Exists(other => !fitness.Beats(other.Fitness) && IsTwin(other)))
        {
            return;
        }

        Points.RemoveAll(IsTwin);
        Points.Insert(Points.Count(other => other.Fitness.Beats(fitness)), new Candidate([.. position], fitness, []));
        Points.RemoveRange(Math.Min(Size, Points.Count), Math.Max(0, Points.Count - Size));
    }

    /// <summary>The box in which uniform points have their mean and variance; null until there are two.</summary>
    public Box? Norms(SearchSpace space) => Points.Count < 2 ? null : Box.Of(space.Dimension, j =>
    {
        double mean = Points.Average(point => point.Position[j]);
        double variance = Points.Average(point => (point.Position[j] - mean) * (point.Position[j] - mean));
        double reach = Math.Sqrt(3 * variance) + (SameBasin / 5 * space.Width[j]);
        return (mean - reach, mean + reach);
    });
}
