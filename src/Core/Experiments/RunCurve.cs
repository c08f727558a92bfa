using ChaosOpt.Numerics;

namespace ChaosOpt.Experiments;

/// <summary>
/// A run's best feasible value at a few marks, which are evenly spread over its budget on a logarithmic axis. It is
/// kept as one number for each mark up to the last improvement, with NaN before the first.
/// </summary>
internal sealed class RunCurve(long budget)
{
    /// <summary>Stored curves are read by this number, so it can never change.</summary>
    private const int Length = 32;

    private readonly long[] marks = Marks(budget);
    private readonly List<double> values = [];

    /// <summary>The evaluations at each mark. The last is the budget, and small ones may repeat.</summary>
    public static long[] Marks(long budget) =>
    [
        .. Enumerable.Range(1, Length - 1)
            .Select(k => (long)Math.Round(PortableMath.Pow(budget, (double)k / Length))),
        budget,
    ];

    /// <summary>The value at a mark; null where the run had no feasible point yet.</summary>
    public static double? At(double[] curve, int mark) =>
        curve[Math.Min(mark, curve.Length - 1)] is var value && double.IsNaN(value) ? null : value;

    public void Improved(HistoryPoint point)
    {
        while (values.Count < Length && (values is [] || marks[values.Count - 1] < point.Evaluations))
        {
            values.Add(values is [] ? double.NaN : values[^1]);
        }

        values[^1] = point.Value;
    }

    /// <param name="known">The best of the known results, which stands until the first improvement.</param>
    public double[] Finish(double? known) =>
        [.. values.DefaultIfEmpty(double.NaN).Select(value => double.IsNaN(value) ? known ?? value : value)];
}
