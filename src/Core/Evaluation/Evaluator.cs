using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Trials;

namespace ChaosOpt.Evaluation;

/// <summary>
/// An island's one way to the objective, and the one place for the budget, bounds, decoding, maximization, failed
/// evaluations, constraint violation and the best point so far. Without a caller it completes synchronously and
/// allocates nothing once it is warm.
/// </summary>
/// <param name="problem">What to evaluate.</param>
/// <param name="target">The value of a feasible fitness that ends the study.</param>
/// <param name="caller">Supplies the values, where users' code computes them.</param>
/// <param name="workers">Supplies the answers, where workers give them.</param>
internal sealed class Evaluator(Problem problem, double target, IObjectiveCaller? caller, TrialCaller? workers = null)
{
    private readonly double[] bestPosition = new double[problem.Space.Dimension];
    private readonly Batch single = new(problem.Space.Dimension, 1);
    private double[] bestConstraints = new double[problem.Constraints.Count];
    private LaneMatrix outputs = new(1 + problem.Constraints.Count, 1);
    private LaneMatrix? decoded;
    private WorkerAccounts? accounts;
    private Candidate? best;
    private string? bestFinder;

    /// <summary>What searches may know of the problem's shape, such as which constraints are equalities.</summary>
    public Problem Problem => problem;

    /// <summary>The member of a portfolio that is asking.</summary>
    public string? Asker { get; set; }

    /// <summary>The current round's limits and counts.</summary>
    public Tally Tally { get; set; } = new(0, CancellationToken.None);

    /// <summary>How many evaluations this island has made in all.</summary>
    public long Used { get; set; }

    public Fitness BestFitness { get; private set; } = Fitness.Failed;

    /// <summary>The best point that this island has evaluated or received, if any was valid.</summary>
    public Candidate? Best
    {
        get => BestFitness.IsFailed
            ? null
            : best ??= new([.. bestPosition], BestFitness, [.. bestConstraints]) { Finder = bestFinder };
        set => (best, BestFitness) = (value, value?.Fitness ?? Fitness.Failed);
    }

    /// <inheritdoc cref="Problem.HasResiduals"/>
    public bool HasResiduals => problem.HasResiduals;

    public bool HasMetTarget => BestFitness.IsFeasible && BestFitness.Value <= target;

    /// <summary>How many constraint rows there are: the formulas' and, once one is valid, the answers'.</summary>
    public int ConstraintRows => Tally.ConstraintRows ?? problem.Constraints.Count;

    /// <summary>The values, and below them the constraint rows, of the batch that was evaluated last.</summary>
    public LaneMatrix Outputs => outputs;

    /// <summary>The value of a constraint row at a member of the batch that was evaluated last.</summary>
    public double Constraint(int row, int member) => outputs[1 + row, member];

    /// <summary>Clips the batch's members to the box, in place, and sets their fitness.</summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public ValueTask EvaluateAsync(Batch batch)
    {
        (LaneMatrix points, int count) = Prepare(batch);
        count = problem.Compute(points, count, outputs, Tally.Cancellation);
        if (caller is not null)
        {
            return CallAsync(batch, points, count);
        }

        if (workers is not null)
        {
            return (accounts ??= new WorkerAccounts(this, workers)).AskAsync(batch, points);
        }

        Account(batch, points, count);
        return default;
    }

    /// <summary>
    /// Evaluates a batch p₀, p₁ … pₖ as <see cref="EvaluateAsync(Batch)"/> does, and also gives the upper-triangular
    /// factor R of the weighted residuals [r(p₁) − r(p₀), …, r(pₖ) − r(p₀), r(p₀)] = QR. Its diagonal is not negative.
    /// A column that is not finite becomes zeros, and so does its row of R.
    /// </summary>
    /// <param name="batch">The points, usually p₀ and then p₀ with one coordinate stepped.</param>
    /// <param name="r">Receives R as <c>r[row, column]</c>. It has at least k + 1 of each.</param>
    /// <exception cref="InvalidOperationException">There are no <see cref="HasResiduals">residuals</see>.</exception>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public ValueTask LinearizeAsync(Batch batch, LaneMatrix r)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(r.Rows, r.Stride), batch.Count);
        if (!HasResiduals)
        {
            throw new InvalidOperationException("Only a fit has residuals.");
        }

        if (batch.Count == 0 || Tally.Room < batch.Count)
        {
            return EvaluateAsync(batch);
        }

