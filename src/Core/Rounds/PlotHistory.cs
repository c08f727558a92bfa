using ChaosOpt.Beliefs;
using ChaosOpt.Space;

namespace ChaosOpt.Rounds;

/// <summary>
/// What a coordinator keeps of the way that a study took, for its pictures. No search ever reads it, and its size grows
/// with neither the run nor the number of islands.
/// </summary>
internal sealed record PlotHistory
{
    /// <summary>How many islands it follows. More lines than these could not be told apart.</summary>
    public const int MostIslands = 64;

    /// <summary>The points of all islands' histories together.</summary>
    public const int MostPoints = 2048;

    public const int LongestPath = 64;

    private const int LongestHistory = 128;

    /// <summary>The share of a range below which a move would not show.</summary>
    private const double LeastMove = 0.004;

    /// <summary>
    /// For each island, the improvements of its best feasible fitness by the study's evaluations. A lone island has
    /// none, since its history is the study's.
    /// </summary>
    public required List<HistoryPoint>[] Histories { get; init; }

    /// <summary>Each of those islands' best point, where there are two coordinates.</summary>
    public required Point2D?[] Bests { get; init; }

    /// <summary>Where the study's best point has been, where there are two coordinates.</summary>
    public required List<Point2D> Path { get; init; }

    public required BeliefHistory Beliefs { get; init; }

    public static PlotHistory New(int islands)
    {
        int followed = islands == 1 ? 0 : Math.Min(islands, MostIslands);
        return new PlotHistory
        {
            Histories = [.. Enumerable.Range(0, followed).Select(_ => new List<HistoryPoint>())],
            Bests = new Point2D?[followed],
            Path = [],
            Beliefs = new BeliefHistory(),
        };
    }

    /// <summary>A copy that later rounds leave as it is.</summary>
    public PlotHistory Copy() => new()
    {
        Histories = [.. Histories.Select(history => history.ToList())],
        Bests = [.. Bests],
        Path = [.. Path],
        Beliefs = Beliefs.Copy(),
    };

    /// <summary>Takes note of an island's round, which came after so many of the study's evaluations.</summary>
    public void Add(int island, IslandReport report, long before)
    {
        if (island >= Histories.Length)
        {
            return;
        }

        Bests[island] = Point2D.Of(report.Best);
        foreach (HistoryPoint point in report.Improvements)
        {
            Extend(Histories[island], before + point.Evaluations, point.Value);
        }

        // A report says when a point was found only where it beat the whole study's best.
        if (report.Best?.Fitness is { IsFeasible: true } best)
        {
            Extend(Histories[island], before + report.Evaluations, best.Value);
        }
    }

    /// <summary>Takes note of the study's new best point.</summary>
    public void Follow(Point2D point, SearchSpace space)
    {
        if (Path is [.., var last]
            && Math.Abs(point.X - last.X) < LeastMove * space.Width[0]
            && Math.Abs(point.Y - last.Y) < LeastMove * space.Width[1])
        {
            return;
        }

        if (Path.Count == LongestPath)
        {
            Point2D[] kept = [.. Path.Where((_, place) => place % 2 == 0)];
            Path.Clear();
            Path.AddRange(kept);
        }

        Path.Add(point);
    }

    private void Extend(List<HistoryPoint> history, long evaluations, double value)
    {
        if (history is [] || value < history[^1].Value)
        {
            int length = Math.Min(LongestHistory, MostPoints / Histories.Length);
            History.Add(history, new HistoryPoint(evaluations, value), length);
        }
    }
}
