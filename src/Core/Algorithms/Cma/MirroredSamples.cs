using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Cma;

/// <summary>
/// Draws a generation's z as pairs ±z whose directions are at right angles (Wang, Emmerich and Bäck, 2014). Each z is
/// still standard normal, but together they cover the directions more evenly than independent ones.
/// </summary>
internal sealed class MirroredSamples(int dimension, int population)
{
    /// <summary>No more directions than this are set against each other, which bounds the cost of a sample.</summary>
    private const int LargestGroup = 16;

    private readonly LaneMatrix directions = new((population + 1) / 2, dimension);

    /// <summary>Each direction's squared length as it was drawn.</summary>
    private readonly double[] drawn = new double[(population + 1) / 2];

    private readonly double[] shares = new double[(population + 1) / 2];

    /// <summary>Fills a column for each member of the population.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(RandomLanes random, LaneMatrix z)
    {
        random.FillNormal(directions.Data);
        int group = Math.Min(dimension, LargestGroup), half = directions.Rows;
        for (int k = 0; k < half; k++)
        {
            drawn[k] = Dense.Dot(directions.Row(k)[..dimension], directions.Row(k));
        }

        for (int k = 0; k < half; k++)
        {
            // Each direction is taken out of all later ones, since those steps need not wait for each other.
            Span<double> direction = directions.Row(k)[..dimension];
            double square = Math.Max(Dense.Dot(direction, direction), double.Epsilon);
            int end = Math.Min(half, k - (k % group) + group);
            for (int later = k + 1; later < end; later++)
            {
                shares[later] = -Dense.Dot(direction, directions.Row(later)) / square;
            }

            for (int later = k + 1; later < end; later++)
            {
                Dense.AddScaled(directions.Row(later)[..dimension], shares[later], direction);
            }

            double stretch = Math.Sqrt(drawn[k]) / Math.Sqrt(square);
            for (int j = 0; j < direction.Length; j++)
            {
                // In an odd population the last mirror image falls into the padding.
                z[j, k] = stretch * direction[j];
                z[j, k + half] = -stretch * direction[j];
            }
        }
    }
}
