using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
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

    /// <summary>The ranks are read as rows this long; each column's lowest speeds the search for the lowest.</summary>
    private const int Columns = 32;

    private readonly double[] places = new double[capacity];
    private readonly Fitness[] results = new Fitness[capacity];
    private readonly double[] offers = new double[Ends + (2 * capacity)];

    /// <summary>The lower an offer's rank, the sooner it is taken.</summary>
    private readonly double[] ranks = new double[Ends + (2 * capacity) + Columns];

    private readonly double[] lowest = new double[Columns];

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
        Span<Vector<double>> all = Lanes.Of(ranks), least = Lanes.Of(lowest);
        all[..least.Length].CopyTo(least);
        for (int first = Columns; first < Ends + (2 * Count); first += Columns)
        {
            Span<Vector<double>> row = all.Slice(first / Vector<double>.Count, least.Length);
            for (int v = 0; v < least.Length; v++)
            {
                least[v] = Vector.MinNative(least[v], row[v]);
            }
        }
    }

    /// <summary>Removes the offer of the lowest rank; of equals, the lowest place. False where none is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryTake(out double x)
    {
        (int count, int chosen, double rank) = (Ends + (2 * Count), -1, None);
        foreach (double each in lowest)
        {
            rank = double.MinNative(rank, each);
        }

        if (rank == None)
        {
            x = double.NaN;
            return false;
        }

        for (int column = 0; column < Columns; column++)
        {
            for (int i = column; lowest[column] == rank && i < count; i += Columns)
            {
                chosen = ranks[i] == rank && (chosen < 0 || offers[i] < offers[chosen]) ? i : chosen;
            }
        }

        (x, ranks[chosen], rank) = (offers[chosen], None, None);
        for (int i = chosen % Columns; i < count; i += Columns)
        {
            rank = double.MinNative(rank, ranks[i]);
        }

        lowest[chosen % Columns] = rank;
        return true;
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
