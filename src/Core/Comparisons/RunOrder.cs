namespace ChaosOpt.Comparisons;

/// <summary>
/// Which of a problem's runs did better. Successes come first, by their evaluations; then feasible runs, by their
/// error or value; then infeasible ones, by their violation; and last, all equal, those with no valid point.
/// </summary>
internal static class RunOrder
{
    /// <summary>Two runs that end in one local optimum differ by rounding, which no test should find.</summary>
    private const double RelativeTie = 1e-12;

    /// <summary>A number for each run: lower for a better one, and equal for a tie.</summary>
    public static double[] Levels(RunRecord[] runs, Measure measure)
    {
        (int Kind, double Amount)[] keys = Array.ConvertAll(runs, run => Key(run, measure));
        int[] places = [.. Enumerable.Range(0, runs.Length)];
        Array.Sort(keys, places);
        double[] levels = new double[runs.Length];
        for (int i = 0, leader = 0; i < keys.Length; i++)
        {
            (int kind, double amount) = keys[leader];
            bool tied = keys[i].Kind == kind && keys[i].Amount - amount <= RelativeTie * Math.Abs(amount);
            leader = tied ? leader : i;
            levels[places[i]] = leader;
        }

        return levels;
    }

    private static (int Kind, double Amount) Key(RunRecord run, Measure measure) => run switch
    {
        { EvaluationsToSuccess: { } evaluations } => (0, evaluations),
        { Value: null } => (3, 0),
        { Feasible: false } => (2, run.Violation),
        _ => (1, run.Shortfall(run.Value.Value, measure == Measure.Error ? run.Optimum : 0)!.Value),
    };
}
