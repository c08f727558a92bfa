using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;

namespace ChaosOpt.Evaluation;

/// <summary>
/// What an island's evaluations have come to: the one place for their count, maximization, failures, constraint
/// violation and the best point so far. Searches read it only through their <see cref="Evaluator"/>.
/// </summary>
/// <param name="problem">What is evaluated.</param>
/// <param name="target">The value of a feasible fitness that ends the study.</param>
internal sealed class Ledger(Problem problem, double target)
{
    private readonly double[] bestPosition = new double[problem.Space.Dimension];
    private double[] bestConstraints = new double[problem.Constraints.Count];
    private LaneMatrix outputs = new(1 + problem.Constraints.Count, 1);
    private Candidate? best;
    private string? bestFinder;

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

    public bool HasMetTarget => BestFitness.IsFeasible && BestFitness.Value <= target;

    /// <summary>How many constraint rows there are: the formulas' and, once one is valid, the answers'.</summary>
    public int ConstraintRows => Tally.ConstraintRows ?? problem.Constraints.Count;

    /// <summary>The values, and below them the constraint rows, of the batch that was evaluated last.</summary>
    public LaneMatrix Outputs => outputs;

    /// <summary>The value of a constraint row at a member of the batch that was evaluated last.</summary>
    public double Constraint(int row, int member) => outputs[1 + row, member];

    /// <summary>Gives <see cref="Outputs"/> room for that many members.</summary>
    public void MakeRoomForMembers(int count)
    {
        if (outputs.Stride < count)
        {
            outputs = new LaneMatrix(outputs.Rows, count);
        }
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

    /// <summary>Enters the first members of a batch, whose <see cref="Outputs"/> have been computed.</summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Account(Batch batch, LaneMatrix points, int count)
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
