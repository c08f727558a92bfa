namespace ChaosOpt.Numerics;

/// <summary>
/// The QR factors of the normals of a program's active constraints, and of one more that is about to enter.
/// </summary>
/// <param name="size">The length of a normal.</param>
internal sealed class ActiveNormals(int size)
{
    private readonly LaneMatrix normals = new(size + 1, size);

    /// <summary>Orthonormal rows, and each normal's parts along them.</summary>
    private readonly LaneMatrix basis = new(size + 1, size), parts = new(size + 1, size + 1);

    public Span<double> Normal(int place) => normals.Row(place)[..size];

    /// <summary>The direction of what the normals before it leave of a normal.</summary>
    public Span<double> Rest(int place) => basis.Row(place)[..size];

    /// <summary>Gram and Schmidt, twice over for accuracy. Gives the length that is left of the normal.</summary>
    public double Orthogonalize(int place)
    {
        Span<double> vector = Rest(place), along = parts.Row(place);
        Normal(place).CopyTo(vector);
        along.Clear();
        for (int pass = 0; pass < 2; pass++)
        {
            for (int k = 0; k < place; k++)
            {
                double part = Dense.Dot(vector, basis.Row(k));
                along[k] += part;
                Dense.AddScaled(vector, -part, basis.Row(k));
            }
        }

        double rest = along[place] = Dense.Norm(vector);
        Dense.Scale(vector, rest > 0 ? 1 / rest : 0);
        return rest;
    }

    /// <summary>The multiples of the normals before it whose sum comes nearest to a normal.</summary>
    public void Express(int place, Span<double> multiples)
    {
        parts.Row(place)[..place].CopyTo(multiples);
        Dense.SolveLowerTransposed(parts, multiples[..place]);
    }

    /// <summary>The shortest vector that has those products with the first normals. It overwrites them.</summary>
    public void Match(Span<double> products, Span<double> vector)
    {
        Dense.SolveLower(parts, products);
        vector.Clear();
        for (int k = 0; k < products.Length; k++)
        {
            Dense.AddScaled(vector, products[k], basis.Row(k));
        }
    }

    /// <summary>Removes a normal. The entering one moves up too, and must be orthogonalized again.</summary>
    /// <param name="place">Which one.</param>
    /// <param name="entering">The place of the entering one.</param>
    /// <param name="rotates">Whether to update the factors by Givens rotations, and not to compute them again.</param>
    public void Remove(int place, int entering, bool rotates)
    {
        for (int k = place; k < entering; k++)
        {
            normals.Row(k + 1).CopyTo(normals.Row(k));
            parts.Row(k + 1).CopyTo(parts.Row(k));
        }

        for (int k = place; k < entering - 1; k++)
        {
            if (rotates)
            {
                RestoreTriangle(k, entering - 1);
            }
            else
            {
                Orthogonalize(k);
            }
        }
    }

    /// <summary>Turns two rows of the basis so that normal k has no part along the second.</summary>
    private void RestoreTriangle(int k, int count)
    {
        double length = Dense.Norm(parts.Row(k).Slice(k, 2));
        (double cos, double sin) = (parts[k, k] / length, -parts[k, k + 1] / length);
        Dense.Rotate(Rest(k), Rest(k + 1), cos, sin);
        for (int row = k; row < count; row++)
        {
            (double a, double b) = (parts[row, k], parts[row, k + 1]);
            (parts[row, k], parts[row, k + 1]) = ((cos * a) - (sin * b), (sin * a) + (cos * b));
        }
    }
}
