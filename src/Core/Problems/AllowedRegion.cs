using ChaosOpt.Numerics;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Problems;

/// <summary>
/// The points that workers may be sent: those that meet every inequality on the variables alone. Such constraints cost
/// next to nothing, so a point outside is moved inside, as one outside the box is. As a function, it gives by how much
/// a point misses them. Threads share it.
/// </summary>
internal sealed class AllowedRegion : IBatchFunction
{
    /// <summary>Past this size a projection costs too much, and a point is only drawn towards an allowed one.</summary>
    private const int LargestProjection = 300;

    private const int Projections = 24, Bisections = 40;

    /// <summary>The step of a slope, and how far inside a projection first aims, as shares of the box.</summary>
    private const double Step = 1e-7, FirstMargin = 1e-10;

    private readonly Problem problem;
    private readonly int[] rows;

    private AllowedRegion(Problem problem, int[] rows) => (this.problem, this.rows) = (problem, rows);

    public int OutputCount => OutputRows.CountWith(0);

    public double Cost => problem.Cost;

    private SearchSpace Space => problem.Space;

    /// <summary>Null where every point of the box is allowed.</summary>
    public static AllowedRegion? Of(Problem problem)
    {
        int[] rows =
        [
            .. Enumerable.Range(0, problem.Constraints.Count)
                .Where(row => problem.Constraints[row] is { IsEquality: false, UsesOutputs: false }),
        ];
        return problem.Answers is null || rows is [] ? null : new AllowedRegion(problem, rows);
    }

    public void Evaluate(LaneMatrix points, int count, LaneMatrix outputs)
    {
        LaneMatrix all = OutputRows.Create(problem.Constraints.Count, count);
        problem.Compute(points, count, all);
        for (int member = 0; member < count; member++)
        {
            outputs[OutputRows.Value, member] = rows.Sum(row => Math.Max(0, all[OutputRows.Constraint(row), member]));
        }
    }

    /// <summary>Whether a position inside the box is allowed. A constraint that is not a number is not met.</summary>
    public bool Allows(ReadOnlySpan<double> position) => AreMet(ValuesAt(position));

    /// <summary>Why a study cannot begin, given the point that came nearest to being allowed, if any.</summary>
    public string Explain(double[]? nearest)
    {
        double[]? values = nearest is null ? null : ValuesAt(nearest);
        string[] missed = [.. rows.Where((_, i) => !(values?[i] <= 0)).Select(row => problem.Constraints[row].Text)];
        return $"No point within the bounds was found that meets {Wording.List(missed, "and")}"
            + (missed.Length < rows.Length ? " together with the other constraints" : "")
            + ", so nothing was evaluated.";
    }

    /// <summary>Moves a position to an allowed one nearby, unless it is allowed.</summary>
    /// <param name="position">A position inside the box.</param>
    /// <param name="inside">An allowed position, which is the last resort.</param>
    public void Repair(double[] position, double[] inside)
    {
        if (TryProject(position))
        {
            return;
        }

        double[] outside = [.. position];
        inside.CopyTo(position, 0);
        for (int i = 0; i < Bisections; i++)
        {
            double[] middle = [.. position.Zip(outside, (a, b) => a + ((b - a) / 2))];
            middle.CopyTo(Allows(middle) ? position : outside, 0);
        }
    }

    /// <summary>
    /// Takes the shortest steps that meet the linearized constraints. Each aims deeper than the last, which gets past
    /// curvature and the rounding of discrete variables. False leaves the position as it was.
    /// </summary>
    public bool TryProject(double[] position)
    {
        double[] moved = [.. position], values = ValuesAt(position);
        double margin = FirstMargin;
        for (int i = 0; !AreMet(values); i++, margin = Math.Min(4 * margin, 0.05))
        {
            if (i == Projections || moved.Length is 0 or > LargestProjection || !TryStep(moved, values, margin))
            {
                return false;
            }

            values = ValuesAt(moved);
        }

        moved.CopyTo(position, 0);
        return true;
    }

    private static bool AreMet(double[] values) => Array.TrueForAll(values, value => value <= 0);

    private bool TryStep(double[] position, double[] values, double margin)
    {
        var program = new QuadraticProgram(position.Length);
        double[][] slopes = [.. rows.Select(_ => new double[position.Length])];
        foreach ((int j, Axis axis) in Space.Axes.Index())
        {
            double x = position[j], direction = x - axis.Lower < axis.Upper - x ? 1 : -1;
            position[j] = axis.IsDiscrete ? axis.Step(x, direction) : x + (direction * Step * Space.Width[j]);
            (double[] beside, double step) = (ValuesAt(position), (position[j] - axis.Snap(x)) / Space.Width[j]);
            position[j] = x;
            (program.Lower[j], program.Upper[j]) =
                ((axis.Lower - x) / Space.Width[j], (axis.Upper - x) / Space.Width[j]);
            for (int i = 0; i < rows.Length; i++)
            {
                slopes[i][j] = (beside[i] - values[i]) / step is var slope && double.IsFinite(slope) ? slope : 0;
            }
        }

        foreach ((double[] slope, double value) in slopes.Zip(values))
        {
            if (Dense.Norm(slope) is > 0 and < double.PositiveInfinity and var length && double.IsFinite(value))
            {
                program.Rows.Add(([.. slope.Select(part => part / length)], (-value / length) - margin));
            }
        }

        double[] move = new double[position.Length];
        if (!program.TrySolve(Dense.Identity(move.Length), new double[move.Length], move) || Dense.MaxAbs(move) == 0)
        {
            return false;
        }

        for (int j = 0; j < move.Length; j++)
        {
            position[j] = Math.Clamp(position[j] + (move[j] * Space.Width[j]), Space.Lower[j], Space.Upper[j]);
        }

        return true;
    }

    private double[] ValuesAt(ReadOnlySpan<double> position)
    {
        var point = new LaneMatrix(Space.Layout.SlotCount, 1);
        LaneMatrix outputs = OutputRows.Create(problem.Constraints.Count, 1);
        point.WriteColumn(0, Space.Decode(position).Slots);
        problem.Compute(point, 1, outputs);
        return Array.ConvertAll(rows, row => outputs[OutputRows.Constraint(row), 0]);
    }
}
