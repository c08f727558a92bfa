using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>The Gaussian peaks of f21 and f22, one to a lane.</summary>
internal sealed class GallagherPeaks
{
    /// <summary>The height of the highest peak.</summary>
    public const double Top = 10;

    private readonly Group[] groups;

    /// <param name="problem">The instance.</param>
    /// <param name="count">How many peaks there are.</param>
    /// <param name="reach">The peaks lie within ± this.</param>
    /// <param name="topCondition">The condition number of the highest peak.</param>
    public GallagherPeaks(BbobProblem problem, int count, double reach, double topCondition)
    {
        int dimension = problem.Dimension;
        double[] uniform = BbobRandom.Uniform(problem.Seed, count * dimension);
        double[][] centres = [.. uniform.Select(u => (2 * reach * u) - reach).Chunk(dimension)];
        centres[0] = Summit = Array.ConvertAll(centres[0], x => 0.8 * x);
        double[][] rotated = Array.ConvertAll(centres, problem.Q.Apply);

        double[] conditions =
        [
            topCondition,
            .. BbobRandom.Order(problem.Seed, count - 1).Select(k => PortableMath.Pow(1000, k / (count - 2.0))),
        ];
        double[] heights = [Top, .. Enumerable.Range(0, count - 1).Select(k => 1.1 + (8 * k / (count - 2.0)))];
        double[][] weights = [.. Enumerable.Range(0, count).Select(WeightsOf)];
        groups = [.. Enumerable.Range(0, LaneMatrix.VectorsFor(count)).Select(GroupOf)];

        double[] WeightsOf(int peak) => Array.ConvertAll(
            BbobRandom.Order(problem.Seed + (1000 * peak), dimension),
            k => PortableMath.Pow(conditions[peak], (k / (dimension - 1.0)) - 0.5) / (2 * dimension));

        Group GroupOf(int group)
        {
            // Lanes past the last peak repeat it, which leaves the maximum as it is.
            int width = Vector<double>.Count;
            int[] peaks = [.. Enumerable.Range(group * width, width).Select(peak => Math.Min(peak, count - 1))];
            Vector<double> Across(Func<int, double> ofPeak) => new(peaks.Select(ofPeak).ToArray());
            var axes = Enumerable.Range(0, dimension)
                .Select(i => (Across(peak => rotated[peak][i]), Across(peak => weights[peak][i])));
            return new Group(Across(peak => PortableMath.Log(heights[peak] / Top)), [.. axes]);
        }
    }

    /// <summary>The centre of the highest peak, before rotation.</summary>
    public double[] Summit { get; }

    /// <summary>
    /// The logarithm of the height at each rotated point, as a share of <see cref="Top"/>. Comparing logarithms takes
    /// one exponential for a point, rather than one for each peak.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PackedPoints LogHeight(PackedPoints rotated, PackedPoints values)
    {
        for (int point = 0; point < rotated.Count; point++)
        {
            ReadOnlySpan<double> x = rotated.Point(point);
            var highest = new Vector<double>(double.NegativeInfinity);
            foreach (Group group in groups)
            {
                Vector<double> height = group.LogHeight;
                ReadOnlySpan<(Vector<double> Centre, Vector<double> Weight)> axes = group.Axes.AsSpan(0, x.Length);
                for (int i = 0; i < axes.Length; i++)
                {
                    Vector<double> offset = new Vector<double>(x[i]) - axes[i].Centre;
                    height -= offset * offset * axes[i].Weight;
                }

                highest = Vector.Max(highest, height);
            }

            double best = highest[0];
            for (int lane = 1; lane < Vector<double>.Count; lane++)
            {
                best = Math.Max(best, highest[lane]);
            }

            values[point] = best;
        }

        return values;
    }

    private sealed record Group(Vector<double> LogHeight, (Vector<double> Centre, Vector<double> Weight)[] Axes);
}
