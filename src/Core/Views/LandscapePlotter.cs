using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using ChaosOpt.Space;

namespace ChaosOpt.Views;

/// <summary>Sets a study's best points on the plane of its two coordinates. Threads share it.</summary>
internal sealed class LandscapePlotter
{
    private const int Side = 160;
    private const int CloseUpSide = 112;

    private readonly Lock gate = new();
    private readonly Problem problem;
    private readonly PlotAxis x;
    private readonly PlotAxis y;
    private readonly Lazy<Surface?> surface;
    private (double[] Slots, CloseUp? View)? lastCloseUp;

    public LandscapePlotter(Problem problem)
    {
        (this.problem, x, y) = (problem, new PlotAxis(problem, 0), new PlotAxis(problem, 1));
        surface = new(() => Surface.Of(problem, x, y, Side));
    }

    /// <param name="result">Where the study stands.</param>
    /// <param name="slots">Those of its best point.</param>
    /// <param name="plotted">How it came there.</param>
    /// <param name="withSurface">Whether it is to hold the surface, which never changes.</param>
    public LandscapeView Plot(StudyResult result, double[]? slots, PlotHistory plotted, bool withSurface)
    {
        // A close-up waits until the best point rests. A page goes on polling a paused study, but not an ended one.
        bool rests = result.Status == StudyStatus.Paused ? withSurface : result.Status != StudyStatus.Running;
        return new LandscapeView(x, y)
        {
            Surface = withSurface ? surface.Value : null,
            Note = withSurface && surface.Value is null ? Surface.Absence(problem) : null,
            CloseUp = rests && slots is not null && problem.Space.Continuous is not [] ? Around(slots) : null,
            Best = result.Best is { } best ? new(x.PlaceIn(slots), y.PlaceIn(slots), best.Value, best.Feasible) : null,
            Islands = [.. plotted.Bests.OfType<Point2D>().Select(MarkOf)],
            Path = [.. plotted.Path.Select(MarkOf)],
        };
    }

    private Mark MarkOf(Point2D point) =>
        new(x.PlaceOf(point.X), y.PlaceOf(point.Y), problem.Sign * point.Fitness.Value, point.Fitness.IsFeasible);

    private CloseUp? Around(double[] slots)
    {
        lock (gate)
        {
            if (lastCloseUp?.Slots.SequenceEqual(slots) != true)
            {
                (PlotAxis nearX, PlotAxis nearY) = (new(problem, 0, slots), new(problem, 1, slots));
                Surface? near = Surface.Of(problem, nearX, nearY, CloseUpSide);
                lastCloseUp = (slots, near is null ? null : new CloseUp(nearX, nearY, near));
            }

            return lastCloseUp!.Value.View;
        }
    }
}
