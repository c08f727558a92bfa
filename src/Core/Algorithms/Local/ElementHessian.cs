using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// The Hessian of one constraint that reads few variables. So small a matrix is learned in as many steps as it has
/// rows (partitioned quasi-Newton updates; Griewank and Toint, 1982).
/// </summary>
/// <param name="Places">The variables, in rising order.</param>
/// <param name="Entries">The matrix. It need not be definite.</param>
internal sealed record ElementHessian(int[] Places, LaneMatrix Entries)
{
    public const int LargestSize = 16;

    /// <summary>A change of the gradient by less than this share may be the error of its differences.</summary>
    private const double Noise = 1e-5;

    /// <summary>The least cosine between a step and the error along it at which the rank-one update is safe.</summary>
    private const double LeastCosine = 0.05;

    /// <summary>Learns from a step, and the gradients before and after it. Null while all has been linear.</summary>
    public static ElementHessian? Learn(ElementHessian? old, double[] step, SparseVector before, SparseVector after)
    {
        // One that switches between ever other variables starts again, so that it stays small.
        old = old?.Places.Length > 2 * LargestSize ? null : old;
        int[] places = [.. (old?.Places ?? []).Union(PlacesOf(before)).Union(PlacesOf(after)).Order()];
        double[] s = [.. places.Select(k => step[k])], error = [.. places.Select(k => after[k] - before[k])];

        // A slope may have been 0 by chance, so the variables can become more.
        ElementHessian element = old?.Places.Length == places.Length ? old : new(places, new(s.Length, s.Length));
        Dense.AddScaled(error, -1, Dense.Multiply(element.Entries, s));
        double ss = Dense.Dot(s, s), se = Dense.Dot(s, error);
        if (!(Dense.MaxAbs(error) > Noise * Dense.MaxAbs(after.Values) && ss > 0))
        {
            return old;
        }

        if (Math.Abs(se) > LeastCosine * Math.Sqrt(ss) * Dense.Norm(error))
        {
            Dense.AddOuter(element.Entries, 1 / se, error);
        }
        else
        {
            // Powell's symmetric Broyden update: the least change that explains the step.
            Dense.AddScaled(error, -se / (2 * ss), s);
            for (int k = 0; k < s.Length; k++)
            {
                Dense.AddScaled(element.Entries.Row(k)[..s.Length], error[k] / ss, s);
                Dense.AddScaled(element.Entries.Row(k)[..s.Length], s[k] / ss, error);
            }
        }

        return double.IsFinite(Dense.MaxAbs(element.Entries.Data)) ? element : null;
    }

    /// <summary>
    /// Its part in the Lagrangian's Hessian, made convex. Negative curvature is mirrored and not dropped, since it too
    /// limits how far the linearization holds.
    /// </summary>
    public LaneMatrix Weighted(double multiplier) =>
        new SymmetricEigen(Entries).Map(value => Math.Abs(multiplier * value));

    private static IEnumerable<int> PlacesOf(SparseVector vector) =>
        vector.Values.Select((_, entry) => vector.PlaceOf(entry));
}