        (LaneMatrix points, int count) = Prepare(batch);
        Account(batch, points, problem.Linearize(points, count, outputs, r, Tally.Cancellation));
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
        double[] position = new double[batch.Points.Rows];
        batch.Points.ReadColumn(member, position);
        double[] constraints = outputs.Rows == 1 ? [] : new double[outputs.Rows - 1];
        for (int row = 0; row < constraints.Length && !batch[member].IsFailed; row++)
        {
            constraints[row] = Constraint(row, member);
        }

        return new Candidate(position, batch[member], constraints);
    }

    /// <summary>Gives <see cref="Outputs"/> its <see cref="ConstraintRows"/>, and keeps the formulas' values.</summary>
    public void MakeRoomForConstraints()
    {
        if (bestConstraints.Length != ConstraintRows)
        {
            var resized = new LaneMatrix(1 + ConstraintRows, outputs.Stride);
            outputs.Data.AsSpan(0, (1 + problem.Constraints.Count) * outputs.Stride).CopyTo(resized.Data);
            (outputs, bestConstraints) = (resized, new double[ConstraintRows]);
        }
    }

    /// <summary>Makes a member of the batch that was evaluated last the best.</summary>
    public void KeepAsBest(Batch batch, int member)
    {
        (best, BestFitness, bestFinder) = (null, batch[member], Asker);
        batch.Points.ReadColumn(member, bestPosition);
        for (int row = 0; row < bestConstraints.Length; row++)
        {
            bestConstraints[row] = Constraint(row, member);
        }

        if (bestPosition is [var x, var y] && BestFitness.Beats(Tally.StudyBest))
        {
            Tally.Moves.Add(new Spot(x, y, BestFitness));
        }
    }

    /// <summary>Appends the slots, value and violation of each of those members.</summary>
    public void Log(List<double> log, Batch batch, LaneMatrix points, int end, int first = 0)
    {
        for (int i = first; i < end; i++)
        {
            for (int slot = 0; slot < points.Rows; slot++)
            {
                log.Add(points[slot, i]);
            }

            log.Add(problem.Sign * batch.Values[i]);
            log.Add(batch.Violations[i]);
        }
    }

    /// <summary>Clips and decodes as many members as the budget allows.</summary>
    private (LaneMatrix Points, int Count) Prepare(Batch batch)
    {
        // Workers' repeats are free, so how far the budget reaches is not known yet.
        int count = workers is null ? (int)Math.Min(batch.Count, Tally.Room) : batch.Count;
        if (outputs.Stride < count)
        {
            outputs = new LaneMatrix(outputs.Rows, count);
        }

        problem.Space.Clip(batch.Points, count);
        return (problem.Space.Decode(batch.Points, count, ref decoded), count);
    }

    private async ValueTask CallAsync(Batch batch, LaneMatrix points, int count)
    {
        Calls calls = await caller!.CallAsync(points, count, outputs, Tally.Cancellation);
        Tally.FirstFailure ??= calls.FirstFailure;
        Account(batch, points, calls.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Account(Batch batch, LaneMatrix points, int count)
    {
        ReadOnlySpan<double> values = outputs.Row(0)[..count];
        double sign = problem.Sign;
        Fitness record = BestFitness;
        int winner = -1;
        for (int i = 0; i < values.Length; i++)
        {
            var fitness = new Fitness(sign * values[i], outputs.Rows == 1 ? 0 : Violation(i));
            if (!double.IsFinite(fitness.Value) || double.IsNaN(fitness.Violation))
            {
                fitness = Fitness.Failed;
                Tally.Failures++;
            }
            else if (fitness.Beats(record))
            {
                (winner, record) = (i, fitness);
                if (fitness.IsFeasible && fitness.Beats(Tally.StudyBest))
                {
                    Tally.Improvements.Add(new HistoryPoint(Tally.Evaluations + i + 1, fitness.Value));
                }
            }

            batch[i] = fitness;
        }

        if (winner >= 0)
        {
            KeepAsBest(batch, winner);
        }

        if (Tally.Log is not null)
        {
            Log(Tally.Log, batch, points, count);
        }

        Used += count;
        Tally.Evaluations += count;
        if (count < batch.Count || HasMetTarget || Tally.Cancellation.IsCancellationRequested)
        {
            throw new StepCutShortException();
        }
    }

    /// <summary>The sum of the constraints' excesses; NaN where one is NaN. Infinity is kept for failures.</summary>
    private double Violation(int member)
    {
        double sum = 0;
        for (int row = 0; row < bestConstraints.Length; row++)
        {
            sum += Math.Max(0, problem.Excess(row, Constraint(row, member)));
        }

        return Math.Min(sum, double.MaxValue);
    }
}
