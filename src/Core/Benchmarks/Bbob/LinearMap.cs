using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>
/// A square matrix. Each lane computes one row's product, adding in the order of the columns, so that the result
/// depends on neither the vector width nor the other points.
/// </summary>
internal sealed class LinearMap
{
    /// <summary>Bands of as many rows as a vector has lanes, each with a vector for every column.</summary>
    private readonly Vector<double>[][] bands;

    public LinearMap(double[][] columns)
    {
        Columns = columns;
        int width = Vector<double>.Count;
        double[][] padded = [.. columns.Select(column => (double[])[.. column, .. new double[width]])];
        bands =
        [
            .. Enumerable.Range(0, LaneMatrix.VectorsFor(columns.Length))
                .Select(band => Array.ConvertAll(padded, column => new Vector<double>(column, band * width))),
        ];
    }

    public IReadOnlyList<double[]> Columns { get; }

    public LinearMap After(LinearMap first) => new([.. first.Columns.Select(Apply)]);

    public LinearMap ThenScale(double[] factors) =>
        new([.. Columns.Select(column => column.Zip(factors, (entry, factor) => entry * factor).ToArray())]);

    public double[] Apply(double[] point)
    {
        double[] image = new double[point.Length + Vector<double>.Count];
        Apply(point, image, 1);
        return image[..point.Length];
    }

    /// <summary>Maps points that lie end to end. The images need one vector's room past their end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double[] points, double[] images, int count)
    {
        // The last band overhangs into the next point's image. Going backwards, the first band then mends that.
        for (int index = bands.Length - 1; index >= 0; index--)
        {
            Vector<double>[] band = bands[index];
            int size = band.Length;
            Span<double> target = images.AsSpan(index * Vector<double>.Count);
            int point = 0;
            for (; point + 4 <= count; point += 4)
            {
                ApplyToFour(band, points.AsSpan(point * size), target[(point * size)..]);
            }

            for (; point < count; point++)
            {
                ReadOnlySpan<double> x = points.AsSpan(point * size, size);
                Vector<double> sum = Vector<double>.Zero;
                for (int column = 0; column < band.Length; column++)
                {
                    sum += band[column] * x[column];
                }

                sum.CopyTo(target[(point * size)..]);
            }
        }
    }

    /// <summary>Four independent sums keep the adders busy, and share each load of the matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ApplyToFour(Vector<double>[] band, ReadOnlySpan<double> points, Span<double> images)
    {
        int size = band.Length;
        ReadOnlySpan<double> a = points[..size];
        ReadOnlySpan<double> b = points.Slice(size, size);
        ReadOnlySpan<double> c = points.Slice(2 * size, size);
        ReadOnlySpan<double> d = points.Slice(3 * size, size);
        Vector<double> sumA = default, sumB = default, sumC = default, sumD = default;
        for (int column = 0; column < band.Length; column++)
        {
            Vector<double> entries = band[column];
            sumA += entries * a[column];
            sumB += entries * b[column];
            sumC += entries * c[column];
            sumD += entries * d[column];
        }

        sumA.CopyTo(images);
        sumB.CopyTo(images[size..]);
        sumC.CopyTo(images[(2 * size)..]);
        sumD.CopyTo(images[(3 * size)..]);
    }
}
