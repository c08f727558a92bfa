using ChaosOpt.Problems;
using ChaosOpt.Trials;

namespace ChaosOpt.Evaluation;

/// <summary>What an island may do in one round, and what it has done so far.</summary>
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

    /// <summary>Where there are two coordinates, each batch's best point that improved on the study's.</summary>
    public List<Spot> Moves { get; } = [];

    /// <summary>How many points had been answered before, and so cost nothing.</summary>
    public long Repeats { get; set; }

    /// <inheritdoc cref="Rounds.IslandOrder.Patience"/>
    public long? Patience { get; set; }

    /// <inheritdoc cref="Rounds.IslandOrder.ConstraintRows"/>
    public int? ConstraintRows { get; set; }

    /// <summary>The evaluations that were workers' calls.</summary>
    public List<WorkerCall> Calls { get; } = [];

    /// <summary>The round with the answers to the batch under way. Any thread may read it.</summary>
    public Glimpse? Glimpse { get; set; }
}

/// <summary>One evaluation by a worker.</summary>
internal readonly record struct WorkerCall(Guid Key, bool HasFailed);
