using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ChaosOpt.Formulas.Instructions;

/// <summary>
/// What compiled formulas call. No lane's result depends on another lane. A truth is 1, 0, or NaN where it is unknown.
/// </summary>
internal static class LaneOperations
{
    /// <summary>Whole exponents up to this size are multiplied out.</summary>
    public const int LargestMultipliedPower = 64;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static Lanes Less(Lanes a, Lanes b) => Truth(Vector.LessThan(a, b), a, b);

    [MethodImpl(Inline)]
    public static Lanes LessOrEqual(Lanes a, Lanes b) => Truth(Vector.LessThanOrEqual(a, b), a, b);

    [MethodImpl(Inline)]
    public static Lanes Equal(Lanes a, Lanes b) => Truth(Vector.Equals(a, b), a, b);

    [MethodImpl(Inline)]
    public static Lanes Not(Lanes a) => If(a, Lanes.Zero, Lanes.One);

    /// <summary>One false side decides, so that the other may be undefined: <c>x > 0 and log(x) > 1</c>.</summary>
    [MethodImpl(Inline)]
    public static Lanes And(Lanes a, Lanes b) => Vector.ConditionalSelect(
        Vector.Equals(a, Lanes.Zero) | Vector.Equals(b, Lanes.Zero), Lanes.Zero, Known(Lanes.One, a, b));

    [MethodImpl(Inline)]
    public static Lanes Or(Lanes a, Lanes b) => Vector.ConditionalSelect(
        Vector.GreaterThan(Vector.Abs(a), Lanes.Zero) | Vector.GreaterThan(Vector.Abs(b), Lanes.Zero),
        Lanes.One,
        Known(Lanes.Zero, a, b));

    [MethodImpl(Inline)]
    public static Lanes If(Lanes condition, Lanes a, Lanes b) => Vector.ConditionalSelect(
        Vector.Equals(condition, condition),
        Vector.ConditionalSelect(Vector.Equals(condition, Lanes.Zero), b, a),
        condition);

    /// <summary>Adds the number just under a half: a half itself would carry 0.49999999999999994 up to 1.</summary>
    [MethodImpl(Inline)]
    public static Lanes Round(Lanes a) =>
        Vector.CopySign(Vector.Floor(Vector.Abs(a) + new Lanes(0.49999999999999994)), a);

    [MethodImpl(Inline)]
    public static Lanes Sign(Lanes a) => If(a, Vector.CopySign(Lanes.One, a), Lanes.Zero);

    /// <summary>
    /// Multiplies in the order that <see cref="ProgramBuilder.Power"/> does, so that a power has the same bits whether
    /// its exponent is a constant, a counter or a variable.
    /// </summary>
    public static Lanes Power(Lanes a, Lanes b)
    {
        Lanes size = Vector.Abs(b);
        Vector<long> whole = Vector.Equals(size, Vector.Floor(size))
            & Vector.LessThanOrEqual(size, new Lanes(LargestMultipliedPower));
        if (whole == Vector<long>.Zero)
        {
            return Exponentials.Pow(a, b);
        }

        Lanes product = Lanes.One;
        Lanes square = a;
        for (Lanes rest = Vector.ConditionalSelect(whole, size, Lanes.Zero); rest != Lanes.Zero; square *= square)
        {
            Lanes half = Vector.Floor(rest * 0.5);
            product = Vector.ConditionalSelect(Vector.Equals(half + half, rest), product, product * square);
            rest = half;
        }

        product = Vector.ConditionalSelect(Vector.LessThan(b, Lanes.Zero), Lanes.One / product, product);
        return whole == Vector<long>.AllBitsSet
            ? product
            : Vector.ConditionalSelect(whole, product, Exponentials.Pow(a, b));
    }

    /// <summary>The remainder with the sign of the divisor, so that an index wraps round in both directions.</summary>
    public static Lanes Mod(Lanes a, Lanes b)
    {
        if (IsUniform(a) && IsUniform(b))
        {
            return new Lanes(Mod(a[0], b[0]));
        }

        Span<double> result = stackalloc double[Lanes.Count];
        for (int lane = 0; lane < result.Length; lane++)
        {
            result[lane] = Mod(a[lane], b[lane]);
        }

        return new Lanes(result);

        static double Mod(double dividend, double divisor)
        {
            double rest = dividend % divisor;
            return rest != 0 && rest < 0 != divisor < 0 ? rest + divisor : rest;
        }
    }

    /// <summary>
    /// Each lane's own element of a vector, counted from 1; NaN where there is no such element. The lanes' points are
    /// <paramref name="step"/> apart: 0 where they share one.
    /// </summary>
    public static Lanes Gather(ref double firstRow, nint strideBytes, int size, int step, Lanes index)
    {
        Span<double> result = stackalloc double[Lanes.Count];
        for (int lane = 0; lane < result.Length; lane++)
        {
            double place = index[lane];
            result[lane] = place >= 1 && place <= size && double.IsInteger(place)
                ? Unsafe.Add(ref Unsafe.AddByteOffset(ref firstRow, ((nint)place - 1) * strideBytes), lane * step)
                : double.NaN;
        }

        return new Lanes(result);
    }

    /// <summary>
    /// Keeps a read inside its vector. An index is outside only where the value goes unused: in a branch that is not
    /// taken, or ahead of an empty sum.
    /// </summary>
    [MethodImpl(Inline)]
    public static long Confine(long place, long last) => (long)Math.Min((ulong)place, (ulong)last);

    [MethodImpl(Inline)]
    public static long ToCounter(Lanes bound) => (long)bound.ToScalar();

    [MethodImpl(Inline)]
    private static Lanes Truth(Vector<long> holds, Lanes a, Lanes b) =>
        Known(Vector.ConditionalSelect(holds, Lanes.One, Lanes.Zero), a, b);

    [MethodImpl(Inline)]
    private static Lanes Known(Lanes value, Lanes a, Lanes b) =>
        Vector.ConditionalSelect(Vector.Equals(a, a) & Vector.Equals(b, b), value, new Lanes(double.NaN));

    /// <summary>Whether one call will do for all lanes, as it does for a function of counters alone.</summary>
    private static bool IsUniform(Lanes a) => Vector.AsVectorInt64(a) == Vector.AsVectorInt64(new Lanes(a[0]));
}
