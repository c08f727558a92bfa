using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// The points that an <see cref="AxisSweep"/> has evaluated on one line, in order, and the places to try next. Each
/// point offers two: the middle of the gap after it, and the lowest point of the parabola through it and its
/// neighbours. A new point changes only the offers beside it, unless it is the best or the highest.
/// </summary>
/// <param name="capacity">The most points.</param>
internal sealed class SweptLine(int capacity)
{
    /// <summary>The rank of an offer that there is not, or that has been taken.</summary>
    private const double None = double.PositiveInfinity;

    /// <summary>The line's two ends come first among the offers.</summary>
    private const int Ends = 2;

    private readonly double[] places = new double[capacity];
    private readonly Fitness[] results = new Fitness[capacity];
    private readonly double[] offers = new double[Ends + (2 * capacity)];

    /// <summary>The lower an offer's rank, the sooner it is taken. A vector may read beyond the last.</summary>
    private readonly double[] ranks = new double[Ends + (2 * capacity) + Vector<double>.Count];

    private Fitness best;
    private double highest;
    private bool isOutdated;

    public int Count { get; private set; }

    /// <summary>Starts a line between two ends, through the best point.</summary>
    public void Start(double low, double high, double x, Fitness fitness)
    {
        Array.Fill(ranks, None);
        (offers[0], offers[1], places[0], results[0], Count, isOutdated) = (low, high, x, fitness, 1, true);
    }

    public bool Contains(double x) => PlaceOf(x) is var at && at < Count && places[at] == x;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double x, Fitness fitness)
    {
        int at = PlaceOf(x), after = Count - at, offer = Ends + (2 * at);
        if (after > 0 && places[at] == x)
        {
            return;
        }

        Array.Copy(places, at, places, at + 1, after);
        Array.Copy(results, at, results, at + 1, after);
        Array.Copy(offers, offer, offers, offer + 2, 2 * after);
        Array.Copy(ranks, offer, ranks, offer + 2, 2 * after);
        (places[at], results[at]) = (x, fitness);
        Count++;
        isOutdated |= fitness.Beats(best) || (Height(at) > highest && double.IsFinite(Height(at)));
        for (int i = Math.Max(0, at - 1); !isOutdated && i <= at + 1 && i < Count; i++)
        {
            Offer(i);
        }
    }

    /// <summary>Brings the offers up to date with the points that have been added, and the best of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Review(Fitness bestNow)
    {
        if (isOutdated)
        {
            (best, highest, isOutdated) = (bestNow, 0, false);
            for (int i = 0; i < Count; i++)
            {
                highest = Height(i) > highest && double.IsFinite(Height(i)) ? Height(i) : highest;
            }

            for (int i = 0; i < Count; i++)
            {
                Offer(i);
            }
        }

        // The ends come into play once the line falls towards them.
        int last = Count - 1;
        ranks[0] = last > 0 && Height(0) < Height(1) ? 0 : double.MaxValue;
        ranks[1] = last > 0 && Height(last) < Height(last - 1) ? 0 : double.MaxValue;
    }

    /// <summary>Removes the offer of the lowest rank; of equals, the lowest place. False where none is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryTake(out double x)
    {
        int count = Ends + (2 * Count), chosen = -1;
        var lowest = new Vector<double>(None);
        for (int i = 0; i < count; i += Vector<double>.Count)
        {
            lowest = Vector.MinNative(lowest, new Vector<double>(ranks, i));
        }

        double rank = None;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            rank = Math.Min(rank, lowest[lane]);
        }

        for (int first = 0; rank < None && first < count; first += Vector<double>.Count)
        {
            if (Vector.EqualsAny(new Vector<double>(ranks, first), new Vector<double>(rank)))
            {
                for (int i = first; i < first + Vector<double>.Count; i++)
                {
                    chosen = ranks[i] == rank && (chosen < 0 || offers[i] < offers[chosen]) ? i : chosen;
                }
            }
        }

        x = chosen < 0 ? double.NaN : offers[chosen];
        if (chosen >= 0)
        {
            ranks[chosen] = None;
        }

        return chosen >= 0;
    }

    /// <summary>How many points lie before a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(double x)
    {
        (int low, int high) = (0, Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = places[middle] < x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>How far a point is above the best: by value, or by violation while none is feasible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Height(int i) =>
        !best.IsFeasible ? results[i].Violation - best.Violation
        : results[i].IsFeasible ? results[i].Value - best.Value
        : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(int i)
    {
        int middle = Ends + (2 * i), vertex = middle + 1;
        ranks[middle] = ranks[vertex] = None;
        if (i + 1 == Count)
        {
            return;
        }

        // The least curvature of a parabola through the gap's ends that dips below the best by the aim.
        double right = places[i + 1] - places[i], here = Height(i), next = Height(i + 1), aim = 1e-4 * highest;
        double roots = Math.Sqrt(Math.Min(here, highest) + aim) + Math.Sqrt(Math.Min(next, highest) + aim);
        double rank = highest > 0 ? roots / right : 1 / right;
        (offers[middle], ranks[middle]) = (places[i] + (right / 2), rank < None ? rank : None);
        if (i == 0)
        {
            return;
        }

        // A parabola has a lowest point to offer where both neighbours are higher, and it promises a new best.
        double left = places[i] - places[i - 1], fall = (Height(i - 1) - here) / left, rise = (next - here) / right;
        if (fall >= 0 && rise >= 0 && fall + rise is > 0 and < double.PositiveInfinity)
        {
            double bend = (fall + rise) / (left + right), slope = rise - (bend * right);
            double height = here - (slope / bend * slope / 4);
            offers[vertex] = places[i] - (slope / (2 * bend));
            ranks[vertex] = height < -1e-12 * highest ? height : None;
        }
    }
}
