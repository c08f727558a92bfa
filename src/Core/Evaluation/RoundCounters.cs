using System.Runtime.CompilerServices;
using ChaosOpt.Space;
using ChaosOpt.Trials;

namespace ChaosOpt.Evaluation;

/// <summary>What an island may do in one round, and what it has done so far.</summary>
/// <param name="limit">The most evaluations that it may make.</param>
/// <param name="cancellation">Cuts the round short.</param>
internal sealed class RoundCounters(long limit, CancellationToken cancellation)
{
    /// <summary>What an evaluation must beat to be an improvement.</summary>
    private Fitness record = Fitness.Failed;

    public long Round { get; init; }

    public long Room => limit - Evaluations;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The study's best when the round began.</summary>
    public Fitness StudyBest { get; init => field = record = value; } = Fitness.Failed;

    /// <summary>Receives each computed evaluation's slots and fitness, where a log is wanted.</summary>
    public List<double>? Log { get; init; }

    public long Evaluations { get; private set; }

    public long Failures { get; private set; }

    public string? FirstFailure { get; set; }

    /// <summary>The slots of the first computed evaluation that failed.</summary>
    public double[]? FirstFailedPoint { get; set; }

    /// <summary>The feasible improvements, by their count in this round and their fitness's value.</summary>
    public List<HistoryPoint> Improvements { get; } = [];

    /// <summary>Where there are two coordinates, each batch's best point that improved on the study's.</summary>
    public List<Point2D> Moves { get; } = [];

    /// <summary>How many points had been answered before, and so cost nothing.</summary>
    public long Repeats { get; set; }

    /// <summary>How many of workers' calls may fail before one is valid; null once the study has had one.</summary>
    public long? FailureAllowance { get; set; }

    /// <summary>Ends the round with the study's patience; null where the coordinator alone sees to that.</summary>
    public PatienceCounter? Patience { get; init; }

    public bool IsOutOfPatience => Patience?.Left(Evaluations) <= 0;

    /// <summary>The count in this round of its last improvement, feasible or not; 0 where it has had none.</summary>
    public long LastImprovement { get; private set; }

    /// <summary>How many calls of the <see cref="Room"/> may still fail, or bring no better point.</summary>
    public long Allowance =>
        Math.Min(Room, Math.Min(FailureAllowance - Evaluations ?? Room, Patience?.Left(Evaluations) ?? Room));

    /// <summary>Whether the study has had all the answers that its budget allows, whoever asked for them.</summary>
    public bool IsSpent { get; set; }

    /// <summary>How many constraint rows a valid point has; null until there has been one.</summary>
    public int? ConstraintRows { get; set; }

    /// <summary>The evaluations that were workers' calls.</summary>
    public List<WorkerCall> Calls { get; } = [];

    /// <summary>The round with the answers to the batch under way. Any thread may read it.</summary>
    public RoundProgress? Progress { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(Fitness fitness)
    {
        Evaluations++;
        Patience?.See(Evaluations, fitness);
        if (fitness.IsFailed)
        {
            Failures++;
        }
        else if (fitness.Beats(record))
        {
            (record, LastImprovement) = (fitness, Evaluations);
            if (fitness.IsFeasible)
            {
                Improvements.Add(new HistoryPoint(Evaluations, fitness.Value));
            }
        }
    }

    public void Count(WorkerCall call)
    {
        Count(call.Fitness);
        FirstFailure ??= call.Answer.Failure;
        Calls.Add(call);
    }
}

/// <summary>One evaluation by a worker.</summary>
/// <param name="Key">Its trial's key.</param>
/// <param name="Slots">Its decoded point.</param>
/// <param name="Fitness">How good it is.</param>
/// <param name="Answer">Its answer, as the study takes it.</param>
/// <param name="Proposer">The member of a portfolio that asked for it.</param>
internal sealed record WorkerCall(Guid Key, double[] Slots, Fitness Fitness, Answer Answer, string? Proposer)
{
    /// <summary>The island for which the study has counted it, from 0.</summary>
    public int Island { get; init; }

    /// <summary>Its row in the trial table, given what is kept of its answer.</summary>
    public TableRow ToRow(JournalEntry entry, PointLayout layout) => TableRow.Of(
        entry with { Origin = new TrialOrigin(new Point(layout, Slots), Island, Proposer, entry.Origin?.Number) },
        Answer,
        Fitness);
}
