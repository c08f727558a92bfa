using ChaosOpt.Experiments;
using ChaosOpt.Numerics;

namespace ChaosOpt.Comparisons;

/// <summary>The share of the targets that were reached within a budget.</summary>
internal readonly record struct TargetPoint(double EvaluationsPerDimension, double Share);

/// <summary>The share of the targets against the budget, where every problem weighs the same.</summary>
internal static class TargetCurve
{
    private const double PointsPerDecade = 10;

    /// <summary>The evaluations for each dimension at which tables give the share.</summary>
    public static IReadOnlyList<int> Milestones { get; } = [100, 1_000, 10_000];

    /// <summary>Budgets from 1 up to the least that any run had: of a larger one, the runs say nothing.</summary>
    public static double[] Budgets(IEnumerable<RunRecord> runs)
    {
        double least = double.PositiveInfinity, longest = 0;
        foreach (RunRecord run in runs)
        {
            // More time would change nothing for a run that has reached its end, or that an error ended.
            bool isOver = run.EvaluationsToSuccess is not null || run.Message is not null;
            long? budget = run.Budget ?? (isOver ? null : run.Evaluations);
            least = budget is null ? least : Math.Min(least, PerDimension(budget.Value, run));
            longest = Math.Max(longest, PerDimension(run.Evaluations, run));
        }

        double end = double.IsFinite(least) ? least : longest;
        IEnumerable<double> steps =
            Enumerable.Range(0, int.MaxValue).Select(i => PortableMath.Pow(10, i / PointsPerDecade));
        return end == 0 ? [] : [.. steps.TakeWhile(budget => budget < end), end];
    }

    /// <param name="samples">One algorithm's runs on each problem.</param>
    /// <param name="budgets">In rising order.</param>
    public static TargetPoint[] Of(IReadOnlyList<RunRecord[]> samples, double[] budgets)
    {
        double[] shares = new double[budgets.Length];
        long[] reached = new long[budgets.Length + 1];
        foreach (RunRecord[] runs in samples)
        {
            Array.Clear(reached);
            Array.ForEach(runs, run => Count(run, budgets, reached));
            double soFar = 0;
            for (int i = 0; i < budgets.Length; i++)
            {
                soFar += reached[i];
                shares[i] += soFar / runs.Length / ErrorTargets.Count;
            }
        }

        return [.. budgets.Zip(shares, (budget, share) => new TargetPoint(budget, share / samples.Count))];
    }

    /// <summary>Counts each target that the run reached under the first budget that was enough for it.</summary>
    private static void Count(RunRecord run, double[] budgets, long[] reached)
    {
        int i = 0;
        foreach (long evaluations in run.EvaluationsToTargets)
        {
            double needed = PerDimension(evaluations, run);
            while (i < budgets.Length && budgets[i] < needed)
            {
                i++;
            }

            reached[i]++;
        }
    }

    private static double PerDimension(long evaluations, RunRecord run) =>
        (double)evaluations / Math.Max(1, run.Dimension);
}
