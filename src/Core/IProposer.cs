namespace ChaosOpt;

/// <summary>
/// An optimization algorithm in ask-and-tell form: it proposes one position at a time, and is told the results. It
/// always minimizes, and need not check the budget or the bounds. Its methods are never called at the same time.
/// </summary>
public interface IProposer
{
    /// <summary>
    /// The next position to evaluate: a finite number for each coordinate. It is copied, and the copy is moved into the
    /// bounds, and away from points that a worker must not be sent.
    /// </summary>
    /// <param name="number">The <see cref="PendingTrial.Number"/> that its trial gets.</param>
    /// <param name="pending">The trials that have no result yet, the oldest first. The list changes later.</param>
    double[] Propose(long number, IReadOnlyList<PendingTrial> pending);

    /// <summary>
    /// Takes a trial's result, which may be a failure. Nothing is told once the study has met its target or is
    /// cancelled. In the order of arrival, a proposal that repeats a pending point may be dropped untold.
    /// </summary>
    /// <param name="trial">The trial, which is no longer pending.</param>
    /// <param name="result">What was found at its position.</param>
    void Tell(PendingTrial trial, Observation result);
}
