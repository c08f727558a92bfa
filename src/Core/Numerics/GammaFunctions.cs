using System.Numerics;
using System.Runtime.CompilerServices;
using static ChaosOpt.Numerics.LaneMath;
using Doubles = System.Numerics.Vector<double>;

namespace ChaosOpt.Numerics;

/// <summary>Γ, its logarithm and that one's derivative, of every lane, by Stirling's series and reflection.</summary>
internal static class GammaFunctions
{
    private const MethodImplOptions Optimize = MethodImplOptions.AggressiveOptimization;

    /// <summary>The series serves from here on, and smaller arguments are raised by as much.</summary>
    private const int Shift = 10;

    private static Doubles Infinity => new(double.PositiveInfinity);

    /// <summary>It is exact where a factorial is a double, infinite at 0, and NaN at the other poles.</summary>
    [MethodImpl(Optimize)]
    public static Doubles Gamma(Doubles x)
    {
        Doubles size = Exponentials.RoundedExp(LogSize(x, out Doubles sinc));
        Vector<long> isInfinite = Vector.Equals(x, Doubles.Zero) | Vector.GreaterThan(x, new Doubles(200));
        size = Vector.ConditionalSelect(isInfinite, Infinity, size);
        size = Vector.ConditionalSelect(Vector.Equals(sinc, Doubles.Zero), new Doubles(double.NaN), size);
        return size ^ (x & ~sinc & SignBit);
    }

    /// <summary>ln |Γ(x)|.</summary>
    [MethodImpl(Optimize)]
    public static Doubles LogGamma(Doubles x)
    {
        Doubles log = LogSize(x, out _).Round();
        Vector<long> isPole = Vector.LessThanOrEqual(x, Doubles.Zero) & Vector.Equals(x, Vector.Floor(x));
        log = Vector.ConditionalSelect(isPole | (Vector.Equals(x, x) & ~Vector.Equals(log, log)), Infinity, log);

        // The zeros at 1 and 2 are factored out, which keeps the relative error small beside them.
        Doubles t = (x - new Doubles(1.5)) * 1.6;
        Vector<long> isNearZeros = Vector.LessThan(Vector.Abs(t), Doubles.One);
        return isNearZeros == Vector<long>.Zero ? log : Vector.ConditionalSelect(
            isNearZeros,
            ((x - Doubles.One) * (x - new Doubles(2)) * Polynomial(MathTables.LogGamma, t)) + Doubles.Zero,
            log);
    }

    /// <summary>Γ′/Γ.</summary>
    public static Doubles Digamma(Doubles x)
    {
        Vector<long> isNegative = Vector.LessThan(x, Doubles.Zero);
        Doubles z = Vector.ConditionalSelect(isNegative, Doubles.One - x, x), steps = Doubles.Zero;
        for (int k = 0; k < Shift; k++, z += Doubles.One)
        {
            steps += Doubles.One / z;
        }

        Doubles r = Doubles.One / z;
        Doubles value = Log(z) - (r * 0.5) - (r * r * Polynomial(MathTables.Digamma, r * r)) - steps;
        return Vector.ConditionalSelect(isNegative, value - (SinPi(new Doubles(0.5) - x) / SinPi(x) * Math.PI), value);
    }

    /// <summary>ln |Γ(x)| away from the poles, by Γ(x) Γ(−x) = −1 / (x² sinc x) where x is negative.</summary>
    /// <param name="x">The argument.</param>
    /// <param name="sinc">Receives sinc x where x is negative, and 1 elsewhere.</param>
    [MethodImpl(Optimize)]
    private static LanePair LogSize(Doubles x, out Doubles sinc)
    {
        (LanePair log, sinc) = (LogOfPositive(Vector.Abs(x)), Doubles.One);
        Vector<long> isNegative = Vector.LessThan(x, Doubles.Zero);
        if (isNegative == Vector<long>.Zero)
        {
            return log;
        }

        sinc = Vector.ConditionalSelect(isNegative, Oscillations.Sinc(x), Doubles.One);
        LanePair logX = Exponentials.Log((LanePair)Vector.Abs(x));
        return LanePair.Select(isNegative, -(log + logX + logX + Exponentials.Log((LanePair)Vector.Abs(sinc))), log);
    }

    [MethodImpl(Optimize)]
    private static LanePair LogOfPositive(Doubles x)
    {
        Vector<long> isSmall = Vector.LessThan(x, new Doubles(Shift));
        LanePair z = LanePair.Sum(x, Vector.AsVectorDouble(isSmall) & new Doubles(Shift));
        Doubles r = Doubles.One / z.High;
        LanePair log = ((z - new Doubles(0.5)) * (Exponentials.Log(z) - Doubles.One))
            + (MathTables.StirlingConstant + (r * Polynomial(MathTables.Stirling, r * r)));
        if (isSmall == Vector<long>.Zero)
        {
            return log;
        }

        // x (x + 1) … (x + 9), with the factors taken in pairs from both ends.
        LanePair ends = LanePair.Sum(x, new Doubles(Shift - 1)) * x, product = ends;
        for (int k = 1; k < Shift / 2; k++)
        {
            product *= ends + new Doubles(k * (Shift - 1 - k));
        }

        return LanePair.Select(isSmall, log - Exponentials.Log(product), log);
    }
}
