using System.Runtime.CompilerServices;
using ChaosOpt.Fits;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Trials;

namespace ChaosOpt.Evaluation;

/// <summary>
/// What an island's evaluations have come to. Computed values and workers' answers alike pass through
/// <see cref="Enter"/>, which judges them, counts them and keeps the best. Searches read it through their
/// <see cref="Evaluator"/>.
/// </summary>
/// <param name="problem">What is evaluated.</param>
/// <param name="target">The value of a feasible fitness that ends the study.</param>
internal sealed class IslandRecord(Problem problem, double target)
{
    private readonly double[] bestPosition = new double[problem.Space.Dimension];
    private double[] bestConstraints = new double[problem.Constraints.Count];
    private double[] constraints = new double[problem.Constraints.Count];
    private LaneMatrix outputs = OutputRows.Create(problem.Constraints.Count, 1);
    private Candidate? best;
    private string? bestFinder;
    private IReadOnlyDictionary<string, double>? bestOutputs;

    public Problem Problem => problem;

    /// <summary>The member of a portfolio that is asking.</summary>
    public string? Asker { get; set; }

    /// <summary>The current round's limits and counts.</summary>
    public RoundCounters Counters { get; set; } = new(0, CancellationToken.None);

    /// <summary>How many evaluations this island has made in all.</summary>
    public long Used { get; set; }

    public Fitness BestFitness { get; private set; } = Fitness.Failed;

    /// <summary>The lowest value of a point that missed a constraint.</summary>
    public double LeastInfeasibleValue { get; set; } = double.PositiveInfinity;

    /// <summary>The best point that this island has evaluated or received, if any was valid.</summary>
    public Candidate? Best
    {
        get => BestFitness.IsFailed
            ? null
            : best ??= new([.. bestPosition], BestFitness, [.. bestConstraints])
            {
                Finder = bestFinder,
                Outputs = bestOutputs,
            };
        set => (best, BestFitness) = (value, value?.Fitness ?? Fitness.Failed);
    }

    /// <summary>The best minima of a fit that this island has reached, which tie; null before the first.</summary>
    public Minimum[]? Minima { get; set; }

    public bool HasMetTarget => BestFitness.IsFeasible && BestFitness.Value <= target;

    /// <summary>How many constraint rows there are: the formulas' and, once one is valid, the answers'.</summary>
    public int ConstraintRows => Counters.ConstraintRows ?? problem.Constraints.Count;

    /// <summary>The <see cref="OutputRows"/> of the batch that was evaluated last.</summary>
    public LaneMatrix Outputs => outputs;

    /// <summary>Gives <see cref="Outputs"/> room for that many members.</summary>
    public void MakeRoomForMembers(int count)
    {
        if (outputs.Stride < count)
        {
            outputs = new LaneMatrix(outputs.Rows, count);
        }
    }

    /// <summary>Gives <see cref="Outputs"/> its <see cref="ConstraintRows"/>, and keeps the rows that it has.</summary>
    public void MakeRoomForConstraints()
    {
        if (constraints.Length != ConstraintRows)
        {
            LaneMatrix resized = OutputRows.Create(ConstraintRows, outputs.Stride);
            outputs.Data.AsSpan(0, Math.Min(outputs.Data.Length, resized.Data.Length)).CopyTo(resized.Data);
            (outputs, constraints, bestConstraints) = (resized, new double[ConstraintRows], new double[ConstraintRows]);
        }
    }

    /// <summary>Whether patience lasts beyond a member whose <see cref="Outputs"/> have just been written.</summary>
    public bool HasPatienceAfter(int member)
    {
        if (Counters.Patience is not { } patience)
        {
            return true;
        }

        long evaluation = Counters.Evaluations + member + 1;
        outputs.ReadConstraints(member, constraints);
        patience.See(evaluation, problem.Judge(outputs[OutputRows.Value, member], constraints));
        return patience.Left(evaluation) > 0;
    }

    /// <summary>Enters the first members of a batch, whose <see cref="Outputs"/> have been written.</summary>
    /// <param name="batch">Receives their fitness.</param>
    /// <param name="points">Their decoded points.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="outcomes">Where workers evaluate, what became of each member; null for one with no answer.</param>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enter(Batch batch, LaneMatrix points, int count, Outcome?[]? outcomes = null)
    {
        ReadOnlySpan<double> values = outputs.Row(OutputRows.Value)[..count];
        RoundCounters counters = Counters;
        (long before, Fitness record, int winner, int missing) = (counters.Evaluations, BestFitness, -1, 0);
        for (int member = 0; member < values.Length; member++)
        {
            if (outcomes is null && counters.IsOutOfPatience)
            {
                count = member;
                break;
            }

            Outcome? outcome = outcomes?[member];
            if (outcomes is not null && outcome is null)
            {
                missing++;
                continue;
            }

            outputs.ReadConstraints(member, constraints);
            Fitness fitness = batch[member] = outcome?.Known ?? problem.Judge(values[member], constraints);
            if (fitness.Beats(record))
            {
                (winner, record) = (member, fitness);
            }

            if (!fitness.IsFeasible && fitness.Value < LeastInfeasibleValue)
            {
                LeastInfeasibleValue = fitness.Value;
            }

            if (outcome is { IsRepeat: true })
            {
                counters.Repeats++;
            }
            else if (outcome is not null)
            {
                counters.Count(new WorkerCall(outcome.Key, points.Column(member), fitness, outcome.Answer, Asker));
            }
            else
            {
                counters.Count(fitness);
            }
        }

        bool hasFailures = counters.Failures > 0 && outcomes is null;
        for (int member = 0; hasFailures && counters.FirstFailedPoint is null && member < count; member++)
        {
            counters.FirstFailedPoint = batch[member].IsFailed ? points.Column(member) : null;
        }

        if (winner >= 0)
        {
            KeepAsBest(batch, winner);
            bestOutputs = outcomes?[winner]!.Answer.Outputs;
        }

        for (int member = 0; counters.Log is not null && outcomes is null && member < count; member++)
        {
            for (int slot = 0; slot < points.Rows; slot++)
            {
                counters.Log.Add(points[slot, member]);
            }

            counters.Log.AddRange(batch.Values[member], batch.Violations[member]);
        }

        Used += counters.Evaluations - before;
        if (count - missing < batch.Count || HasMetTarget || counters.Cancellation.IsCancellationRequested)
        {
            throw new StepCutShortException();
        }
    }

    /// <summary>Makes a batch the one that was evaluated last, from results that were entered one by one.</summary>
    public void Show(Batch batch, Candidate[] results)
    {
        MakeRoomForMembers(results.Length);
        foreach ((int member, Candidate result) in results.Index())
        {
            batch[member] = result.Fitness;
            for (int row = 0; row < outputs.ConstraintCount(); row++)
            {
                outputs[OutputRows.Constraint(row), member] =
                    row < result.Constraints.Length ? result.Constraints[row] : double.NaN;
            }
        }
    }

    private void KeepAsBest(Batch batch, int member)
    {
        (best, BestFitness, bestFinder) = (null, batch[member], Asker);
        batch.Points.ReadColumn(member, bestPosition);
        outputs.ReadConstraints(member, bestConstraints);
        if (bestPosition is [var x, var y] && BestFitness.Beats(Counters.StudyBest))
        {
            Counters.Moves.Add(new Point2D(x, y, BestFitness));
        }
    }
}
