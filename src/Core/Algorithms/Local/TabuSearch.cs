using ChaosOpt.Evaluation;
using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// Tabu search over the discrete coordinates (Glover, 1989). Each step evaluates the moves of one coordinate, adds up
/// their effects to foresee the moves of two, such as swaps, and evaluates the most promising of those. It then takes
/// the best move, uphill too, that undoes no recent one. A constraint's penalty grows while it is violated and shrinks
/// while it is met, so the walk keeps crossing the border on which the good points lie.
/// </summary>
internal sealed class TabuSearch : Solver
{
    /// <summary>With more single moves than this, a step tries a random selection.</summary>
    private const int MostMoves = 128;

    /// <summary>A categorical variable offers so many of its other choices in a step.</summary>
    private const int MostChoices = 4;

    private const double PenaltyGrowth = 1.15, PenaltyRange = 1e4;

    private Batch? batch;

    public required Candidate Current { get; set; }

    /// <summary>So many steps with no new best point end the run.</summary>
    public required int Patience { get; init; }

    /// <summary>For each coordinate, the step at which it may move again.</summary>
    public required int[] FreeAt { get; init; }

    /// <summary>
    /// For each constraint, its weight as a multiple of the one that makes it count like the objective.
    /// </summary>
    public required double[] Penalties { get; init; }

    public int Steps { get; set; }

    public int LastGain { get; set; }

    public static TabuSearch Start(Candidate from, int patience) => new()
    {
        Best = [.. from.Position],
        BestFitness = from.Fitness,
        Current = from,
        Patience = patience,
        FreeAt = new int[from.Position.Length],
        Penalties = [.. from.Constraints.Select(_ => 1.0)],
    };

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        Fitness before = BestFitness;
        List<Move> singles = await TryAsync(context, Singles(context));
        if (singles is [])
        {
            return StepOutcome.Converged;
        }

        var merit = new Merit(context.Evaluator.Problem, Weights(singles));
        List<Move> pairs = await TryAsync(context, Pairs(singles, merit));

        Steps++;
        LastGain = BestFitness.Beats(before) ? Steps : LastGain;
        List<Move> moves = [.. singles, .. pairs];
        int discrete = context.Dimension - context.Space.Continuous.Length;
        if (Steps > LastGain && (Steps - LastGain) % Math.Max(4, discrete / 4) == 0)
        {
            // A move with a large effect is never the best one, so the coordinate that has rested longest is forced.
            Move oldest = singles.MinBy(move => FreeAt[move.First.Coordinate] + context.Random.NextDouble())!;
            Take(context, oldest, tenure: Math.Max(4, discrete / 4));
        }
        else
        {
            Move chosen = (LastGain == Steps ? moves.Find(move => move.Fitness == BestFitness) : null)
                ?? moves.Where(IsFree).MinBy(move => merit.Of(move.Rows))
                ?? moves[context.Random.NextIndex(moves.Count)];
            Take(context, chosen, tenure: 1 + context.Random.NextIndex(2 + (int)(Math.Sqrt(discrete) / 3)));
        }

