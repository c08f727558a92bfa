using ChaosOpt.Numerics;

namespace ChaosOpt.Comparisons.RankTests;

/// <summary>What the tests share: the level, the χ² and normal tails and the correction for many pairs.</summary>
internal static class Significance
{
    public const double Level = 0.05;

    /// <summary>The chance that a normal variable lies at least this far from its mean, on either side.</summary>
    public static double NormalTails(double distance, double variance) =>
        distance <= 0 ? 1 : ChiSquareTail(distance * distance / variance, 1);

    /// <summary>The distance, in standard deviations, beyond which both tails hold this chance.</summary>
    public static double NormalScore(double tails)
    {
        double score = 0;
        for (double step = 8; step > 1e-6; step /= 2)
        {
            score += NormalTails(score + step, 1) >= tails ? step : 0;
        }

        return score;
    }

    /// <summary>The chance that a χ² variable is at least this large: the incomplete gamma function Q(a, x).</summary>
    public static double ChiSquareTail(double statistic, int degrees)
    {
        const int Terms = 200;
        (double a, double x) = (degrees / 2.0, statistic / 2);
        double logGamma = (degrees % 2 * PortableMath.Log(Math.PI) / 2)
            + Enumerable.Range(0, (degrees + 1) / 2).Sum(i => PortableMath.Log(a - i));
        double front = PortableMath.Exp((a * PortableMath.Log(x)) - x - logGamma);

        // The series of 1 − Q converges quickly below the mean, and Legendre's continued fraction of Q above it.
        bool below = x < a + 1;
        double rest = 1;
        for (int n = Terms + degrees; n > 0; n--)
        {
            rest = below ? 1 + (rest * x / (a + n)) : x + (2 * n) - 1 - a - (n * (n - a) / rest);
        }

        return below ? 1 - (front * rest) : front * a / rest;
    }

    /// <summary>Holm's step-down adjustment of a family of p-values, in their order.</summary>
    public static double[] Holm(IReadOnlyList<double> p)
    {
        double[] adjusted = new double[p.Count];
        double highest = 0;
        int left = p.Count;
        foreach (int i in Enumerable.Range(0, p.Count).OrderBy(i => p[i]))
        {
            highest = Math.Max(highest, Math.Min(1, p[i] * left--));
            adjusted[i] = highest;
        }

        return adjusted;
    }
}
