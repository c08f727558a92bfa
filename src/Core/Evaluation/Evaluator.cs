using System.Diagnostics;
using ChaosOpt.Fits;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Trials;

namespace ChaosOpt.Evaluation;

/// <summary>
/// A search's one way to the objective. It keeps to the budget and the bounds, decodes, and enters every evaluation in
/// the island's <see cref="IslandRecord"/>. It suspends only for workers, and for formulas and benchmarks it allocates
/// nothing once it is warm.
/// </summary>
/// <param name="record">The problem, and what has been found.</param>
/// <param name="workers">Supplies the answers, where workers give them.</param>
/// <param name="window">The trials that are out, as the island saves them.</param>
internal sealed class Evaluator(IslandRecord record, WorkerOutputs? workers = null, WindowState? window = null)
{
    private readonly Problem problem = record.Problem;
    private readonly Batch single = new(record.Problem.Space.Dimension, 1);

    private readonly FunctionCaller? caller = record.Problem.Objective is FunctionObjective objective
        ? new FunctionCaller(record.Problem.Layout, objective.Function)
        : null;

    private LaneMatrix? decoded;

    /// <summary>What searches may know of the problem's shape, such as which constraints are equalities.</summary>
    public Problem Problem => problem;

    /// <inheritdoc cref="Problem.HasResiduals"/>
    public bool HasResiduals => problem.HasResiduals;

    /// <inheritdoc cref="IslandRecord.Asker"/>
    public string? Asker
    {
        get => record.Asker;
        set => record.Asker = value;
    }

    /// <inheritdoc cref="IslandRecord.Used"/>
    public long Used => record.Used;

    /// <inheritdoc cref="IslandRecord.Best"/>
    public Candidate? Best => record.Best;

    public Fitness BestFitness => record.BestFitness;

    /// <inheritdoc cref="IslandRecord.ConstraintRows"/>
    public int ConstraintRows => record.ConstraintRows;

    /// <summary>Whether the best point is infeasible, or a constraint has kept out one with a lower value.</summary>
    public bool ConstraintsBind =>
        record.LeastInfeasibleValue < BestFitness.Value || BestFitness is { IsFeasible: false, IsFailed: false };

    /// <summary>The value of a constraint row at a member of the batch that was evaluated last.</summary>
    public double Constraint(int row, int member) => Constraint(row)[member];

    public ReadOnlySpan<double> Constraint(int row) => record.Outputs.Row(OutputRows.Constraint(row));

    /// <summary>The points that workers may be sent, and one of them; null where all are allowed.</summary>
    public (AllowedRegion Region, double[] Inside)? Allowed { get; set; }

    /// <summary>The threads that share costly evaluations; null for the caller's alone.</summary>
    public ThreadTeam? Team { get; init; }

    /// <summary>The trials that a proposer has out.</summary>
    public TrialWindow Window => field ??= new(this, record, workers?.Caller, window ?? new());

    /// <summary>How many trials a proposer may have out at once.</summary>
    public int Concurrency { get; init; } = 1;

    /// <summary>An evaluator of another problem over the same space, whose evaluations are not the study's.</summary>
    public Evaluator For(Problem other, Candidate? best)
    {
        var counters = new RoundCounters(long.MaxValue, record.Counters.Cancellation);
        return new(new(other, double.NegativeInfinity) { Best = best, Counters = counters }) { Team = Team };
    }

    /// <summary>Takes note of where a fit's descent has ended, in case it ties with the best point.</summary>
    public void Note(Minimum minimum) => record.Minima = problem.Ties!.Add(record.Minima ?? [], minimum);

    /// <summary>Whether a position inside the box would be evaluated as it is. Asking costs no budget.</summary>
    public bool Allows(ReadOnlySpan<double> position) => Allowed?.Region.Allows(position) ?? true;

    /// <summary>Moves a position to where it would be evaluated: into the box, and into the allowed region.</summary>
    public void Confine(double[] position)
    {
        for (int j = 0; j < position.Length; j++)
        {
            double x = position[j], low = problem.Space.Lower[j];
            position[j] = double.IsNaN(x) ? low : Math.Clamp(x, low, problem.Space.Upper[j]);
        }

        Allowed?.Region.Repair(position, Allowed.Value.Inside);
    }

    /// <summary>Confines the batch's members, in place, and sets their fitness.</summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public ValueTask EvaluateAsync(Batch batch) =>
        Window is { Count: 0, Filler: null } ? SendAsync(batch) : Window.StreamAsync(batch);

