using ChaosOpt.Space;

namespace ChaosOpt.Evaluation;

/// <summary>
/// Proposes one point at a time, while others are still being evaluated. <see cref="Evaluator.AdvanceAsync"/> makes a
/// search's step of it.
/// </summary>
internal interface IProposer
{
    /// <summary>The next position to evaluate. It will be moved into the box and the allowed region.</summary>
    /// <param name="pending">The points that have been proposed and not yet told, the oldest first.</param>
    double[] Propose(IReadOnlyList<PendingTrial> pending);

    /// <summary>Takes a result, which may be a failure. Its finder is the proposer of its pending trial.</summary>
    void Tell(Candidate result);
}
