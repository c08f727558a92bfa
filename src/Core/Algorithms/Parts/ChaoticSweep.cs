using ChaosOpt.Chaos;
using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Parts;

/// <summary>A hybrid's global stage: chaotic points in a box, a slice at a time. It saves with its owner.</summary>
internal sealed class ChaoticSweep
{
    private Batch? slice;

    public required Orbits Orbits { get; init; }

    /// <summary>The best point of this sweep.</summary>
    public required Incumbent Best { get; init; }

    /// <summary>How many points of this sweep have been evaluated.</summary>
    public int Done { get; set; }

    /// <summary>The most points to offer at once. With many variables it falls, so that memory stays linear.</summary>
    public static int SliceSize(int dimension) => 8 * Math.Clamp(16_384 / Math.Max(1, dimension), 1, 25);

    /// <summary>Begins another sweep. The orbits go on from where they are.</summary>
    public void Reset() => (Done, Best.Fitness) = (0, Fitness.Failed);

    /// <summary>Evaluates the next slice of a sweep of that many points.</summary>
    public async ValueTask AdvanceAsync(Evaluator evaluator, int points, double[] lower, double[] upper)
    {
        int size = Math.Min(points, SliceSize(lower.Length));
        slice ??= new Batch(lower.Length, size);
        slice.Count = Math.Min(size, points - Done);
        Orbits.Fill(slice.Points, slice.Count, lower, upper);
        await evaluator.EvaluateAsync(slice);
        Done += slice.Count;
        int best = slice.Best();
        if (slice[best].Beats(Best.Fitness))
        {
            Best.Fitness = slice[best];
            slice.Points.ReadColumn(best, Best.Position);
        }
    }
}
