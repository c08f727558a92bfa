using ChaosOpt.Numerics;
using ChaosOpt.Problems;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// The quadratic program of one iteration: the constraints' linearizations as its rows, and what to do where they
/// leave no step.
/// </summary>
internal sealed class SqpSubproblem
{
    /// <summary>The share of an equality's tolerance that steps use.</summary>
    private const double UsedTolerance = 0.9999;

    /// <summary>How far a slope from finite differences is trusted, relatively.</summary>
    private const double SlopeError = 1e-6;

    /// <summary>A multiplier above this share of the penalty comes from a conflict, not from the objective.</summary>
    private const double ConflictShare = 1e-2;

    /// <summary>A conflict of at most this many margins is put down to them.</summary>
    private const double MarginsInConflict = 100;

    private readonly Problem problem;
    private readonly Epigraph epigraph;
    private readonly ConvexProgram program;
    private readonly Func<double[], double[], bool> trySolve;
    private readonly SparseVector[] normals;
    private readonly double[] gradient, lower, upper, units, margins;

    /// <summary>How many of the program's variables are the study's. The kinks' follow.</summary>
    private readonly int size;

    /// <param name="problem">Says which rows are equalities.</param>
    /// <param name="program">Has its box set to the room around the current point.</param>
    /// <param name="trySolve">Solves the program for a gradient, into a step.</param>
    /// <param name="epigraph">The gradients of the objective and of each row.</param>
    /// <param name="rounding">The uncertainty of each coordinate, by which steps aim inside the constraints.</param>
    public SqpSubproblem(
        Problem problem,
        ConvexProgram program,
        Func<double[], double[], bool> trySolve,
        Epigraph epigraph,
        (double Share, double[] Sizes) rounding)
    {
        (this.problem, this.program, this.trySolve, this.epigraph) = (problem, program, trySolve, epigraph);
        size = rounding.Sizes.Length;
        program.Lower.AsSpan(size).Fill(double.NegativeInfinity);
        program.Upper.AsSpan(size).Fill(double.PositiveInfinity);
        SparseVector[] slopes = epigraph.Extend(size);
        (gradient, lower, upper) = (slopes[0].ToDense(program.Lower.Length), [.. program.Lower], [.. program.Upper]);

        // Gaps weigh more, so that an elastic step never gives one up in place of its constraint.
        units = [.. slopes.Skip(1).Select((slope, row) => Unit(slope.Values) / (row < epigraph.Constraints ? 1 : 4))];
        normals = [.. slopes.Skip(1).Select((slope, row) => slope.Times(1 / units[row]))];
        double[] sizes = new SparseVector(rounding.Sizes).ToDense(lower.Length);
        margins = new double[units.Length];
        for (int row = 0; row < epigraph.Constraints; row++)
        {
            margins[row] = rounding.Share * SizeOfTerms(slopes[1 + row], sizes);
        }
    }

    /// <summary>The objective's steepest slope.</summary>
    public double Pull => Dense.MaxAbs(gradient);

    /// <summary>
    /// The step under the linearized constraints. Where they contradict each other, it is the one within the step
    /// limit that misses them least (Fletcher's Sℓ1QP).
    /// </summary>
    /// <param name="values">The rows' values.</param>
    /// <param name="stepLimit">The longest step for which the linearizations are trusted.</param>
    /// <param name="penalty">What it then costs to miss a row by a distance of 1.</param>
    public SqpPlan? Solve(double[] values, double stepLimit, double penalty)
    {
        double[] step = new double[lower.Length];
        (bool[] isForcing, program.Penalty) = (Lay(values, margins, double.PositiveInfinity), double.PositiveInfinity);
        SqpPlan? plan = trySolve(gradient, step) ? Read(step, isForcing, [], penalty)
            : values is [] ? null
            : SolveElastic(values, penalty, stepLimit, ConflictShare);
        if (plan is null)
        {
            return null;
        }

        // The multipliers of a conflict would long inflate a Hessian that learned from them.
        for (int row = 0; row < epigraph.Constraints; row++)
        {
            plan.Multipliers[row] = plan.Imposed[row] > 0 ? 0 : plan.Multipliers[row];
        }

        epigraph.Balance(plan.Multipliers);
        return plan;
    }

