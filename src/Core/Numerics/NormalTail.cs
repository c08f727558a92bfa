namespace ChaosOpt.Numerics;

/// <summary>
/// The standard normal distribution in logarithms, which neither underflow nor lose their slope far out in the tail.
/// The relative error is below 1e-9.
/// </summary>
internal static class NormalTail
{
    private const double LogRootTwoPi = 0.9189385332046728;

    /// <summary>The power series serves up to this distance from the mean, and the continued fraction beyond.</summary>
    private const double SeriesEnd = 3;

    /// <summary>ln Φ(z), and its derivative.</summary>
    public static (double Value, double Slope) LogProbability(double z)
    {
        if (z < -SeriesEnd)
        {
            double hazard = Fraction(-z) - z;
            return (LogDensity(z) - PortableMath.Log(hazard), hazard);
        }

        (double density, double probability) = Central(z);
        return (density == 0 ? 0 : PortableMath.Log(probability), density / probability);
    }

    /// <summary>ln E[max(0, z + N)] = ln(φ(z) + zΦ(z)) for a standard normal N, and its derivative.</summary>
    public static (double Value, double Slope) LogImprovement(double z)
    {
        if (z < -SeriesEnd)
        {
            double rest = Fraction(-z);
            return (LogDensity(z) + PortableMath.Log(rest / (rest - z)), 1 / rest);
        }

        (double density, double probability) = Central(z);
        double improvement = density + (z * probability);
        return (PortableMath.Log(improvement), probability / improvement);
    }

    private static double LogDensity(double z) => (-0.5 * z * z) - LogRootTwoPi;

    /// <summary>φ(z) and Φ(z), outside the lower tail.</summary>
    private static (double Density, double Probability) Central(double z)
    {
        if (z > 9)
        {
            return (0, 1);
        }

        double density = PortableMath.Exp(LogDensity(z));
        if (z > SeriesEnd)
        {
            return (density, 1 - (density / (z + Fraction(z))));
        }

        double sum = z, term = z;
        for (int k = 3; Math.Abs(term) > 1e-14; k += 2)
        {
            term *= z * z / k;
            sum += term;
        }

        return (density, 0.5 + (density * sum));
    }

    /// <summary>Laplace's 1/(x + 2/(x + 3/(x + …))). The upper tail's probability is φ(x)/(x + this).</summary>
    private static double Fraction(double x)
    {
        double rest = 0;
        for (int k = 6 + (int)(80 / x); k > 0; k--)
        {
            rest = k / (x + rest);
        }

        return rest;
    }
}
