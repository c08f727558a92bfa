using ChaosOpt.Algorithms.Fitting;
using ChaosOpt.Algorithms.Local;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>
/// Decides when a study whose budget is only a cap has converged. A fit's residuals say how good it is. Any other
/// objective says nothing, so both descents and a population must have come to its best point independently.
/// </summary>
internal sealed class Agreement
{
    private const int LeastRuns = 5;

    /// <summary>The best point, as it was when it last changed by more than the precision of a run.</summary>
    public Candidate? Best { get; set; }

    /// <summary>The island's evaluations then.</summary>
    public long FoundAt { get; set; }

    /// <summary>The independent runs that have ended there, and whether a population is among them.</summary>
    public int Runs { get; set; }

    public bool HasPopulation { get; set; }

    /// <summary>Takes note of a run that has ended, and says whether the study may end.</summary>
    public bool IsReachedBy(SearchContext context, Member member, Solver? run)
    {
        if (run is FitSolver { HasConverged: true })
        {
            return true;
        }

        if (run is null || context.Evaluator.Best is not { Fitness.IsFeasible: true } best)
        {
            return false;
        }

        if (Best is null || !IsAt(context.Space, best.Position, best.Fitness, Best))
        {
            (Best, FoundAt, Runs, HasPopulation) = (best, context.Evaluator.Used, 0, false);
        }

        if (member is Member.Descent or Member.LargeCma or Member.Shade
            && IsAt(context.Space, run.Best, run.BestFitness, best))
        {
            (Runs, HasPopulation) = (Runs + 1, HasPopulation || run is not GradientSolver);
        }

        return Runs >= LeastRuns && HasPopulation && context.Evaluator.Used >= 2 * FoundAt;
    }

    /// <summary>Values near 0 cannot be compared by their ratio, so the same place will do too.</summary>
    private static bool IsAt(SearchSpace space, double[] position, Fitness fitness, Candidate best)
    {
        bool hasSameValue = Math.Abs(fitness.Value - best.Fitness.Value) <= 1e-9 * Math.Abs(best.Fitness.Value);
        return fitness.IsFeasible && (hasSameValue || Enumerable.Range(0, position.Length).All(IsNear));

        bool IsNear(int j) => Math.Abs(space.Axes[j].Snap(position[j]) - space.Axes[j].Snap(best.Position[j]))
            <= 1e-5 * Math.Min(space.Width[j], Math.Max(1, Math.Abs(position[j])));
    }
}
