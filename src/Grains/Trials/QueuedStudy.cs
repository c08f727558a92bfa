using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;

namespace ChaosOpt.Grains.Trials;

/// <summary>What a queue knows of its study.</summary>
/// <param name="Key">The submission.</param>
/// <param name="Budget">The most evaluations in all; null where only time limits it.</param>
/// <param name="Inherited">How many rows of its table it has taken over.</param>
/// <param name="Best">The best point that its record held when the queue opened.</param>
/// <param name="Plan">Gives its plan.</param>
/// <param name="Pool">Where a replay runs.</param>
internal sealed record QueuedStudy(
    StudyKey Key, long? Budget, long Inherited, Point? Best, Func<Task<StudyPlan>> Plan, ComputePool Pool)
{
    /// <summary>Where its calls are traced; null where the study is not.</summary>
    public TrialSpans? Spans { get; init; }
}
