using System.Numerics;
using System.Runtime.CompilerServices;
using static ChaosOpt.Numerics.LaneMath;
using Doubles = System.Numerics.Vector<double>;

namespace ChaosOpt.Numerics;

/// <summary>
/// Powers, logarithms and hyperbolic functions of every lane, with IEEE's special cases. Each is computed to more than
/// 60 bits from a table and a Taylor series and then rounded, so a result that a double can hold is exact.
/// </summary>
internal static class Exponentials
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Optimize = MethodImplOptions.AggressiveOptimization;

    /// <summary>Beyond this, e^x is 0 or infinite.</summary>
    private const double LargestExponent = 760;

    /// <summary>Below this, the odd hyperbolic functions round to x.</summary>
    private const double Linear = 1e-9;

    private static Doubles Infinity => new(double.PositiveInfinity);

    [MethodImpl(Optimize)]
    public static Doubles Exp(Doubles x) => RoundedExp(x);

    [MethodImpl(Optimize)]
    public static Doubles Log(Doubles x) => WithLogSpecials(x, LogPair(x).High);

    [MethodImpl(Optimize)]
    public static Doubles Log2(Doubles x) => WithLogSpecials(x, (LogPair(x) * MathTables.Log2OfE).Round());

    [MethodImpl(Optimize)]
    public static Doubles Log10(Doubles x) => WithLogSpecials(x, (LogPair(x) * MathTables.Log10OfE).Round());

    [MethodImpl(Optimize)]
    public static Doubles Pow(Doubles x, Doubles y)
    {
        LanePair log = LogPair(Vector.Abs(x));
        Doubles logHead = LanePair.Head(log.High), yHead = LanePair.Head(y);
        Doubles rest = ((y - yHead) * logHead) + (y * (log.High - logHead + log.Low));
        Doubles power = RoundedExp(new LanePair(yHead * logHead, rest));

        // A square can lie exactly between two doubles, where only the product rounds to the even one.
        power = Vector.ConditionalSelect(Vector.Equals(y, new Doubles(2)), x * x, power);
        return Vector.GreaterThanAll(x, Doubles.Zero) && Vector.LessThanAll(x + Vector.Abs(y), Infinity)
            ? power
            : WithPowSpecials(x, y, power);
    }

    [MethodImpl(Optimize)]
    public static Doubles Cbrt(Doubles x)
    {
        Doubles size = Vector.Abs(x);
        Vector<long> ordinary = Vector.GreaterThan(size, Doubles.Zero) & Vector.LessThan(size, Infinity);
        return Vector.ConditionalSelect(ordinary, Vector.CopySign(RoundedExp(LogPair(size) * MathTables.Third), x), x);
    }

    [MethodImpl(Optimize)]
    public static Doubles Sinh(Doubles x)
    {
        LanePair rising = BothExponentials(x, out LanePair falling, out Vector<long> twos);
        return Odd(x, Scale((rising - falling).High, twos - Vector<long>.One));
    }

    [MethodImpl(Optimize)]
    public static Doubles Cosh(Doubles x)
    {
        LanePair rising = BothExponentials(x, out LanePair falling, out Vector<long> twos);
        return Scale((rising + falling).High, twos - Vector<long>.One);
    }

    [MethodImpl(Optimize)]
    public static Doubles Tanh(Doubles x)
    {
        LanePair rising = BothExponentials(x, out LanePair falling, out _);
        return Odd(x, ((rising - falling) / (rising + falling)).Round());
    }

    /// <summary>e^x − 1.</summary>
    [MethodImpl(Optimize)]
    public static Doubles ExpM1(Doubles x)
    {
        LanePair power = ExpPair(Vector.Max(x, new Doubles(-50)), out Vector<long> twos);
        Doubles value = Scale((power - PowerOfTwo(-Vector.Min(twos, new Vector<long>(200)))).High, twos);
        return Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(x), new Doubles(Linear)), x + (x * x * 0.5), value);
    }

    /// <summary>ln(1 + x).</summary>
    [MethodImpl(Optimize)]
    public static Doubles Log1P(Doubles x) => Vector.ConditionalSelect(
        Vector.LessThan(Vector.Abs(x), new Doubles(Linear)),
        x - (x * x * 0.5),
        WithLogSpecials(x + Doubles.One, Log(LanePair.Sum(x, Doubles.One)).High));

    [MethodImpl(Optimize)]
    public static Doubles Asinh(Doubles x) => Odd(x, LogWithRoot(Vector.Abs(x), Doubles.One));

    [MethodImpl(Optimize)]
    public static Doubles Acosh(Doubles x) => Vector.ConditionalSelect(
        Vector.LessThan(x, Doubles.One), new Doubles(double.NaN), LogWithRoot(x, -Doubles.One));

    [MethodImpl(Optimize)]
    public static Doubles Atanh(Doubles x)
    {
        (LanePair above, LanePair below) =
            (LanePair.Sum(Doubles.One, Vector.Abs(x)), LanePair.Sum(Doubles.One, -Vector.Abs(x)));
        return Odd(x, WithLogSpecials(above.High / below.High, (Log(above) - Log(below)).High) * 0.5);
    }

    /// <summary>The logarithm of a positive finite pair.</summary>
    [MethodImpl(Optimize)]
    public static LanePair Log(LanePair x) => LogPair(x.High) + (x.Low / x.High);

    [MethodImpl(Inline)]
    public static Doubles RoundedExp(LanePair x) => Scale(ExpPair(x, out Vector<long> twos).Round(), twos);

    /// <summary>ln(x + √(x² + one)), where one is ±1. A large x, whose square may overflow, gets ln 2x.</summary>
    [MethodImpl(Optimize)]
    private static Doubles LogWithRoot(Doubles x, Doubles one)
    {
        Vector<long> isLarge = Vector.GreaterThan(x, new Doubles(1e10));
        LanePair log = Log(LanePair.Select(isLarge, x, (LanePair.Product(x, x) + one).Sqrt() + x));
        return WithLogSpecials(x, LanePair.Select(isLarge, log + MathTables.Ln2, log).High);
    }

    /// <summary>e^|x| and e^−|x|, both divided by 2^twos.</summary>
    [MethodImpl(Optimize)]
    private static LanePair BothExponentials(Doubles x, out LanePair falling, out Vector<long> twos)
    {
        LanePair rising = ExpPair(Vector.Abs(x), out twos);
        rising = LanePair.QuickSum(rising.High, rising.Low);
        falling = (LanePair)PowerOfTwo(-(Vector.Min(twos, new Vector<long>(100)) << 1)) / rising;
        return rising;
    }

    [MethodImpl(Inline)]
    private static Doubles Odd(Doubles x, Doubles ofSize) =>
        Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(x), new Doubles(Linear)), x, Vector.CopySign(ofSize, x));

    /// <summary>e^x divided by 2^twos, to about 65 bits.</summary>
    [MethodImpl(Inline)]
    private static LanePair ExpPair(LanePair x, out Vector<long> twos)
    {
        Vector<long> beyond = Vector.GreaterThan(Vector.Abs(x.High), new Doubles(LargestExponent));
        if (beyond != Vector<long>.Zero)
        {
            x = LanePair.Select(beyond, new Doubles(LargestExponent) | (x.High & SignBit), x);
        }

        // x = (32 twos + j) ln 2 / 32 + r
        Doubles rounded = (x.High * (32 * 1.4426950408889634)) + new Doubles(Rounder);
        Doubles n = (rounded - new Doubles(Rounder)) * (1.0 / 32);
        Vector<long> bits = Vector.AsVectorInt64(rounded);
        twos = (bits >>> 5) - (Vector.AsVectorInt64(new Doubles(Rounder)) >>> 5);
        LanePair power = LanePair.Lookup(MathTables.PowersOfTwo, bits & new Vector<long>(31));
        Doubles high = x.High - (n * MathTables.Ln2.High), low = x.Low - (n * MathTables.Ln2.Low);

        // e^r = 1 + head + tail
        Doubles r = high + low, z = r * r, head = LanePair.Head(r);
        Doubles p = (Line(r, 1.0 / 720, 1.0 / 5040) * z) + Line(r, 1.0 / 24, 1.0 / 120);
        Doubles tail = high - head + low + (z * ((p * z) + Line(r, 1.0 / 2, 1.0 / 6)));
        LanePair sum = LanePair.QuickSum(power.High, power.High * head);
        return new(sum.High, sum.Low + power.Low + (power.Low * head) + (power.Round() * tail));
    }

    /// <summary>ln x, to about 68 bits, for a positive finite x.</summary>
    [MethodImpl(Inline)]
    private static LanePair LogPair(Doubles x)
    {
        // x = 2^n (128 / j) (1 + r). As j has eight bits and r is below 2^-7, r is exact.
        Doubles m = Mantissa(x, out Doubles n);
        Doubles rounded = (new Doubles(128) / m) + new Doubles(Rounder);
        Doubles inverse = (rounded - new Doubles(Rounder)) * (1.0 / 128), mHead = LanePair.Head(m);
        Doubles r = (mHead * inverse) - Doubles.One + ((m - mHead) * inverse);
        LanePair log = LanePair.Lookup(
            MathTables.Logarithms, Vector.AsVectorInt64(rounded) - Vector.AsVectorInt64(new Doubles(Rounder + 91)));

        Doubles z = r * r, head = LanePair.Head(r);
        Doubles p = ((z * (1.0 / 9)) + Line(r, 1.0 / 7, -1.0 / 8)) * (z * z);
        p += (Line(r, 1.0 / 5, -1.0 / 6) * z) + Line(r, 1.0 / 3, -1.0 / 4);
        LanePair linear = LanePair.QuickSum((n * MathTables.Ln2.High) + log.High, r);
        LanePair square = LanePair.QuickSum(linear.High, head * head * -0.5);
        Doubles rest = (n * MathTables.Ln2.Low) + log.Low + ((head - r) * (head + r) * 0.5) + (linear.Low + square.Low);
        return LanePair.QuickSum(square.High, rest + (r * z * p));
    }

    /// <summary>Two factors, each a normal number, so that overflow and underflow round as they should.</summary>
    [MethodImpl(Inline)]
    private static Doubles Scale(Doubles x, Vector<long> twos)
    {
        // The bits that the unsigned shift gets wrong do not reach the exponent.
        Vector<long> half = twos >>> 1;
        return x * PowerOfTwo(half) * PowerOfTwo(twos - half);
    }

    [MethodImpl(Inline)]
    private static Doubles PowerOfTwo(Vector<long> n) => Vector.AsVectorDouble((n + new Vector<long>(1023)) << 52);

    [MethodImpl(Optimize)]
    private static Doubles WithPowSpecials(Doubles x, Doubles y, Doubles ofSize)
    {
        Doubles size = Vector.Abs(x);
        Vector<long> grows = ~(Vector.GreaterThan(size, Doubles.One) ^ Vector.GreaterThan(y, Doubles.Zero));
        Vector<long> extreme = Vector.Equals(size, Doubles.Zero) | Vector.Equals(size, Infinity);
        Doubles power = Vector.ConditionalSelect(extreme, Infinity & Vector.AsVectorDouble(grows), ofSize);
        power = Vector.ConditionalSelect(Vector.Equals(size, Doubles.One), Doubles.One, power);

        Vector<long> whole = Vector.Equals(y, Vector.Floor(y));
        Vector<long> odd = whole & ~Vector.Equals(y, Vector.Floor(y * 0.5) * 2);
        power |= x & SignBit & Vector.AsVectorDouble(odd);

        Vector<long> undefined = (Vector.LessThan(x, Doubles.Zero) & ~whole & ~extreme)
            | ~(Vector.Equals(x, x) & Vector.Equals(y, y));
        power = Vector.ConditionalSelect(undefined, new Doubles(double.NaN), power);
        Vector<long> one = Vector.Equals(y, Doubles.Zero) | Vector.Equals(x, Doubles.One);
        return Vector.ConditionalSelect(one, Doubles.One, power);
    }
}
