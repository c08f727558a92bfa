namespace ChaosOpt.Algorithms.Papers.ChaosBfgs;

/// <summary>
/// The BFGS matrix H, held as the steps s and gradient changes y that built it from the identity. While it remembers
/// all of them it is the dense matrix, without its n² numbers. It saves with its owner.
/// </summary>
internal sealed class InverseHessian
{
    private double[] alphas = [];

    /// <summary>From the oldest on. Those past <see cref="Count"/> are spare, and are used again.</summary>
    public List<CurvaturePair> Pairs { get; init; } = [];

    public int Count { get; set; }

    /// <summary>The BFGS update, skipped unless sᵀy is positive. A full memory forgets its oldest pair.</summary>
    public void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> y, int memory)
    {
        double curvature = Dot(s, y);
        if (memory == 0 || curvature <= 0 || !double.IsNormal(curvature))
        {
            return;
        }

        if (Count == memory)
        {
            CurvaturePair oldest = Pairs[0];
            Pairs.RemoveAt(0);
            Pairs.Add(oldest);
            Count--;
        }
        else if (Count == Pairs.Count)
        {
            Pairs.Add(new CurvaturePair { S = new double[s.Length], Y = new double[s.Length] });
        }

        CurvaturePair pair = Pairs[Count++];
        s.CopyTo(pair.S);
        y.CopyTo(pair.Y);
        pair.Curvature = curvature;
    }

    /// <summary>v ← H·v, by Nocedal's two loops.</summary>
    public void Multiply(Span<double> v)
    {
        if (alphas.Length < Count)
        {
            alphas = new double[2 * Count];
        }

        for (int i = Count - 1; i >= 0; i--)
        {
            alphas[i] = Dot(Pairs[i].S, v) / Pairs[i].Curvature;
            Add(v, -alphas[i], Pairs[i].Y);
        }

        for (int i = 0; i < Count; i++)
        {
            Add(v, alphas[i] - (Dot(Pairs[i].Y, v) / Pairs[i].Curvature), Pairs[i].S);
        }
    }

    /// <summary>Summed in order, so that the vector width has no say in the result.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            sum += a[j] * b[j];
        }

        return sum;
    }

    private static void Add(Span<double> v, double factor, ReadOnlySpan<double> other)
    {
        for (int j = 0; j < v.Length; j++)
        {
            v[j] += factor * other[j];
        }
    }
}

internal sealed class CurvaturePair
{
    public required double[] S { get; init; }

    public required double[] Y { get; init; }

    /// <summary>sᵀy.</summary>
    public double Curvature { get; set; }
}
