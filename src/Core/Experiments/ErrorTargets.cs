using ChaosOpt.Numerics;

namespace ChaosOpt.Experiments;

/// <summary>BBOB's 51 targets for the error: five to a decade, from 1e2 down to 1e-8.</summary>
internal static class ErrorTargets
{
    public const int Count = 51;

    /// <summary>The last target. An error that is no larger counts as none.</summary>
    public const double Precision = 1e-8;

    public static IReadOnlyList<double> All { get; } =
        [.. Enumerable.Range(0, Count - 1).Select(k => PortableMath.Pow(10, (10 - k) / 5.0)), Precision];

    /// <summary>The stop rule's target for a run that is to end once it has reached the last target.</summary>
    public static double StopValue(double optimum, Goal goal)
    {
        // Rounding may put the sum just outside the precision, and a run would then stop short of it.
        double sign = goal == Goal.Maximize ? -1 : 1, least = sign * optimum, sum = least + Precision;
        return sign * (sum - least > Precision ? Math.BitDecrement(sum) : sum);
    }
}
