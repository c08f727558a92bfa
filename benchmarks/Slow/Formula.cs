namespace ChaosOpt.Measurements.Slow;

/// <summary>Shorthand for the problems' formulas.</summary>
internal static class Formula
{
    public static double Sq(double x) => x * x;

    public static double Sum(int count, Func<int, double> term) => Enumerable.Range(0, count).Sum(term);

    /// <summary>A fixed rotation, the orthonormal cosine transform, so that no variable acts alone.</summary>
    public static double[] Mix(double[] x) =>
    [
        .. x.Select((_, k) => Math.Sqrt((k == 0 ? 1.0 : 2) / x.Length)
            * Sum(x.Length, i => x[i] * Math.Cos(Math.PI * (i + 0.5) * k / x.Length))),
    ];
}