    /// <summary>The step that is best where missing a row by a distance of 1 costs the penalty.</summary>
    public SqpPlan? SolveElastic(double[] values, double penalty) =>
        SolveElastic(values, penalty, stepLimit: double.PositiveInfinity, conflictShare: 0.99);

    /// <summary>As version 0.1.0 did, asks for ever less of each violation to be removed.</summary>
    public SqpPlan? SolveAsFirstRelease(double[] values)
    {
        double[] step = new double[lower.Length];
        for (double part = 1; part > 1e-4; part /= 4)
        {
            program.Rows.Clear();
            foreach ((int row, double value) in values.Index())
            {
                (SparseVector normal, double limit, double floor) = RowOf(row, value, margins[row]);
                program.Rows.Add(new(normal, Math.Max(limit, part * limit), Math.Min(floor, part * floor)));
            }

            if (trySolve(gradient, step))
            {
                double[] multipliers = [.. units.Select((unit, row) => program.Multiplier(row) / unit)];
                return new SqpPlan(step, multipliers, new double[values.Length]);
            }
        }

        return null;
    }

    /// <summary>A power of two near a normal's size. Dividing by it is exact, and keeps its square finite.</summary>
    private static double Unit(double[] normal) =>
        Dense.MaxAbs(normal) is var size && double.IsNormal(size) ? Math.ScaleB(1, Math.ILogB(size)) : 1;

    private static double SizeOfTerms(SparseVector slope, double[] sizes)
    {
        double sum = 0;
        for (int entry = 0; entry < slope.Values.Length; entry++)
        {
            sum += Math.Abs(slope.Values[entry] * sizes[slope.PlaceOf(entry)]);
        }

        return sum;
    }

    private SqpPlan? SolveElastic(double[] values, double penalty, double stepLimit, double conflictShare)
    {
        double[] step = new double[lower.Length];
        (bool[] isForcing, program.Penalty) = (Lay(values, margins, stepLimit), penalty);
        if (!trySolve(gradient, step))
        {
            return null;
        }

        int[] conflict = Conflict();
        double allMargins = conflict.Sum(row => margins[row] / units[row]);
        if (conflict is [] || conflict.Any(row => program.Rows[row].Miss(step) > MarginsInConflict * allMargins))
        {
            return Read(step, isForcing, conflict, penalty) with { IsElastic = conflict is not [] };
        }

        // The rows leave a point but no interior, as x ≤ y and y ≤ x do, so the step must aim right at them.
        double[] fewer = [.. margins];
        Array.ForEach(conflict, row => fewer[row] = 0);
        isForcing = Lay(values, fewer, stepLimit);
        return trySolve(gradient, step) ? Read(step, isForcing, Conflict(), penalty) : null;

        int[] Conflict() =>
        [
            .. Enumerable.Range(0, epigraph.Constraints)
                .Where(row => Math.Abs(program.Multiplier(row)) > conflictShare * penalty),
        ];
    }

    /// <summary>A constraint that no continuous coordinate moves is left to the other members.</summary>
    private LinearRow RowOf(int row, double value, double margin)
    {
        double band = problem.IsEquality(row) ? Math.Max(0, (UsedTolerance * problem.Tolerance(row)) - margin) : 0;
        return Dense.MaxAbs(normals[row].Values) == 0 ? new(normals[row], double.PositiveInfinity)
            : problem.IsEquality(row) ? new(normals[row], (band - value) / units[row], (-band - value) / units[row])
            : new(normals[row], (-margin - value) / units[row]);
    }

