using ChaosOpt.Space;

namespace ChaosOpt.Fits;

/// <summary>Where a descent has ended.</summary>
/// <param name="Point">The point.</param>
/// <param name="IsFromStart">Whether the descent set out from the study's start.</param>
/// <param name="IsEstimate">
/// Whether it is known only from a sample of the rows, where it tied with the minimum whose fitness it carries.
/// </param>
internal sealed record Minimum(Candidate Point, bool IsFromStart = false, bool IsEstimate = false);

/// <summary>
/// The rules for a fit's minima that are equally good, as aliases and swapped peaks are: which are kept, and which one
/// is reported. A list of them is never changed, so states and reports share it.
/// </summary>
internal sealed class TiedMinima(FitFunction fit, SearchSpace space)
{
    private const int MostKept = 6;

    /// <summary>Whether two coordinates differ by far more than the ends of two descents into one minimum do.</summary>
    public bool Differ(double[] one, double[] other, int j) => space.Axes[j].IsDiscrete
        ? space.Axes[j].Snap(one[j]) != space.Axes[j].Snap(other[j])
        : Math.Abs(one[j] - other[j]) > 1e-4 * Scale(j, Math.Max(Math.Max(Math.Abs(one[j]), Math.Abs(other[j])), 0.01));

    public bool AreApart(Candidate one, Candidate other)
    {
        for (int j = 0; j < space.Dimension; j++)
        {
            if (Differ(one.Position, other.Position, j))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The list with one more minimum, and without those that it beats by more than rounding.</summary>
    public Minimum[] Add(Minimum[] kept, Minimum added)
    {
        Candidate point = added.Point;
        if (!point.Fitness.IsFeasible || Array.Exists(kept, each => each.Point.Beats(point) && !Tie(each.Point, point)))
        {
            return kept;
        }

        List<Minimum> all = [.. Array.FindAll(kept, each => Tie(each.Point, point))];
        int same = all.FindIndex(
            each => each.IsEstimate == added.IsEstimate && (each.IsEstimate || !AreApart(each.Point, point)));
        if (same >= 0)
        {
            Minimum better = point.Beats(all[same].Point) ? added : all[same];
            all[same] = better with { IsFromStart = added.IsFromStart || all[same].IsFromStart };
        }
        else
        {
            all.Add(added);
        }

        if (all.Count > MostKept)
        {
            all.Remove(all.MaxBy(Remoteness)!);
        }

        return [.. all];
    }

    /// <summary>
    /// Of the minima that tie with the best point, the one that was reached from the start, or else the nearest to it.
    /// With no start it is the best point, or the nearest to 0 in the variables that lack bounds.
    /// </summary>
    public Minimum Choose(Minimum[] kept, Candidate best)
    {
        var chosen = new Minimum(best);
        foreach (Minimum each in best.Fitness.IsFeasible ? kept : [])
        {
            chosen = !each.IsEstimate && Tie(each.Point, best) && Remoteness(each) < Remoteness(chosen) ? each : chosen;
        }

        return AreApart(chosen.Point, best) ? chosen : chosen with { Point = best };
    }

    /// <summary>
    /// A minimum that ties with the chosen one and is not in its valley, as a point between them shows; else null.
    /// </summary>
    /// <param name="kept">The list.</param>
    /// <param name="best">The best point.</param>
    /// <param name="chosen">The one that is reported.</param>
    /// <param name="valueAt">The fit's value at a position.</param>
    public Minimum? FindTwin(Minimum[] kept, Candidate best, Candidate chosen, Func<double[], double> valueAt)
    {
        Minimum[] others = [.. kept, new(best)];
        return Array.Find(others, each => !each.IsEstimate && IsRival(each) && HasRidge(each.Point.Position))
            ?? Array.Find(others, each => each.IsEstimate && IsRival(each));

        bool IsRival(Minimum each) =>
            each.Point.Fitness.IsFeasible && Tie(each.Point, chosen) && AreApart(each.Point, chosen);

        bool HasRidge(double[] other)
        {
            // Halfway between two aliases there may be a third.
            double[] between = [.. chosen.Position];
            for (int j = 0; j < between.Length; j++)
            {
                between[j] += 0.382 * (other[j] - between[j]);
            }

            double value = chosen.Fitness.Value, rise = valueAt(between) - value;
            return !(rise <= (value / fit.RowsUsed) + (1e-14 * fit.RowsUsed * fit.LeftSquare));
        }
    }

    /// <summary>An alias that is far out has a rounding error as much larger, and may win by it.</summary>
    private bool Tie(Candidate one, Candidate other)
    {
        (Candidate better, Candidate worse) = one.Beats(other) ? (one, other) : (other, one);
        double farther = space.Continuous
            .Select(j => Math.Abs(ValueOf(better, j)) / Math.Max(1, Math.Abs(ValueOf(worse, j))))
            .DefaultIfEmpty().Max();
        (double low, double high) = (better.Fitness.Value, worse.Fitness.Value);
        return fit.Ties(low, high) || Math.Abs(high - low) <= low * Math.Min(1e-9 * farther, 1e-3 / fit.RowsUsed);
    }

    private double ValueOf(Candidate point, int j) => space.Axes[j].Decode(point.Position[j]);

    private double Scale(int j, double size) => Math.Min(space.Upper[j] - space.Lower[j], size);

    private double Remoteness(Minimum minimum)
    {
        if (minimum.IsFromStart || minimum.IsEstimate)
        {
            return -1;
        }

        if (space.Start is not { } start)
        {
            // Of two mirror images, such as a width and its negative, the positive one is meant.
            return -1 + space.Continuous.Where(j => space.Axes[j].IsOpen).Select(j => ValueOf(minimum.Point, j))
                .Sum(value => value < 0 ? -1.1 * value : value);
        }

        double sum = 0;
        for (int j = 0; j < start.Length; j++)
        {
            sum += Math.Abs(minimum.Point.Position[j] - start[j]) / Scale(j, start[j] == 0 ? 1 : Math.Abs(start[j]));
        }

        return sum;
    }
}