        return Steps - LastGain >= Patience ? StepOutcome.Converged : StepOutcome.Searching;
    }

    private bool IsFree(Move move) => FreeAt[move.First.Coordinate] <= Steps && FreeAt[move.Second.Coordinate] <= Steps;

    private double Row(int row) => row == 0 ? Current.Fitness.Value : Current.Constraints[row - 1];

    private List<Move> Singles(SearchContext context)
    {
        List<Move> moves = [];
        foreach ((int j, Axis axis) in context.Space.Axes.Index().Where(each => each.Item.IsDiscrete))
        {
            double x = axis.Snap(Current.Position[j]);
            int others = (int)Math.Min(axis.Levels - 1, int.MaxValue);
            int first = axis.IsUnordered ? context.Random.NextIndex(others) : 0;
            for (int k = 0; k < (axis.IsUnordered ? Math.Min(others, MostChoices) : 2); k++)
            {
                double to =
                    axis.IsUnordered ? (x + 1 + ((first + k) % others)) % axis.Levels : axis.Step(x, (2 * k) - 1);
                if (to != x)
                {
                    moves.Add(new Move((j, to), (j, to)));
                }
            }
        }

        return moves.Count <= MostMoves ? moves : [.. moves.OrderBy(_ => context.Random.NextBits()).Take(MostMoves)];
    }

    /// <summary>
    /// The pairs that would do best if effects added up, and the one that would be the best feasible point.
    /// </summary>
    private List<Move> Pairs(List<Move> singles, Merit merit)
    {
        int wanted = Math.Max(6, singles.Count / 4);
        var worstFirst = new PriorityQueue<(int, int), double>();
        ((int, int) Pair, double Value) record = ((0, 0), BestFitness.IsFeasible ? BestFitness.Value : double.MaxValue);
        double[] effect = new double[1 + Penalties.Length];
        double[] alone = [.. singles.Select(move => merit.Penalty(move.Rows))];
        List<int> changed = [];
        double admitted = double.PositiveInfinity;
        for (int a = 0; a < singles.Count; a++)
        {
            changed.Clear();
            for (int row = 0; row < effect.Length; row++)
            {
                effect[row] = singles[a].Rows[row] - Row(row);
                if (row > 0 && effect[row] != 0)
                {
                    changed.Add(row);
                }
            }

            bool isFree = IsFree(singles[a]);
            for (int b = 0; b < a; b++)
            {
                double value = singles[b].Rows[0] + effect[0];
                bool mayBeTaken = value < admitted && isFree && IsFree(singles[b]);
                if ((!mayBeTaken && value >= record.Value)
                    || singles[a].First.Coordinate == singles[b].First.Coordinate)
                {
                    continue;
                }

                double penalty = merit.Penalty(singles[b].Rows, alone[b], effect, changed);
                record = penalty == 0 && value < record.Value ? ((a, b), value) : record;
                if (mayBeTaken && value + penalty < admitted)
                {
                    worstFirst.Enqueue((a, b), -(value + penalty));
                    admitted =
                        worstFirst.Count > wanted && worstFirst.TryDequeue(out _, out double key) ? -key : admitted;
                }
            }
        }

        return
        [
            .. from pair in worstFirst.UnorderedItems.Select(
                each => each.Element).Append(record.Pair).Distinct().Order()
               where pair != (0, 0)
               select new Move(singles[pair.Item1].First, singles[pair.Item2].First),
        ];
    }

    /// <summary>Evaluates the moves, and gives those that did not fail.</summary>
    private async ValueTask<List<Move>> TryAsync(SearchContext context, List<Move> moves)
    {
        if (moves is [])
        {
            return moves;
        }

        batch ??= new Batch(context.Dimension, Math.Clamp(MostChoices * context.Dimension, 8, MostMoves));
        batch.Count = moves.Count;
        batch.Points.FillColumns(Current.Position);
        foreach ((int i, Move move) in moves.Index())
        {
            batch.Points[move.First.Coordinate, i] = move.First.To;
            batch.Points[move.Second.Coordinate, i] = move.Second.To;
        }

        await context.Evaluator.EvaluateAsync(batch);
        Consider(batch, batch.Best());
        foreach ((int i, Move move) in moves.Index())
        {
            (move.Fitness, move.Rows) = (batch[i], new double[1 + Penalties.Length]);
            move.Rows[0] = batch.Values[i];
            for (int row = 0; row < Penalties.Length; row++)
            {
                move.Rows[1 + row] = context.Evaluator.Constraint(row, i);
            }
        }

        return moves.FindAll(move => !move.Fitness.IsFailed);
    }

    /// <summary>
    /// At a penalty of 1, a usual move changes a constraint's term as much as it changes the objective.
    /// </summary>
    private double[] Weights(List<Move> singles)
    {
        double UsualChange(int row)
        {
            (double sum, int count) = (0, 0);
            foreach (Move move in singles)
            {
                double change = Math.Abs(move.Rows[row] - Row(row));
                (sum, count) = change is > 0 and < double.MaxValue ? (sum + change, count + 1) : (sum, count);
            }

            return count > 0 ? sum / count : 1;
        }

        double objective = UsualChange(0);
        return [.. Penalties.Select((penalty, row) => penalty * objective / UsualChange(1 + row))];
    }

    private void Take(SearchContext context, Move move, int tenure)
    {
        double[] position = [.. Current.Position];
        foreach ((int j, double to) in new[] { move.First, move.Second })
        {
            (position[j], FreeAt[j]) = (to, Steps + tenure);
        }

        Current = new Candidate(position, move.Fitness, move.Rows[1..]);
        for (int row = 0; row < Penalties.Length; row++)
        {
            bool isViolated = context.Evaluator.Problem.Excess(row, Current.Constraints[row]) > 0;
            double factor = isViolated ? PenaltyGrowth : Current.Fitness.IsFeasible ? 1 / PenaltyGrowth : 1;
            Penalties[row] = Math.Clamp(Penalties[row] * factor, 1 / PenaltyRange, PenaltyRange);
        }
    }

    /// <summary>New values for two coordinates, which are the same in a single move, and what they led to.</summary>
    private sealed record Move((int Coordinate, double To) First, (int Coordinate, double To) Second)
    {
        public Fitness Fitness { get; set; }

        /// <summary>The objective's value, and then each constraint's.</summary>
        public double[] Rows { get; set; } = [];
    }

    private readonly record struct Merit(Problem Problem, double[] Weights)
    {
        public double Of(double[] rows) => rows[0] + Penalty(rows);

        public double Penalty(double[] rows)
        {
            double sum = 0;
            for (int row = 1; row < rows.Length; row++)
            {
                sum += Term(row, rows[row]);
            }

            return sum;
        }

        /// <summary>The penalty once an effect is added. Of many constraints, a move changes only a few.</summary>
        public double Penalty(double[] rows, double penalty, double[] effect, List<int> changed)
        {
            (double before, double after) = (0, 0);
            foreach (int row in changed)
            {
                (before, after) = (before + Term(row, rows[row]), after + Term(row, rows[row] + effect[row]));
            }

            return after + (penalty - before);
        }

        private double Term(int row, double value) =>
            Problem.Excess(row - 1, value) is > 0 and var excess ? Weights[row - 1] * excess : 0;
    }
}
