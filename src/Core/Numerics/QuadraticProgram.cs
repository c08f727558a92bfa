namespace ChaosOpt.Numerics;

/// <summary>
/// Minimizes ½dᵀBd + gᵀd by Goldfarb and Idnani's dual method: it sets out from the free minimum, and takes in violated
/// constraints until none is left. With B = LLᵀ and y = Lᵀd, that is the search for the nearest point of a polyhedron.
/// A row whose multiplier reaches the penalty is given up: it keeps that multiplier, and counts as violated from then
/// on wherever it has room.
/// </summary>
/// <remarks>Constraints are numbered: lower ends, upper ends, and then each row's limit and floor.</remarks>
/// <param name="size">The length of d.</param>
internal sealed class QuadraticProgram(int size) : ConvexProgram(size)
{
    /// <summary>A normal that keeps less than this share of its length lies in the span of the active ones.</summary>
    private const double Dependent = 1e-11;

    /// <summary>The error of a step, as a share of its length.</summary>
    private const double Rounding = 1e-13;

    /// <summary>How many constraints compete to be taken in next, once rows are being given up one by one.</summary>
    private const int Block = 16;

    private readonly int size = size;
    private readonly List<int> active = [], implied = [];
    private readonly ActiveNormals normals = new(size);
    private readonly double[] direction = new double[size];
    private readonly double[] exchange = new double[size];
    private Side[] sides = [];
    private double longestStep;
    private int nextToScan;

    /// <summary>
    /// The constraints to take in first, which spares most of the search and the drops: the <see cref="Active"/> ones
    /// of a similar program. Null for a cold start, which also rounds as version 0.1.0 did.
    /// </summary>
    public int[]? WarmStart { get; set; }

    /// <summary>The constraints on which the last solution lies.</summary>
    public int[] Active => [.. active];

    private int FirstRow => 2 * size;

    public override double Multiplier(int row) => Force(FirstRow + (2 * row)) - Force(FirstRow + (2 * row) + 1);

    /// <summary>False where the constraints leave no point, or rounding hides it.</summary>
    public bool TrySolve(LaneMatrix factor, ReadOnlySpan<double> gradient, Span<double> step)
    {
        active.Clear();
        implied.Clear();
        Array.Resize(ref sides, FirstRow + (2 * Rows.Count));
        Array.Clear(sides);
        gradient.CopyTo(step);
        Dense.Scale(step, -1);
        Dense.SolveLower(factor, step);
        Dense.SolveLowerTransposed(factor, step);
        (longestStep, nextToScan) = (Dense.MaxAbs(step), 0);
        foreach (int guess in WarmStart ?? [])
        {
            // An equality may now press against its other side.
            int index = guess < FirstRow || guess >= sides.Length || Excess(guess, step) > 0 ? guess : guess ^ 1;
            bool enters = index < sides.Length && !sides[index].IsMet && Excess(index, step) > Rounding * longestStep;
            if (enters && !TryAdd(index, factor, step))
            {
                return false;
            }
        }

        for (int added = 0; added < 10 + (3 * sides.Length); added++)
        {
            // Looking at all rows for each one that is given up would take quadratic time (partial pricing).
            bool givesUpMany = double.IsFinite(Penalty) && added > 4 * (Block + size);
            if ((MostViolated(step, givesUpMany ? Block : int.MaxValue) ?? Refine(factor, step)) is not { } index)
            {
                return double.IsFinite(Dense.Norm(step));
            }

            if (!TryAdd(index, factor, step))
            {
                break;
            }
        }

        return false;
    }

    private double Force(int index) =>
        index >= sides.Length ? 0
        : sides[index].IsGivenUp ? Penalty - sides[index].Multiplier
        : sides[index].Multiplier;

    private double LargestMultiplier(int index) => index < FirstRow ? double.PositiveInfinity : Penalty;

    private LinearRow RowOf(int index) => Rows[(index - FirstRow) / 2];

    private double Excess(int index, ReadOnlySpan<double> step)
    {
        if (index < FirstRow)
        {
            return index < size ? Lower[index] - step[index] : step[index - size] - Upper[index - size];
        }

        LinearRow row = RowOf(index);
        double excess = int.IsEvenInteger(index) ? row.Normal.Dot(step) - row.Limit
            : double.IsNegativeInfinity(row.Floor) ? row.Floor
            : row.Floor - row.Normal.Dot(step);
        return sides[index].IsGivenUp ? -excess : excess;
    }

