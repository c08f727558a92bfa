namespace ChaosOpt.Numerics;

/// <summary>
/// Minimizes ½dᵀBd + gᵀd inside a box and under rows aᵀd ≤ b, by Goldfarb and Idnani's dual method: it sets out from
/// the free minimum, and takes in the most violated constraint until none is left. With B = LLᵀ and y = Lᵀd, that is
/// the search for the nearest point of a polyhedron.
/// </summary>
/// <param name="size">The length of d.</param>
internal sealed class QuadraticProgram(int size)
{
    /// <summary>A normal that keeps less than this share of its length lies in the span of the active ones.</summary>
    private const double Dependent = 1e-11;

    private readonly List<(int Index, double Multiplier)> active = [];
    private readonly LaneMatrix normals = new(size + 1, size);

    /// <summary>The QR factors of the active normals: orthonormal rows, and each normal's parts along them.</summary>
    private readonly LaneMatrix basis = new(size + 1, size), parts = new(size + 1, size + 1);

    private readonly double[] direction = new double[size];
    private readonly double[] exchange = new double[size];

    public double[] Lower { get; } = new double[size];

    public double[] Upper { get; } = new double[size];

    /// <summary>The normals a, each with its limit b.</summary>
    public List<(double[] Normal, double Limit)> Rows { get; } = [];

    /// <summary>The Lagrange multiplier of a row in the last solution.</summary>
    public double Multiplier(int row) => active.Find(each => each.Index == (2 * size) + row).Multiplier;

    /// <summary>False where the constraints leave no point, or rounding hides it.</summary>
    public bool TrySolve(LaneMatrix factor, ReadOnlySpan<double> gradient, Span<double> step)
    {
        active.Clear();
        gradient.CopyTo(step);
        Dense.Scale(step, -1);
        Dense.SolveLower(factor, step);
        Dense.SolveLowerTransposed(factor, step);
        for (int added = 0; added < 10 + (3 * ((2 * size) + Rows.Count)); added++)
        {
            if (MostViolated(step) is not { } index)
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

    /// <summary>Constraints are numbered: lower ends, upper ends, rows.</summary>
    private double Excess(int index, ReadOnlySpan<double> step) =>
        index < size ? Lower[index] - step[index]
        : index < 2 * size ? step[index - size] - Upper[index - size]
        : Dense.Dot(step, Rows[index - (2 * size)].Normal) - Rows[index - (2 * size)].Limit;

    private int? MostViolated(ReadOnlySpan<double> step)
    {
        int? worst = null;
        double distance = 1e-13 * Dense.MaxAbs(step);
        for (int index = 0; index < (2 * size) + Rows.Count; index++)
        {
            double excess = Excess(index, step);
            excess /= excess > 0 && index >= 2 * size ? Dense.Norm(Rows[index - (2 * size)].Normal) : 1;
            if (excess > distance && !IsActive(index))
            {
                (worst, distance) = (index, excess);
            }
        }

        return worst;
    }

    private bool IsActive(int index)
    {
        foreach ((int each, _) in active)
        {
            if (each == index)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves along the active constraints until this one is met, and drops those that let go.</summary>
    private bool TryAdd(int index, LaneMatrix factor, Span<double> step)
    {
        Span<double> normal = normals.Row(active.Count)[..size];
        normal.Clear();
        if (index < 2 * size)
        {
            normal[index % size] = index < size ? -1 : 1;
        }
        else
        {
            Rows[index - (2 * size)].Normal.CopyTo(normal);
        }

        Dense.SolveLower(factor, normal);
        double length = Dense.Norm(normal);
        double multiplier = 0;
        while (true)
        {
            int count = active.Count;
            double rest = Orthogonalize(count);
            double full = rest > Dependent * length && count < size
                ? Math.Max(0, Excess(index, step)) / (rest * rest)
                : double.PositiveInfinity;
            (int blocking, double partial) = FirstToLetGo();
            double t = Math.Min(full, partial);
            if (!double.IsFinite(t))
            {
                return false;
            }

            if (double.IsFinite(full))
            {
                basis.Row(count)[..size].CopyTo(direction);
                Dense.SolveLowerTransposed(factor, direction);
                Dense.AddScaled(step, -t * rest, direction);
            }

            multiplier += t;
            for (int k = 0; k < count; k++)
            {
                active[k] = (active[k].Index, Math.Max(0, active[k].Multiplier - (t * exchange[k])));
            }

            if (full <= partial)
            {
                active.Add((index, multiplier));
                return true;
            }

            Drop(blocking);
        }
    }

    /// <summary>
    /// How fast each active multiplier falls as the new one rises, and which of them reaches 0 first.
    /// </summary>
    private (int Place, double Rise) FirstToLetGo()
    {
        Span<double> rates = exchange.AsSpan(0, active.Count);
        parts.Row(active.Count)[..active.Count].CopyTo(rates);
        Dense.SolveLowerTransposed(parts, rates);
        (int Place, double Rise) first = (-1, double.PositiveInfinity);
        for (int k = 0; k < rates.Length; k++)
        {
            if (rates[k] > 0 && active[k].Multiplier / rates[k] < first.Rise)
            {
                first = (k, active[k].Multiplier / rates[k]);
            }
        }

        return first;
    }

    private void Drop(int place)
    {
        active.RemoveAt(place);
        for (int k = place; k <= active.Count; k++)
        {
            normals.Row(k + 1).CopyTo(normals.Row(k));
            Orthogonalize(k);
        }
    }

    /// <summary>Gram and Schmidt, twice over for accuracy. Gives the length that is left of the normal.</summary>
    private double Orthogonalize(int place)
    {
        Span<double> vector = basis.Row(place)[..size];
        normals.Row(place)[..size].CopyTo(vector);
        parts.Row(place).Clear();
        for (int pass = 0; pass < 2 * place; pass++)
        {
            double part = Dense.Dot(vector, basis.Row(pass % place));
            parts[place, pass % place] += part;
            Dense.AddScaled(vector, -part, basis.Row(pass % place));
        }

        double rest = parts[place, place] = Dense.Norm(vector);
        Dense.Scale(vector, rest > 0 ? 1 / rest : 0);
        return rest;
    }
}
