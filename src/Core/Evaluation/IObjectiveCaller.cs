using ChaosOpt.Numerics;

namespace ChaosOpt.Evaluation;

/// <summary>Gets values from users' code, which may be slow and may fail.</summary>
internal interface IObjectiveCaller
{
    /// <summary>Writes the values of the first points into row 0 of the outputs, NaN for a call that failed.</summary>
    ValueTask<Calls> CallAsync(LaneMatrix points, int count, LaneMatrix outputs, CancellationToken cancellation);
}

/// <summary>What came of calling users' code on a batch.</summary>
/// <param name="Count">How many points have their answer: fewer than were asked for only after a cancellation.</param>
/// <param name="FirstFailure">Why the first call that failed did so.</param>
internal readonly record struct Calls(int Count, string? FirstFailure);
