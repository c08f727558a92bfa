using ChaosOpt.Numerics;

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>
/// The random numbers from which COCO makes its instances. Every call starts a fresh stream, so that two quantities
/// with one seed share their numbers.
/// </summary>
internal static class BbobRandom
{
    /// <summary>Park and Miller's generator behind Bays and Durham's shuffle.</summary>
    public static double[] Uniform(int seed, int count)
    {
        const int WarmUp = 40;
        const int SlotWidth = (1 << 26) + 1;

        long state = seed;
        long Advance() => state = state * 16807 % int.MaxValue;

        long[] slots = new long[WarmUp];
        for (int slot = WarmUp - 1; slot >= 0; slot--)
        {
            slots[slot] = Advance();
        }

        double[] numbers = new double[count];
        long drawn = slots[0];
        for (int i = 0; i < count; i++)
        {
            long slot = drawn / SlotWidth;
            (drawn, slots[slot]) = (slots[slot], Advance());
            numbers[i] = (double)drawn / int.MaxValue;
        }

        return numbers;
    }

    public static double[] Normal(int seed, int count)
    {
        double[] u = Uniform(seed, 2 * count);
        return [.. u[..count].Zip(u[count..], (a, b) =>
            Math.Sqrt(-2 * PortableMath.Log(a)) * PortableMath.Cos(2 * Math.PI * b))];
    }

    /// <summary>The columns of an orthogonal matrix, by modified Gram–Schmidt.</summary>
    public static double[][] Rotation(int seed, int dimension)
    {
        double[][] columns = [.. Normal(seed, dimension * dimension).Chunk(dimension)];
        for (int j = 0; j < dimension; j++)
        {
            double[] column = columns[j];
            foreach (double[] earlier in columns.AsSpan(0, j))
            {
                double overlap = Dot(column, earlier);
                for (int i = 0; i < column.Length; i++)
                {
                    column[i] -= overlap * earlier[i];
                }
            }

            double length = Math.Sqrt(Dot(column, column));
            columns[j] = Array.ConvertAll(column, entry => entry / length);
        }

        return columns;
    }

    /// <summary>A point of a fine grid on [−4, 4), with no coordinate 0.</summary>
    public static double[] Location(int seed, int dimension) =>
        [.. Uniform(seed, dimension).Select(u => (8 * Math.Floor(1e4 * u) / 1e4) - 4).Select(x => x == 0 ? -1e-5 : x)];

    /// <summary>The positions of the stream's first numbers, from the smallest number to the largest.</summary>
    public static int[] Order(int seed, int count) =>
        [.. Uniform(seed, count).Index().OrderBy(pair => pair.Item).Select(pair => pair.Index)];

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
