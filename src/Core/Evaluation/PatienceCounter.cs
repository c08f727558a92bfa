using ChaosOpt.Space;

namespace ChaosOpt.Evaluation;

/// <summary>
/// Follows <see cref="StopRules.Patience"/> through a lone island's round. It may see a batch's results before they
/// are counted, and again then, so that a better point lets the rest of its batch be evaluated.
/// </summary>
/// <param name="patience">How many evaluations may follow the best point.</param>
/// <param name="best">How good the study's best point is when the round begins.</param>
/// <param name="since">How many evaluations have followed it by then.</param>
internal sealed class PatienceCounter(long patience, Fitness best, long since)
{
    private long lastImprovement = -since;

    /// <summary>How many evaluations may follow so many of this round's.</summary>
    public long Left(long evaluations) => Math.Min(patience, long.MaxValue / 2) + lastImprovement - evaluations;

    /// <summary>Takes in the round's evaluation of that number. Patience starts with the first valid one.</summary>
    public void See(long evaluation, Fitness fitness)
    {
        if (fitness.Beats(best) || best.IsFailed)
        {
            (best, lastImprovement) = (fitness, evaluation);
        }
    }
}
