namespace ChaosOpt.Numerics;

/// <summary>The eigenvalues and eigenvectors of a small symmetric matrix, by Jacobi's rotations.</summary>
internal sealed class SymmetricEigen
{
    private const int MostSweeps = 20;

    /// <summary>An eigenvector in each row.</summary>
    private readonly LaneMatrix vectors;

    public SymmetricEigen(LaneMatrix matrix)
    {
        LaneMatrix rest = matrix.Copy();
        vectors = Dense.Identity(matrix.Rows);
        double negligible = 1e-10 * Dense.MaxAbs(matrix.Data);
        bool hasTurned = true;
        for (int sweep = 0; hasTurned && sweep < MostSweeps; sweep++)
        {
            hasTurned = false;
            for (int p = 0; p < rest.Rows; p++)
            {
                for (int q = p + 1; q < rest.Rows; q++)
                {
                    if (Math.Abs(rest[p, q]) > negligible)
                    {
                        Annihilate(rest, p, q);
                        hasTurned = true;
                    }
                }
            }
        }

        Values = [.. Enumerable.Range(0, rest.Rows).Select(k => rest[k, k])];
    }

    public double[] Values { get; }

    /// <summary>The matrix with the same eigenvectors, and a function of each eigenvalue in its place.</summary>
    public LaneMatrix Map(Func<double, double> function)
    {
        var mapped = new LaneMatrix(Values.Length, Values.Length);
        for (int k = 0; k < Values.Length; k++)
        {
            Dense.AddOuter(mapped, function(Values[k]), vectors.Row(k)[..Values.Length]);
        }

        return mapped;
    }

    private void Annihilate(LaneMatrix a, int p, int q)
    {
        double theta = (a[q, q] - a[p, p]) / (2 * a[p, q]);
        double tan = Math.CopySign(1, theta) / (Math.Abs(theta) + Math.Sqrt(1 + (theta * theta)));
        double cos = 1 / Math.Sqrt(1 + (tan * tan));
        (double first, double second) = (a[p, p] - (tan * a[p, q]), a[q, q] + (tan * a[p, q]));
        Dense.Rotate(a.Row(p)[..a.Rows], a.Row(q), cos, tan * cos);
        Dense.Rotate(vectors.Row(p)[..a.Rows], vectors.Row(q), cos, tan * cos);
        for (int k = 0; k < a.Rows; k++)
        {
            (a[k, p], a[k, q]) = (a[p, k], a[q, k]);
        }

        (a[p, p], a[q, q], a[p, q], a[q, p]) = (first, second, 0, 0);
    }
}
