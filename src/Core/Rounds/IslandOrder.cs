using ChaosOpt.Beliefs;
using ChaosOpt.Evaluation;
using ChaosOpt.Fits;
using ChaosOpt.Space;

namespace ChaosOpt.Rounds;

/// <summary>What the coordinator asks of one island in one round.</summary>
internal sealed record IslandOrder
{
    /// <summary>The round's number, from 1.</summary>
    public required long Round { get; init; }

    /// <summary>The island starts no further step once it has made this many evaluations.</summary>
    public required long Quota { get; init; }

    /// <summary>The island's share of what is left of the budget. A step that would pass it is cut short.</summary>
    public required long Limit { get; init; }

    /// <summary>How good the study's best point is.</summary>
    public required Fitness StudyBest { get; init; }

    /// <summary>A neighbour's point that beats the island's own best.</summary>
    public Candidate? Migrant { get; init; }

    /// <summary>What a cultural study's belief space has learned from the rounds before.</summary>
    public Knowledge? Knowledge { get; init; }

    /// <inheritdoc cref="RoundCounters.FailureAllowance"/>
    public long? FailureAllowance { get; init; }

    /// <summary>How many evaluations have followed the best point, where the island is to stop for patience.</summary>
    public long? SinceImprovement { get; init; }

    /// <inheritdoc cref="RoundCounters.ConstraintRows"/>
    public int? ConstraintRows { get; init; }

    /// <summary>Whether a stop rule is met, so that the island only collects the trials that it has out.</summary>
    public bool Drains { get; init; }

    /// <summary>Whether the report is to hold every evaluation.</summary>
    public bool Log { get; init; }
}

/// <summary>What one island did in one round.</summary>
internal sealed record IslandReport
{
    public long Evaluations { get; init; }

    public long Failures { get; init; }

    /// <summary>Why users' code first failed in this round.</summary>
    public string? FirstFailure { get; init; }

    /// <inheritdoc cref="RoundCounters.FirstFailedPoint"/>
    public double[]? FirstFailedPoint { get; init; }

    /// <summary>The best point that the island has evaluated or received, in any round.</summary>
    public Candidate? Best { get; init; }

    /// <inheritdoc cref="IslandRecord.Minima"/>
    public Minimum[]? Minima { get; init; }

    /// <summary>
    /// The feasible improvements on the study's best, by their count in this round and their fitness.
    /// </summary>
    public IReadOnlyList<HistoryPoint> Improvements { get; init; } = [];

    /// <inheritdoc cref="RoundCounters.LastImprovement"/>
    public long LastImprovement { get; init; }

    /// <inheritdoc cref="RoundCounters.Moves"/>
    public IReadOnlyList<Point2D> Moves { get; init; } = [];

    /// <inheritdoc cref="IslandOrder.ConstraintRows"/>
    public int? ConstraintRows { get; init; }

    /// <summary>Each evaluation in turn, where workers made them.</summary>
    public IReadOnlyList<WorkerCall> Calls { get; init; } = [];

    /// <summary>What it tells a cultural study's belief space.</summary>
    public Contribution? Contribution { get; init; }

    /// <summary>The keys of the trials that it still has out.</summary>
    public IReadOnlyList<Guid> Pending { get; init; } = [];

    /// <inheritdoc cref="RoundCounters.IsSpent"/>
    public bool IsSpent { get; init; }

    /// <inheritdoc cref="CoordinatorState.Obstacle"/>
    public string? Obstacle { get; init; }

    /// <inheritdoc cref="CoordinatorState.Fault"/>
    public string? Fault { get; init; }

    /// <summary>Whether the island has ended for good.</summary>
    public bool Finished { get; init; }

    /// <summary>
    /// The slots and the fitness of each computed evaluation in turn, where the order asked for them.
    /// </summary>
    public double[]? Log { get; init; }

    /// <summary>This report with those counts.</summary>
    public IslandReport With(RoundCounters counters) => this with
    {
        Evaluations = counters.Evaluations,
        Failures = counters.Failures,
        FirstFailure = counters.FirstFailure,
        FirstFailedPoint = counters.FirstFailedPoint,
        Improvements = counters.Improvements,
        LastImprovement = counters.LastImprovement,
        Calls = counters.Calls,
        Log = counters.Log?.ToArray(),
    };
}
