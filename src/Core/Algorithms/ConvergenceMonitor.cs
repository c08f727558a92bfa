using ChaosOpt.Space;

namespace ChaosOpt.Algorithms;

/// <summary>
/// Follows a population's fitness from one window of generations to the next, to tell when its run is over. Every
/// test is a ratio or an order, so the objective's scale plays no part.
/// </summary>
internal sealed class ConvergenceMonitor
{
    /// <summary>Values that agree to this share differ by little more than their rounding.</summary>
    private const double Rounding = 1e-14;

    /// <summary>Windows in a row that may fail to beat the best median so far.</summary>
    private const int Patience = 4;

    /// <summary>Generations in a window.</summary>
    public required int Window { get; init; }

    public long Generations { get; set; }

    /// <summary>The best and the worst of the generations' best members in this window.</summary>
    public Fitness Low { get; set; } = Fitness.Failed;

    public Fitness High { get; set; } = Fitness.Failed;

    /// <summary>The latest generation's median, and the best one so far.</summary>
    public Fitness Median { get; set; } = Fitness.Failed;

    public Fitness BestMedian { get; set; } = Fitness.Failed;

    public long BestMedianAt { get; set; }

    public void Add(Fitness best, Fitness median)
    {
        bool opens = Generations++ % Window == 0;
        Low = opens || best.Beats(Low) ? best : Low;
        High = opens || High.Beats(best) ? best : High;
        Median = median;
        if (median.Beats(BestMedian))
        {
            (BestMedian, BestMedianAt) = (median, Generations);
        }
    }

    /// <summary>Whether the run has converged, stagnates, or is settling where it cannot catch up.</summary>
    /// <param name="lag">How far its best value is behind the best that is known.</param>
    public bool HasSettled(double lag)
    {
        if (Generations % Window != 0)
        {
            return false;
        }

        if (Low == High || Generations - BestMedianAt > Math.Max(Patience * Window, Generations / 3))
        {
            return true;
        }

        if (!High.IsFeasible)
        {
            return High.Violation - Low.Violation <= 1e-9 * Low.Violation;
        }

        double range = High.Value - Low.Value;
        return range <= Rounding * Math.Abs(Low.Value)
            || (Median.IsFeasible && Math.Max(range, Median.Value - Low.Value) <= 0.05 * lag);
    }
}
