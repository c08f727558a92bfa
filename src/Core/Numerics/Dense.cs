using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ChaosOpt.Numerics;

/// <summary>
/// Small dense linear algebra, in place. A library's kernels sum in an order that depends on the vector width, and so
/// would give another result on another machine.
/// </summary>
internal static class Dense
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        // Four running sums, whatever the machine's width.
        ReadOnlySpan<Vector256<double>> x = MemoryMarshal.Cast<double, Vector256<double>>(a);
        ReadOnlySpan<Vector256<double>> y = MemoryMarshal.Cast<double, Vector256<double>>(b[..a.Length]);
        Vector256<double> sums = Vector256<double>.Zero;
        for (int v = 0; v < x.Length; v++)
        {
            sums += x[v] * y[v];
        }

        double sum = Vector128.Sum(sums.GetLower() + sums.GetUpper());
        for (int i = 4 * x.Length; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    public static double MaxAbs(ReadOnlySpan<double> a)
    {
        double largest = 0;
        foreach (double each in a)
        {
            largest = Math.Max(largest, Math.Abs(each));
        }

        return largest;
    }

    /// <summary>y ← y + factor·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(y);
        ReadOnlySpan<Vector<double>> from = MemoryMarshal.Cast<double, Vector<double>>(x[..y.Length]);
        for (int v = 0; v < to.Length; v++)
        {
            to[v] += factor * from[v];
        }

        for (int i = to.Length * Vector<double>.Count; i < y.Length; i++)
        {
            y[i] += factor * x[i];
        }
    }

    /// <summary>y ← y − Σ factors[k]·(row first + k), in that order. The length of y must be padded.</summary>
    public static void SubtractRows(Span<double> y, ReadOnlySpan<double> factors, LaneMatrix matrix, int first = 0) =>
        AddRows(y, -1, factors, matrix, first);

    /// <summary>y ← y ± Σ factors[k]·(row first + k), in that order. The length of y must fill its vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddRows(Span<double> y, double sign, ReadOnlySpan<double> factors, LaneMatrix matrix, int first)
    {
        Span<Vector<double>> sums = Lanes.Of(y), rows = Lanes.Of(matrix.Data.AsSpan(first * matrix.Stride));
        int stride = matrix.Stride / Vector<double>.Count, v = 0;
        for (; v + 4 <= sums.Length; v += 4)
        {
            (Vector<double> a, Vector<double> b) = (sums[v], sums[v + 1]);
            (Vector<double> c, Vector<double> d) = (sums[v + 2], sums[v + 3]);
            for (int k = 0; k < factors.Length; k++)
            {
                Span<Vector<double>> row = rows.Slice((k * stride) + v, 4);
                var factor = new Vector<double>(sign * factors[k]);
                a += factor * row[0];
                b += factor * row[1];
                c += factor * row[2];
                d += factor * row[3];
            }

            (sums[v], sums[v + 1], sums[v + 2], sums[v + 3]) = (a, b, c, d);
        }

        for (; v < sums.Length; v++)
        {
            Vector<double> sum = sums[v];
            for (int k = 0; k < factors.Length; k++)
            {
                sum += sign * factors[k] * rows[(k * stride) + v];
            }

            sums[v] = sum;
        }
    }

    public static double Sum(ReadOnlySpan<double> a)
    {
        double sum = 0;
        foreach (double each in a)
        {
            sum += each;
        }

        return sum;
    }

    public static void Scale(Span<double> x, double factor)
    {
        foreach (ref double each in x)
        {
            each *= factor;
        }
    }

    /// <summary>Turns each pair of entries by an angle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> one, Span<double> other, double cos, double sin)
    {
        for (int k = 0; k < one.Length; k++)
        {
            (one[k], other[k]) = ((cos * one[k]) - (sin * other[k]), (sin * one[k]) + (cos * other[k]));
        }
    }

    public static LaneMatrix Identity(int size, double diagonal = 1)
    {
        var matrix = new LaneMatrix(size, size);
        for (int i = 0; i < size; i++)
        {
            matrix[i, i] = diagonal;
        }

        return matrix;
    }

    /// <summary>A ← A + factor·xxᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuter(LaneMatrix matrix, double factor, ReadOnlySpan<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            AddScaled(matrix.Row(i)[..x.Length], factor * x[i], x);
        }
    }

    /// <summary>Ax.</summary>
    public static double[] Multiply(LaneMatrix matrix, ReadOnlySpan<double> x)
    {
        double[] product = new double[matrix.Rows];
        for (int i = 0; i < product.Length; i++)
        {
            product[i] = Dot(x, matrix.Row(i));
        }

        return product;
    }

    /// <summary>AB, for square matrices.</summary>
    public static LaneMatrix Multiply(LaneMatrix left, LaneMatrix right)
    {
        var product = new LaneMatrix(left.Rows, left.Rows);
        for (int i = 0; i < left.Rows; i++)
        {
            for (int k = 0; k < left.Rows; k++)
            {
                AddScaled(product.Row(i), left[i, k], right.Row(k));
            }
        }

        return product;
    }

    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }

        return Math.Sqrt(sum);
    }

    /// <summary>Finds L with LLᵀ = A from A's lower triangle. False where A is not positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryCholesky(LaneMatrix matrix, LaneMatrix lower)
    {
        for (int i = 0; i < matrix.Rows; i++)
        {
            Span<double> row = lower.Row(i);
            for (int j = 0; j < i; j++)
            {
                row[j] = (matrix[i, j] - Dot(row[..j], lower.Row(j))) / lower[j, j];
            }

            double pivot = matrix[i, i] - Dot(row[..i], row);
            if (!(pivot > 0 && double.IsFinite(pivot)))
            {
                return false;
            }

            row[i] = Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>x ← L⁻¹x.</summary>
    public static void SolveLower(LaneMatrix lower, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - Dot(x[..i], lower.Row(i))) / lower[i, i];
        }
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    public static void SolveLowerTransposed(LaneMatrix lower, Span<double> x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= lower[i, i];
            AddScaled(x[..i], -x[i], lower.Row(i));
        }
    }
}
