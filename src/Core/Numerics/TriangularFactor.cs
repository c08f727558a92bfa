using System.Numerics;
using System.Runtime.CompilerServices;

namespace ChaosOpt.Numerics;

/// <summary>
/// Builds the upper-triangular factor R of a tall matrix A = QR from one block of A's rows at a time, by Householder
/// reflections, so that A is never held. It starts from zeros, and has the same bits at any vector width.
/// </summary>
internal static class TriangularFactor
{
    /// <summary>Takes in a block of rows.</summary>
    /// <param name="r">The factor so far, in its first <paramref name="size"/> rows and columns.</param>
    /// <param name="size">How many columns A has.</param>
    /// <param name="block">A row for each column of A, all finite. It is overwritten.</param>
    /// <param name="length">How many of A's rows it holds: a multiple of eight, filled up with zeros.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Absorb(LaneMatrix r, int size, LaneMatrix block, int length)
    {
        for (int j = 0; j < size; j++)
        {
            Span<double> normal = block.Row(j)[..length];
            double below = Norm(normal);
            if (below == 0)
            {
                continue;
            }

            // The diagonal is never negative, so the reflection that negates it cancels nothing. The row's sign is
            // turned back afterwards.
            double diagonal = PortableMath.Hypot(r[j, j], below);
            double pivot = r[j, j] + diagonal;
            r[j, j] = diagonal;
            Span<Vector<double>> vectors = Lanes.Of(normal);
            foreach (ref Vector<double> each in vectors)
            {
                each /= pivot;
            }

            for (int column = j + 1; column < size; column++)
            {
                Span<double> other = block.Row(column)[..length];
                double step = pivot / diagonal * (r[j, column] + OrderedSum.Dot(normal, other));
                r[j, column] = step - r[j, column];
                Span<Vector<double>> others = Lanes.Of(other);
                for (int v = 0; v < others.Length; v++)
                {
                    others[v] -= vectors[v] * step;
                }
            }
        }
    }

    /// <summary>
    /// <see cref="Absorb"/> for any numbers: a column that is not finite becomes zeros, and is marked.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AbsorbFinite(LaneMatrix r, int size, LaneMatrix block, int length, ref bool[]? broken)
    {
        for (int column = 0; column < size; column++)
        {
            // Zero times a number is NaN unless that is finite.
            Vector<double> zeros = Vector<double>.Zero;
            foreach (Vector<double> each in Lanes.Of(block.Row(column)[..length]))
            {
                zeros += each * Vector<double>.Zero;
            }

            if (zeros != Vector<double>.Zero)
            {
                (broken ??= new bool[size])[column] = true;
                block.Row(column).Clear();
            }
        }

        Absorb(r, size, block, length);
    }

    /// <summary>Makes it the factor of A with zeros in the marked columns, whose rows in R are zeros too.</summary>
    public static void ClearColumns(LaneMatrix r, int size, bool[]? marked)
    {
        if (marked is null)
        {
            return;
        }

        var block = new LaneMatrix(size, size);
        for (int row = 0; row < size; row++)
        {
            for (int column = row; column < size; column++)
            {
                (block[column, row], r[row, column]) = (marked[column] ? 0 : r[row, column], 0);
            }
        }

        Absorb(r, size, block, block.Stride);
    }

    /// <summary>The length of a vector, also where its squares overflow or underflow.</summary>
    private static double Norm(Span<double> numbers)
    {
        double squares = OrderedSum.Dot(numbers, numbers);
        if (squares is > 1e-280 and < 1e280)
        {
            return Math.Sqrt(squares);
        }

        double norm = 0;
        foreach (double number in numbers)
        {
            norm = PortableMath.Hypot(norm, number);
        }

        return norm;
    }
}