    /// <summary>Sets the program's rows and box. Says which rows it has replaced by fixing their variables.</summary>
    private bool[] Lay(double[] values, double[] usedMargins, double stepLimit)
    {
        lower.CopyTo(program.Lower, 0);
        upper.CopyTo(program.Upper, 0);
        program.Rows.Clear();
        program.Rows.AddRange(values.Select((value, row) => RowOf(row, value, usedMargins[row])));
        bool[] isForcing = new bool[values.Length];
        for (bool hasFixed = true; hasFixed;)
        {
            hasFixed = false;
            for (int row = 0; row < epigraph.Constraints; row++)
            {
                (SparseVector normal, double limit, double floor) = program.Rows[row];
                double margin = margins[row] / units[row];
                if (TryFix(normal, 1, limit, margin) || TryFix(normal, -1, -floor, margin))
                {
                    (program.Rows[row], isForcing[row], hasFixed) = (new(normal, double.PositiveInfinity), true, true);
                }
            }
        }

        for (int k = 0; k < size; k++)
        {
            (double low, double high) = (program.Lower[k], program.Upper[k]);
            program.Lower[k] = Math.Clamp(-stepLimit, low, high);
            program.Upper[k] = Math.Clamp(stepLimit, low, high);
        }

        return isForcing;
    }

    /// <summary>
    /// Where a row holds only with each of its variables at a bound, as w ≤ 0 does for w in [0, 1], fixes them there.
    /// Its margin would leave no step, and its slopes' errors would make steps end just short of the bounds.
    /// </summary>
    private bool TryFix(SparseVector normal, double sign, double limit, double margin)
    {
        double least = 0;
        for (int entry = 0; entry < normal.Values.Length && double.IsFinite(limit); entry++)
        {
            (double slope, int k) = (sign * normal.Values[entry], normal.PlaceOf(entry));
            least += slope == 0 ? 0 : slope * (slope > 0 ? program.Lower[k] : program.Upper[k]);
        }

        bool isForcing = double.IsFinite(least) && Math.Abs(limit - least) <= (2 * margin) + (SlopeError * -least);
        for (int entry = 0; entry < normal.Values.Length && isForcing; entry++)
        {
            (double slope, int k) = (sign * normal.Values[entry], normal.PlaceOf(entry));
            program.Upper[k] = slope > 0 ? program.Lower[k] : program.Upper[k];
            program.Lower[k] = slope < 0 ? program.Upper[k] : program.Lower[k];
        }

        return isForcing;
    }

    private SqpPlan Read(double[] step, bool[] isForcing, int[] conflict, double penalty)
    {
        double[] multipliers = [.. units.Select((unit, row) => program.Multiplier(row) / unit)];
        double[] imposed = [.. units.Select((unit, row) => isForcing[row] ? penalty / unit : 0)];
        Array.ForEach(conflict, row => imposed[row] = Math.Min(penalty / units[row], 1.5 * Math.Abs(multipliers[row])));
        epigraph.Balance(multipliers);
        step = step[..size];
        if (units.Length > 0)
        {
            LandOnBounds(step);
        }

        return new SqpPlan(step, multipliers, imposed);
    }

    /// <summary>A step to a bound goes a little beyond it, so that clipping ends it there exactly.</summary>
    private void LandOnBounds(double[] step)
    {
        const double Beyond = 1 + 2e-15;
        double near = 1e-12 * Dense.MaxAbs(step);
        for (int k = 0; k < step.Length; k++)
        {
            double d = program.Lower[k] == program.Upper[k] ? program.Lower[k] : step[k];
            step[k] = d <= lower[k] + near && d - lower[k] <= upper[k] - d ? Beyond * lower[k]
                : d >= upper[k] - near ? Beyond * upper[k]
                : d;
        }
    }
}

/// <summary>A solution of an <see cref="SqpSubproblem"/>.</summary>
/// <param name="Step">The step.</param>
/// <param name="Multipliers">Each constraint's Lagrange multiplier.</param>
/// <param name="Imposed">The penalty in this step alone of a row that is in conflict or forcing; else 0.</param>
/// <param name="IsElastic">Whether the step misses the linearized constraints.</param>
internal sealed record SqpPlan(double[] Step, double[] Multipliers, double[] Imposed, bool IsElastic = false);
