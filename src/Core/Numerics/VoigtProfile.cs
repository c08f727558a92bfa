using System.Numerics;
using System.Runtime.CompilerServices;
using static ChaosOpt.Numerics.LaneMath;
using Doubles = System.Numerics.Vector<double>;

namespace ChaosOpt.Numerics;

/// <summary>
/// The convolution of a normal density of deviation σ with a Cauchy density of half width γ, in every lane. It is the
/// real part of w(z) / σ√(2π), where w is Faddeeva's function and z = (x + iγ) / σ√2.
/// </summary>
internal static class VoigtProfile
{
    private const double RootHalf = 0.7071067811865476, InverseRootTau = 0.3989422804014327;

    /// <summary>NaN where a width is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Doubles Of(Doubles x, Doubles sigma, Doubles gamma)
    {
        x = Vector.Abs(x);
        Doubles value = Faddeeva(x / sigma * RootHalf, gamma / sigma * RootHalf, out _) * InverseRootTau / sigma;
        Vector<long> isCauchy = Vector.GreaterThanOrEqual((x + gamma) * 1e-9, sigma);
        if (isCauchy != Vector<long>.Zero)
        {
            Doubles distance = Hypot(x, gamma), infinity = new(double.PositiveInfinity);
            Doubles cauchy = gamma / distance * (1 / Math.PI) / distance;
            cauchy = Vector.ConditionalSelect(Vector.Equals(distance, infinity), Doubles.Zero, cauchy);
            cauchy = Vector.ConditionalSelect(Vector.Equals(distance, Doubles.Zero), infinity, cauchy);
            value = Vector.ConditionalSelect(isCauchy, cauchy, value);
        }

        return Vector.ConditionalSelect(
            Vector.LessThan(Vector.Min(sigma, gamma), Doubles.Zero), new Doubles(double.NaN), value);
    }

    /// <summary>The derivatives by each argument.</summary>
    public static (Doubles X, Doubles Sigma, Doubles Gamma) Slopes(Doubles x, Doubles sigma, Doubles gamma)
    {
        (Doubles byX, Doubles bySigma, Doubles byGamma) = (default, default, default);
        for (int lane = 0; lane < Doubles.Count; lane++)
        {
            // In units of the largest argument, no power below leaves the range of doubles.
            double unit = Math.Max(Math.Abs(x[lane]), Math.Max(sigma[lane], gamma[lane])), width = sigma[lane] / unit;
            (Complex first, Complex second) = Derivatives(new Complex(x[lane] / unit, gamma[lane] / unit), width);
            byX = byX.WithElement(lane, first.Real / unit / unit);
            bySigma = bySigma.WithElement(lane, width * second.Real / unit / unit);
            byGamma = byGamma.WithElement(lane, -first.Imaginary / unit / unit);
        }

        return (byX, bySigma, byGamma);
    }

    /// <summary>
    /// Two derivatives of the complex profile by ζ = x + iγ. Near the centre they follow from w's differential
    /// equation. That cancels in the wings, where the tails of Laplace's continued fraction give them.
    /// </summary>
    private static (Complex First, Complex Second) Derivatives(Complex zeta, double sigma)
    {
        (Complex pole, double variance) = (new Complex(0, 1 / Math.PI), sigma * sigma);
        if (sigma > 0.1)
        {
            Complex z = zeta * (RootHalf / sigma);
            double real = Faddeeva(new Doubles(z.Real), new Doubles(z.Imaginary), out Doubles imaginary)[0];
            Complex profile = new Complex(real, imaginary[0]) * (InverseRootTau / sigma);
            Complex slope = (pole - (zeta * profile)) / variance;
            return (slope, -(profile + (zeta * slope)) / variance);
        }

        (Complex one, Complex two, Complex three) = (zeta, zeta, zeta);
        for (int k = 20; k > 0; k--)
        {
            (one, two, three) = (zeta - (k * variance / one), one, two);
        }

        Complex first = -pole / (one * two);
        return (first, -2 * first / three);
    }

    /// <summary>
    /// The real part of w(x + iy) for y ≥ 0: its integral by the trapezoidal rule with steps of ½, plus the residue of
    /// the pole. The nodes are shifted by half a step where x is near one. The terms of the real part are all positive,
    /// so it keeps its relative accuracy where it is far smaller than the imaginary part.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Doubles Faddeeva(Doubles x, Doubles y, out Doubles imaginary)
    {
        Doubles steps = x + x, yy = y * y, radius = (x * x) + yy, real = Doubles.Zero;
        Vector<long> isShifted = Vector.LessThan(Vector.Abs(steps - Vector.Round(steps)), new Doubles(0.25));
        Doubles shift = Vector.AsVectorDouble(isShifted) & new Doubles(0.25);
        ReadOnlySpan<double> weights = MathTables.FaddeevaWeights;
        imaginary = Doubles.Zero;
        for (int k = weights.Length - 2; k >= 0; k -= 2)
        {
            // The nodes t and −t together.
            Doubles t = new Doubles(k * 0.25) + shift, below = x - t, above = x + t;
            Doubles term = Vector.ConditionalSelect(isShifted, new Doubles(weights[k + 1]), new Doubles(weights[k]))
                / (((below * below) + yy) * ((above * above) + yy));
            real += term * (radius + (t * t));
            imaginary += term * ((below * above) + yy);
        }

        (real, imaginary) = (real * y, imaginary * x);

        // 2 exp(−z²) q / (q − 1), where q = ±exp(4πiz).
        Doubles exponent = yy - (x * x) - (y * (4 * Math.PI));
        Vector<long> hasResidue = Vector.LessThan(y, new Doubles(Math.Tau))
            & Vector.GreaterThan(exponent, new Doubles(-746));
        if (hasResidue == Vector<long>.Zero)
        {
            return real;
        }

        Doubles sign = Vector.AsVectorDouble(isShifted) & SignBit, angle = x * y * (2 / Math.PI);
        Doubles cos = CosTwoPi(steps) ^ sign, sin = SinPi(steps + steps) ^ sign;
        Doubles across = Exp(y * (-4 * Math.PI)) - cos;
        Doubles size = Exp(exponent) * 2 / ((across * across) + (sin * sin));
        (Doubles turnCos, Doubles turnSin) = (CosTwoPi(angle * 0.5), SinPi(angle));
        imaginary = Vector.ConditionalSelect(
            hasResidue, imaginary - (size * ((turnCos * sin) + (turnSin * across))), imaginary);
        return Vector.ConditionalSelect(hasResidue, real + (size * ((turnCos * across) - (turnSin * sin))), real);
    }
}
