namespace ChaosOpt.Numerics;

/// <summary>A positive definite matrix as a sum: a diagonal, small blocks, and a few terms ±vvᵀ.</summary>
/// <param name="Diagonal">The diagonal part.</param>
/// <param name="Blocks">Each block's rows and columns, in rising order, with its entries.</param>
/// <param name="Terms">Each v with its sign. Every partial sum is positive definite too.</param>
internal sealed record SparseHessian(
    double[] Diagonal, List<(int[] Places, LaneMatrix Entries)> Blocks, List<(double[] Vector, int Sign)> Terms)
{
    public double[] Times(ReadOnlySpan<double> x)
    {
        double[] product = new double[Diagonal.Length];
        for (int k = 0; k < product.Length; k++)
        {
            product[k] = Diagonal[k] * x[k];
        }

        foreach ((int[] places, LaneMatrix entries) in Blocks)
        {
            for (int a = 0; a < places.Length; a++)
            {
                for (int b = 0; b < places.Length; b++)
                {
                    product[places[a]] += entries[a, b] * x[places[b]];
                }
            }
        }

        foreach ((double[] vector, int sign) in Terms)
        {
            Dense.AddScaled(product.AsSpan(0, vector.Length), sign * Dense.Dot(vector, x), vector);
        }

        return product;
    }

    /// <summary>The largest entry on the diagonal of the part without the terms.</summary>
    public double Largest() => Dense.MaxAbs(Diagonal) + Blocks.Select(block => Dense.MaxAbs(block.Entries.Data))
        .DefaultIfEmpty().Max();
}
