using ChaosOpt.Rounds;
using ChaosOpt.Space;

namespace ChaosOpt.Measurements.Speed;

/// <summary>Finds out whether a fast run still searches, or only evaluates one point again and again.</summary>
internal static class Collapse
{
    private const double Nearness = 1e-10;

    /// <summary>
    /// The share of a lone island's points that lie within 1e-10 of each range of the point before them.
    /// </summary>
    public static async Task<double> ShareAsync(Study study)
    {
        var plan = StudyPlan.Create(study with { Seed = 1 });
        var coordinator = new Coordinator(plan);
        var island = new Island(plan, 0);
        var beliefs = plan.CreateBeliefSpace();
        long repeats = 0;
        while (coordinator.State.Evaluations < plan.Budget)
        {
            IslandReport report = await island.RunAsync(coordinator.PlanRound(log: true)[0]!, CancellationToken.None);
            repeats += CountRepeats(report.Log, plan.Problem.Space);
            coordinator.Merge([report]);
            if (coordinator.Gather([report]) is { } update)
            {
                coordinator.Learn(update, beliefs!.Update(update));
            }
        }

        return (double)repeats / coordinator.State.Evaluations;
    }

    private static int CountRepeats(ReadOnlySpan<double> log, SearchSpace space)
    {
        int repeats = 0, row = space.Dimension + 2;
        for (int at = row; at < log.Length; at += row)
        {
            int j = 0;
            while (j < space.Dimension && Math.Abs(log[at + j] - log[at - row + j]) <= Nearness * space.Width[j])
            {
                j++;
            }

            repeats += j == space.Dimension ? 1 : 0;
        }

        return repeats;
    }
}
