namespace ChaosOpt.Evaluation;

/// <summary>
/// Unwinds an algorithm's step when the budget is spent, the target is met or the run is interrupted, so that no
/// algorithm has to check for these. The island catches it.
/// </summary>
internal sealed class StepCutShortException : Exception;
