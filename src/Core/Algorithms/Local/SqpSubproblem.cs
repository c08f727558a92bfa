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
    private readonly ConvexProgram program;
    private readonly Func<double[], double[], bool> trySolve;
    private readonly SparseVector[] normals;
    private readonly double[] gradient, lower, upper, units, margins;

    /// <param name="problem">Says which rows are equalities.</param>
    /// <param name="program">Has its box set to the room around the current point.</param>
    /// <param name="trySolve">Solves the program for a gradient, into a step.</param>
    /// <param name="slopes">The gradients of the objective and of each constraint.</param>
    /// <param name="rounding">The uncertainty of each coordinate, by which steps aim inside the constraints.</param>
    public SqpSubproblem(
        Problem problem,
        ConvexProgram program,
        Func<double[], double[], bool> trySolve,
        SparseVector[] slopes,
        (double Share, double[] Sizes) rounding)
    {
        (this.problem, this.program, this.trySolve) = (problem, program, trySolve);
        (gradient, lower, upper) = (slopes[0].ToDense(program.Lower.Length), [.. program.Lower], [.. program.Upper]);
        units = [.. slopes.Skip(1).Select(slope => Unit(slope.Values))];
        normals = [.. slopes.Skip(1).Select((slope, row) => slope.Times(1 / units[row]))];
        margins = [.. slopes.Skip(1).Select(slope => rounding.Share * SizeOfTerms(slope, rounding.Sizes))];
    }

    /// <summary>
    /// The step under the linearized constraints. Where they contradict each other, it is the one within the step
    /// limit that misses them least (Fletcher's Sℓ1QP).
    /// </summary>
    /// <param name="values">The constraints' values.</param>
    /// <param name="stepLimit">The longest step for which the linearizations are trusted.</param>
    /// <param name="penalty">What it then costs to miss a row by a distance of 1.</param>
    public SqpPlan? Solve(double[] values, double stepLimit, double penalty)
    {
        double[] step = new double[lower.Length], usedMargins = [.. margins];
        bool[] isForcing = Lay(values, usedMargins, double.PositiveInfinity);
        program.Penalty = double.PositiveInfinity;
        if (trySolve(gradient, step))
        {
            return Read(step, isForcing, penalty, isElastic: false);
        }

        (isForcing, program.Penalty) = (Lay(values, usedMargins, stepLimit), penalty);
        if (values.Length == 0 || !trySolve(gradient, step))
        {
            return null;
        }

        int[] conflict = [.. Enumerable.Range(0, values.Length).Where(IsInConflict)];
        double allMargins = conflict.Sum(row => margins[row] / units[row]);
        if (conflict.Any(row => Miss(program.Rows[row], step) > MarginsInConflict * allMargins))
        {
            return Read(step, isForcing, penalty, isElastic: true);
        }

        // The rows leave a point but no interior, as x ≤ y and y ≤ x do, so the step must aim right at them.
        Array.ForEach(conflict, row => usedMargins[row] = 0);
        isForcing = Lay(values, usedMargins, stepLimit);
        return trySolve(gradient, step) ? Read(step, isForcing, penalty, isElastic: false) : null;
    }

    /// <summary>As version 0.1.0 did, asks for ever less of each violation to be removed.</summary>
    public SqpPlan? SolveAsFirstRelease(double[] values)
    {
        double[] step = new double[lower.Length];
        for (double part = 1; part > 1e-4; part /= 4)
        {
            program.Rows.Clear();
            program.Rows.AddRange(values.Select((value, row) => RowOf(row, value, margins[row])).Select(row => new LinearRow(
                row.Normal, Math.Max(row.Limit, part * row.Limit), Math.Min(row.Floor, part * row.Floor))));
            if (trySolve(gradient, step))
            {
                double[] multipliers = [.. units.Select((unit, row) => program.Multiplier(row) / unit)];
                return new SqpPlan(step, multipliers, new double[values.Length], IsElastic: false);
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

    private static double Miss(LinearRow row, double[] step) =>
        Math.Max(row.Normal.Dot(step) - row.Limit, row.Floor - row.Normal.Dot(step));

    private bool IsInConflict(int row) => Math.Abs(program.Multiplier(row)) > ConflictShare * program.Penalty;

    /// <summary>A constraint that no continuous coordinate moves is left to the other members.</summary>
    private LinearRow RowOf(int row, double value, double margin)
    {
        double band = Math.Max(0, (UsedTolerance * -problem.Excess(row, 0)) - margin);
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
            for (int row = 0; row < values.Length; row++)
            {
                (SparseVector normal, double limit, double floor) = program.Rows[row];
                double margin = margins[row] / units[row];
                if (TryFix(normal, 1, limit, margin) || TryFix(normal, -1, -floor, margin))
                {
                    (program.Rows[row], isForcing[row], hasFixed) = (new(normal, double.PositiveInfinity), true, true);
                }
            }
        }

        for (int k = 0; k < lower.Length; k++)
        {
            (double low, double high) = (program.Lower[k], program.Upper[k]);
            (program.Lower[k], program.Upper[k]) = (Math.Clamp(-stepLimit, low, high), Math.Clamp(stepLimit, low, high));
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

    private SqpPlan Read(double[] step, bool[] isForcing, double penalty, bool isElastic)
    {
        double[] multipliers = new double[units.Length], imposed = new double[units.Length];
        for (int row = 0; row < units.Length; row++)
        {
            double multiplier = isForcing[row] ? penalty : program.Multiplier(row);
            bool isImposed = isForcing[row] || IsInConflict(row);
            multipliers[row] = isImposed ? 0 : multiplier / units[row];
            imposed[row] = isImposed ? Math.Min(penalty, 1.5 * Math.Abs(multiplier)) / units[row] : 0;
        }

        if (units.Length > 0)
        {
            LandOnBounds(step);
        }

        return new SqpPlan(step, multipliers, imposed, isElastic);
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
/// <param name="Imposed">For a row in conflict, whose multiplier means nothing: its penalty for this step. Else 0.</param>
/// <param name="IsElastic">Whether the step misses the linearized constraints.</param>
internal sealed record SqpPlan(double[] Step, double[] Multipliers, double[] Imposed, bool IsElastic);
