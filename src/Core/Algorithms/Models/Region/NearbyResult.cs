using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>A result as seen from a region's centre.</summary>
/// <param name="Point">The result.</param>
/// <param name="Step">The step to it.</param>
/// <param name="HasFailed">Whether it gave no numbers that a model can use.</param>
internal sealed record NearbyResult(Candidate Point, double[] Step, bool HasFailed)
{
    public double Distance { get; } = Dense.Norm(Step);

    /// <summary>The results in a frame, the nearest first.</summary>
    public static NearbyResult[] Around(Frame frame, IEnumerable<Candidate> points)
    {
        NearbyResult[] all =
        [
            .. points.Select(point => new NearbyResult(point, frame.StepTo(point.Position), !IsFinite(point)))
                .OrderBy(each => each.Distance),
        ];
        double penalty = LeastPenalty(all);
        return [.. all.Select(each => each.Point.Fitness.Value < penalty ? each : each with { HasFailed = true })];
    }

    private static bool IsFinite(Candidate point) =>
        !point.Fitness.IsFailed && (point.IsKnown || Array.TrueForAll(point.Constraints, double.IsFinite));

    /// <summary>
    /// Many simulators report a failure as a huge value. It shows as a jump by many orders of magnitude above results
    /// that are not much nearer.
    /// </summary>
    private static double LeastPenalty(NearbyResult[] results)
    {
        NearbyResult[] rising = [.. results.Where(each => !each.HasFailed).OrderBy(each => each.Point.Fitness.Value)];
        double reach = 0;
        for (int i = 1; i + 1 < rising.Length; i++)
        {
            reach = Math.Max(reach, rising[i].Distance);
            if (Rise(i) > 0 && Rise(i + 1) > 1e6 * Rise(i) && reach > 0.1 * rising[i + 1].Distance && IsFlat(i + 1))
            {
                return rising[i + 1].Point.Fitness.Value;
            }
        }

        return double.PositiveInfinity;

        double Rise(int i) => rising[i].Point.Fitness.Value - rising[0].Point.Fitness.Value;

        // A badly scaled function makes such jumps too, but does not repeat one value.
        bool IsFlat(int from) => from + 1 < rising.Length && Rise(from) == Rise(rising.Length - 1);
    }
}