    /// <summary>The worst of the next so many constraints, or else the first violated one after them.</summary>
    private int? MostViolated(ReadOnlySpan<double> step, int enough = int.MaxValue)
    {
        int? worst = null;
        double distance = Rounding * Dense.MaxAbs(step);
        for (int scanned = 0; scanned < sides.Length && (worst is null || scanned < enough); scanned++)
        {
            int index = nextToScan;
            nextToScan = index + 1 < sides.Length ? index + 1 : 0;
            double excess = sides[index].IsMet ? 0 : Excess(index, step);
            excess /= excess > 0 && index >= FirstRow ? Dense.Norm(RowOf(index).Normal.Values) : 1;
            if (excess > distance)
            {
                (worst, distance) = (index, excess);
            }
        }

        return worst;
    }

    /// <summary>
    /// Puts the step back on its active constraints. It is the small difference of long ones, and has their rounding
    /// errors. Gives a constraint that is violated then.
    /// </summary>
    private int? Refine(LaneMatrix factor, Span<double> step)
    {
        if (WarmStart is null || active is [])
        {
            return null;
        }

        for (int k = 0; k < active.Count; k++)
        {
            exchange[k] = Excess(active[k], step);
        }

        normals.Match(exchange.AsSpan(0, active.Count), direction);
        Dense.SolveLowerTransposed(factor, direction);
        Dense.AddScaled(step, -1, direction);
        return MostViolated(step);
    }

    /// <summary>Moves along the active constraints until this one is met, and drops those that let go.</summary>
    private bool TryAdd(int index, LaneMatrix factor, Span<double> step)
    {
        double length = LayNormal(index, factor);
        ref Side side = ref sides[index];
        while (true)
        {
            int count = active.Count;
            double rest = normals.Orthogonalize(count), excess = Math.Max(0, Excess(index, step));
            bool canMove = rest > Dependent * length && count < size;
            if (!canMove && WarmStart is not null && side.Multiplier == 0 && excess <= Rounding * longestStep)
            {
                // The active constraints imply it, and only their rounding violates it.
                side.IsMet = true;
                implied.Add(index);
                return true;
            }

            double full = canMove ? excess / (rest * rest) : double.PositiveInfinity;
            double untilGivenUp = LargestMultiplier(index) - side.Multiplier;
            (int blocking, double partial) = FirstToLetGo();
            double t = Math.Min(Math.Min(full, untilGivenUp), partial);
            if (!double.IsFinite(t))
            {
                side.Multiplier = 0;
                return false;
            }

            if (canMove)
            {
                normals.Rest(count).CopyTo(direction);
                Dense.SolveLowerTransposed(factor, direction);
                Dense.AddScaled(step, -t * rest, direction);
            }

            side.Multiplier += t;
            for (int k = 0; k < count; k++)
            {
                sides[active[k]].Multiplier = Math.Max(0, sides[active[k]].Multiplier - (t * exchange[k]));
            }

            if (t == full)
            {
                side.IsMet = true;
                active.Add(index);
                return true;
            }

            if (t == untilGivenUp)
            {
                side = new Side { IsGivenUp = !side.IsGivenUp };
                return true;
            }

            Drop(blocking);
        }
    }

    /// <summary>Puts a constraint's normal, in terms of y, after the active ones. Gives its length.</summary>
    private double LayNormal(int index, LaneMatrix factor)
    {
        Span<double> normal = normals.Normal(active.Count);
        normal.Clear();
        if (index < FirstRow)
        {
            normal[index % size] = index < size ? -1 : 1;
        }
        else
        {
            RowOf(index).Normal.AddTo(normal, int.IsEvenInteger(index) != sides[index].IsGivenUp ? 1 : -1);
        }

        Dense.SolveLower(factor, normal);
        return Dense.Norm(normal);
    }

    /// <summary>
    /// How fast each active multiplier falls as the new one rises, and which of them reaches 0 or the penalty first.
    /// </summary>
    private (int Place, double Rise) FirstToLetGo()
    {
        normals.Express(active.Count, exchange);
        (int Place, double Rise) first = (-1, double.PositiveInfinity);
        for (int k = 0; k < active.Count; k++)
        {
            double multiplier = sides[active[k]].Multiplier;
            double room = exchange[k] > 0 ? multiplier : Math.Max(0, LargestMultiplier(active[k]) - multiplier);
            double rise = room / Math.Abs(exchange[k]);
            first = rise < first.Rise ? (k, rise) : first;
        }

        return first;
    }

    private void Drop(int place)
    {
        bool hasReachedPenalty = exchange[place] < 0;
        sides[active[place]] = new Side { IsGivenUp = sides[active[place]].IsGivenUp != hasReachedPenalty };
        normals.Remove(place, active.Count, rotates: WarmStart is not null);
        active.RemoveAt(place);

        // What the dropped constraint implied must be looked at again.
        foreach (int index in implied)
        {
            sides[index].IsMet = false;
        }

        implied.Clear();
    }

    /// <summary>One constraint. Once it is given up, its multiplier counts down from the penalty.</summary>
    private record struct Side(double Multiplier, bool IsMet, bool IsGivenUp);
}
