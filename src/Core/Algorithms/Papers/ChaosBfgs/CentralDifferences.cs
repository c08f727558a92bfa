using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Papers.ChaosBfgs;

/// <summary>
/// Estimates a gradient, a slice of its coordinates at a time: of the value at a feasible point, and of the violation
/// at any other. Whole numbers and choices have no slope, and are not probed.
/// </summary>
internal sealed class CentralDifferences
{
    /// <summary>Keeps slopes, and their differences, finite.</summary>
    private const double SteepestSlope = 1e300;

    private readonly SearchContext context;
    private readonly double step;
    private readonly int[] axes;
    private readonly int axesAtOnce;
    private readonly Batch probes;

    public CentralDifferences(SearchContext context, double step)
    {
        this.context = context;
        this.step = step;
        axes = [.. Enumerable.Range(0, context.Dimension).Where(j => !context.Space.Axes[j].IsDiscrete)];
        axesAtOnce = Math.Min(axes.Length, ChaoticSweep.SliceSize(context.Dimension) / 2);
        probes = new Batch(context.Dimension, 2 * axesAtOnce);
    }

    /// <summary>How many coordinates have a slope.</summary>
    public int Count => axes.Length;

    /// <summary>The number whose slope is followed from a centre. It is infinite where an evaluation failed.</summary>
    public static double Level(Fitness fitness, Fitness centre) =>
        centre.IsFeasible ? fitness.Value : fitness.Violation;

    /// <summary>Writes the slopes that follow those that are done, and gives the new count of those.</summary>
    public async ValueTask<int> AdvanceAsync(Incumbent centre, double[] gradient, int done)
    {
        int count = Math.Min(axesAtOnce, axes.Length - done);
        if (count == 0)
        {
            return done;
        }

        PlaceProbes(centre.Position, done, count);
        await context.Evaluator.EvaluateAsync(probes);
        for (int i = 0; i < count; i++)
        {
            int j = axes[done + i];
            (double low, double lowLevel) = Probe(centre, j, 2 * i);
            (double high, double highLevel) = Probe(centre, j, (2 * i) + 1);
            double slope = high > low ? (highLevel - lowLevel) / (high - low) : 0;
            gradient[j] = Math.Clamp(slope, -SteepestSlope, SteepestSlope);
        }

        return done + count;
    }

    private void PlaceProbes(double[] x, int done, int count)
    {
        probes.Count = 2 * count;
        probes.Points.FillColumns(x);

        for (int i = 0; i < count; i++)
        {
            // In a range far below 1, the usual step would span the whole of it.
            int j = axes[done + i];
            double h = step * Math.Max(Math.Min(1, context.Space.Width[j]), Math.Abs(x[j]));
            h = Math.Min(h, Math.Max(step, 1e-3) * context.Space.Width[j]);
            probes.Points[j, 2 * i] -= h;
            probes.Points[j, (2 * i) + 1] += h;
        }
    }

    /// <summary>A probe as it was clipped. The centre stands in for one that failed.</summary>
    private (double Place, double Level) Probe(Incumbent centre, int j, int member) => probes[member].IsFailed
        ? (centre.Position[j], Level(centre.Fitness, centre.Fitness))
        : (probes.Points[j, member], Level(probes[member], centre.Fitness));
}
