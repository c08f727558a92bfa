using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Doubles = System.Numerics.Vector<double>;

namespace ChaosOpt.Numerics;

/// <summary>
/// Double-double numbers: each lane is the unrounded sum of a high and a low part, which holds about 100 bits. The
/// arithmetic needs no fused multiply-add, and is for finite numbers only.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct LanePair(Doubles high, Doubles low)
{
    public readonly Doubles High = high;
    public readonly Doubles Low = low;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public LanePair(double high, double low)
        : this(new Doubles(high), new Doubles(low))
    {
    }

    [MethodImpl(Inline)]
    public static implicit operator LanePair(Doubles x) => new(x, Doubles.Zero);

    [MethodImpl(Inline)]
    public static LanePair operator -(LanePair a) => new(-a.High, -a.Low);

    [MethodImpl(Inline)]
    public static LanePair operator +(LanePair a, LanePair b)
    {
        LanePair sum = Sum(a.High, b.High);
        return QuickSum(sum.High, sum.Low + (a.Low + b.Low));
    }

    [MethodImpl(Inline)]
    public static LanePair operator -(LanePair a, LanePair b) => a + -b;

    [MethodImpl(Inline)]
    public static LanePair operator *(LanePair a, LanePair b)
    {
        LanePair product = Product(a.High, b.High);
        return new(product.High, product.Low + ((a.High * b.Low) + (a.Low * b.High)));
    }

    [MethodImpl(Inline)]
    public static LanePair operator /(LanePair a, LanePair b)
    {
        Doubles quotient = a.High / b.High;
        LanePair back = Product(quotient, b.High);
        return new(quotient, (a.High - back.High - back.Low + (a.Low - (quotient * b.Low))) / b.High);
    }

    /// <summary>a + b exactly (Knuth's two-sum).</summary>
    [MethodImpl(Inline)]
    public static LanePair Sum(Doubles a, Doubles b)
    {
        Doubles sum = a + b, taken = sum - a;
        return new(sum, (a - (sum - taken)) + (b - taken));
    }

    /// <summary>a + b exactly, where a is 0 or no smaller in size than b (Dekker).</summary>
    [MethodImpl(Inline)]
    public static LanePair QuickSum(Doubles a, Doubles b)
    {
        Doubles sum = a + b;
        return new(sum, b - (sum - a));
    }

    [MethodImpl(Inline)]
    public static LanePair Product(Doubles a, Doubles b)
    {
        Doubles product = a * b, aHead = Head(a), bHead = Head(b), aTail = a - aHead, bTail = b - bHead;
        return new(product, (aHead * bHead) - product + (aHead * bTail) + (aTail * bHead) + (aTail * bTail));
    }

    /// <summary>The leading 26 bits. The product of two heads is exact.</summary>
    [MethodImpl(Inline)]
    public static Doubles Head(Doubles x) => x & Vector.AsVectorDouble(new Vector<long>(-1L << 27));

    [MethodImpl(Inline)]
    public static LanePair Select(Vector<long> condition, LanePair a, LanePair b) =>
        new(Vector.ConditionalSelect(condition, a.High, b.High), Vector.ConditionalSelect(condition, a.Low, b.Low));

    /// <summary>Each lane's row of a table of pairs. The bad row that a NaN gives reads the last one.</summary>
    [MethodImpl(Inline)]
    public static LanePair Lookup(ReadOnlySpan<double> table, Vector<long> rows)
    {
        if (Doubles.Count != Vector256<double>.Count)
        {
            return LookupByLane(table, rows);
        }

        Vector256<long> row = rows.AsVector256();
        Vector128<double> a = Row(table, row[0]), b = Row(table, row[1]);
        Vector128<double> c = Row(table, row[2]), d = Row(table, row[3]);
        Vector256<double> even = Vector256.Create(a, c), odd = Vector256.Create(b, d);
        Vector256<long> swap = Vector256.Create(1, 0, 3, 2);
        Vector256<double> first = Vector256.Create(-1, 0, -1, 0L).AsDouble();
        return new(
            Vector256.ConditionalSelect(first, even, Vector256.Shuffle(odd, swap)).AsVector(),
            Vector256.ConditionalSelect(first, Vector256.Shuffle(even, swap), odd).AsVector());
    }

    [MethodImpl(Inline)]
    public Doubles Round() => High + Low;

    [MethodImpl(Inline)]
    public LanePair Sqrt()
    {
        Doubles root = Vector.SquareRoot(High);
        LanePair square = Product(root, root);
        Doubles rest = (High - square.High - square.Low + Low) / (root + root);
        return new(root, rest & Vector.GreaterThan<double>(root, Doubles.Zero));
    }

    [MethodImpl(Inline)]
    private static Vector128<double> Row(ReadOnlySpan<double> table, long row) => Vector128.LoadUnsafe(
        in table[0], (nuint)(2 * Math.Min((ulong)row, (ulong)(table.Length / 2) - 1)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static LanePair LookupByLane(ReadOnlySpan<double> table, Vector<long> rows)
    {
        Doubles highs = default, lows = default;
        for (int lane = 0; lane < Doubles.Count; lane++)
        {
            Vector128<double> row = Row(table, rows[lane]);
            highs = highs.WithElement(lane, row[0]);
            lows = lows.WithElement(lane, row[1]);
        }

        return new(highs, lows);
    }
}
