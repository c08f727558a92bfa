using ChaosOpt.Problems;

namespace ChaosOpt.Evaluation;

/// <summary>What an evaluator may do in one round, and what it has done so far.</summary>
/// <param name="limit">The most evaluations that it may make.</param>
/// <param name="cancellation">Cuts the round short.</param>
internal sealed class Tally(long limit, CancellationToken cancellation)
{
    public long Round { get; init; }

    public long Room => limit - Evaluations;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The study's best when the round began. Only what beats it is an improvement.</summary>
    public Fitness StudyBest { get; init; } = Fitness.Failed;

    /// <summary>Receives each evaluation's slots, value and violation, where a log is wanted.</summary>
    public List<double>? Log { get; init; }

    public long Evaluations { get; set; }

    public long Failures { get; set; }

    public string? FirstFailure { get; set; }

    /// <summary>The feasible improvements, by their count in this round and their fitness's value.</summary>
    public List<HistoryPoint> Improvements { get; } = [];
}
