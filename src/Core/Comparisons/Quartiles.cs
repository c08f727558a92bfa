namespace ChaosOpt.Comparisons;

/// <summary>
/// The five numbers of a box plot, from the best run to the worst. Runs with no feasible point count as the worst, and
/// a number that would rest on one is null.
/// </summary>
internal sealed record Quartiles(
    double? Best, double? BetterQuartile, double? Median, double? WorseQuartile, double? Worst)
{
    /// <param name="outcomes">A number for each run, or null where it has none.</param>
    /// <param name="goal">Which end is the best.</param>
    public static Quartiles Of(IReadOnlyList<double?> outcomes, Goal goal)
    {
        double[] sorted = [.. outcomes.OfType<double>().Order()];
        if (goal == Goal.Maximize)
        {
            Array.Reverse(sorted);
        }

        return new Quartiles(At(0), At(0.25), At(0.5), At(0.75), At(1));

        double? At(double share)
        {
            double place = share * (outcomes.Count - 1), part = place % 1;
            if (Math.Ceiling(place) >= sorted.Length)
            {
                return null;
            }

            // Weights rather than a difference, which could overflow.
            double from = sorted[(int)place], to = sorted[(int)Math.Ceiling(place)];
            return Math.Clamp(((1 - part) * from) + (part * to), Math.Min(from, to), Math.Max(from, to));
        }
    }
}