    /// <summary>Enters a trial that has left the <see cref="Window"/>, with its answer if a worker gave one.</summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public async ValueTask<Candidate> EnterAsync(PendingTrial trial, Outcome? outcome)
    {
        string? asker = Asker;
        single.Points.WriteColumn(0, trial.Coordinates);
        Asker = trial.Proposer;
        try
        {
            await SendAsync(single, outcome);
        }
        finally
        {
            Asker = asker;
        }

        return Describe(single, 0) with { Finder = trial.Proposer, IsKnown = outcome?.Known is not null };
    }

    /// <summary>
    /// Evaluates a batch p₀, p₁ … pₖ as <see cref="EvaluateAsync(Batch)"/> does, and also gives the upper-triangular
    /// factor R of the weighted residuals [r(p₁) − r(p₀), …, r(pₖ) − r(p₀), r(p₀)] = QR. Its diagonal is not negative.
    /// A column that is not finite becomes zeros, and so does its row of R.
    /// </summary>
    /// <param name="batch">The points, usually p₀ and then p₀ with one coordinate stepped.</param>
    /// <param name="r">Receives R as <c>r[row, column]</c>. It has at least k + 1 of each.</param>
    /// <param name="caution">With a robust loss, how <see cref="RobustLoss.Reweigh"/> scales the rows.</param>
    /// <exception cref="InvalidOperationException">There are no <see cref="HasResiduals">residuals</see>.</exception>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public ValueTask LinearizeAsync(Batch batch, LaneMatrix r, double caution = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(r.Rows, r.Stride), batch.Count);
        if (!HasResiduals)
        {
            throw new InvalidOperationException("Only a fit has residuals.");
        }

        Debug.Assert(Window.Count == 0, "A proposer's trials must be collected first.");
        if (batch.Count == 0 || record.Counters.Room < batch.Count)
        {
            return EvaluateAsync(batch);
        }

        (LaneMatrix points, int count) = Prepare(batch);
        problem.Constrain(points, count, record.Outputs);
        var sweep = new RowSweep(problem.Fit!, points, Team, record.Counters.Cancellation);
        record.Enter(batch, points, sweep.TryLinearize(count, record.Outputs, r, caution) ? count : 0);
        return default;
    }

    /// <summary>Clips one position to the box, in place, and gives its fitness.</summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public async ValueTask<Fitness> EvaluateAsync(double[] position)
    {
        single.Points.WriteColumn(0, position);
        await EvaluateAsync(single);
        single.Points.ReadColumn(0, position);
        return single[0];
    }

    /// <summary>Evaluates one position, with the values of its constraints.</summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public async ValueTask<Candidate> MeasureAsync(double[] position)
    {
        await EvaluateAsync(position);
        return Describe(single, 0);
    }

    /// <summary>A member of the batch that was evaluated last, with the values of its constraints.</summary>
    public Candidate Describe(Batch batch, int member)
    {
        double[] constraints = batch[member].IsFailed
            ? new double[record.Outputs.ConstraintCount()]
            : record.Outputs.ConstraintsOf(member);
        return new Candidate(batch.Points.Column(member), batch[member], constraints);
    }

    /// <param name="batch">The points.</param>
    /// <param name="outcome">The answer of its one member, where that has come already.</param>
    private ValueTask SendAsync(Batch batch, Outcome? outcome = null)
    {
        (LaneMatrix points, int count) = Prepare(batch);
        count = problem.Compute(points, count, record.Outputs, Team, record.Counters.Cancellation);
        if (workers is null)
        {
            record.Enter(batch, points, caller?.Call(points, count, record) ?? count);
        }
        else if (outcome is not null)
        {
            workers.Enter(batch, points, [outcome]);
        }
        else
        {
            return workers.AskAsync(batch, points);
        }

        return default;
    }

    /// <summary>Confines and decodes as many members as the budget allows.</summary>
    private (LaneMatrix Points, int Count) Prepare(Batch batch)
    {
        // Workers' repeats are free, so how far the budget reaches is not known yet.
        int count = workers is null ? (int)Math.Min(batch.Count, record.Counters.Room) : batch.Count;
        record.MakeRoomForMembers(count);
        problem.Space.Clip(batch.Points, count);
        for (int member = 0; Allowed is not null && member < count; member++)
        {
            double[] position = batch.Points.Column(member);
            Confine(position);
            batch.Points.WriteColumn(member, position);
        }

        return (problem.Space.Decode(batch.Points, count, ref decoded), count);
    }
}
