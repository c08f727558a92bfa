using MathNet.Numerics;

namespace ChaosOpt.Comparisons.RankTests;

/// <summary>What the tests share: the level, the normal tail and the correction for testing many pairs.</summary>
internal static class Significance
{
    public const double Level = 0.05;

    /// <summary>The chance that a normal variable lies at least this far from its mean, on either side.</summary>
    public static double NormalTails(double distance, double variance) =>
        distance <= 0 ? 1 : SpecialFunctions.Erfc(distance / Math.Sqrt(2 * variance));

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
