using System.Text.Json.Serialization;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// Sequential quadratic programming with Powell's damped BFGS update and his ℓ1 merit function (Nocedal and Wright,
/// chapter 18). With no constraints it is BFGS inside the box.
/// </summary>
internal sealed class Sqp : GradientSolver
{
    /// <summary>Each iteration factors a dense matrix, which past this size costs more than it saves.</summary>
    public const int LargestSize = 100;

    /// <summary>No other descent can follow a constraint, so with one it is worth the cost up to here.</summary>
    public const int LargestConstrained = 300;

    /// <summary>Steps aim this far inside a constraint, relative to its terms, to stay feasible when rounded.</summary>
    private const double FirstMargin = 1e-14;

    /// <summary>The margin grows by this factor when a run rests outside, until it reaches the largest.</summary>
    private const double MarginGrowth = 100, LargestMargin = 1e-7;

    /// <summary>A step may be this many times as long as the one before.</summary>
    private const double StepGrowth = 2;

    private QuadraticProgram? program;
    private LaneMatrix? factor;
    private Problem? problem;

    /// <summary>B, the model of the Lagrangian's Hessian; null until a step has shown some curvature.</summary>
    public LaneMatrix? Hessian { get; set; }

    /// <summary>B is this multiple of the identity until then.</summary>
    public double FirstCurvature { get; set; }

    /// <summary>The longest step to try, as a share of the box: twice the last one.</summary>
    [JsonPropertyName("Reach")]
    public double StepLimit { get; set; } = 0.1;

    /// <summary>The last step, and the Lagrangian's gradient before it.</summary>
    public double[]? LastStep { get; set; }

    public double[]? LastGradient { get; set; }

    public double[] Multipliers { get; set; } = [];

    public double[] Penalties { get; set; } = [];

    public double Margin { get; set; } = FirstMargin;

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        int size = context.Space.Continuous.Length;
        problem = context.Evaluator.Problem;
        program ??= new QuadraticProgram(size);
        factor ??= new LaneMatrix(size, size);
        double[][] slopes = await MeasureAsync(context);
        Learn(slopes);

        double[] step = new double[size];
        Candidate? next = null;
        double slope = TryPlan(context.Space, slopes, Current.Constraints, step) ? Foresee(slopes, step) : 0;
        bool isDescentDirection = slope < 0;
        if (isDescentDirection)
        {
            double part = Math.Min(1, StepLimit / Dense.MaxAbs(step));
            Dense.Scale(step, part);
            slope *= part;
            Candidate full = await TryAsync(context, step, 1);
            if (await FindsNoiseAsync(context, step, slope, full))
            {
                return StepOutcome.Searching;
            }

            bool isInterior = !HasActiveRow() && Current.Fitness.IsFeasible;
            next = await CorrectAsync(context, slopes, step, full)
                ?? await SearchLineAsync(context, step, slope, full, extend: isInterior);
        }

        if (next is not null)
        {
            (LastGradient, LastStep) = (LagrangianGradient(slopes), MoveTo(context.Space, next));
            StepLimit = StepGrowth * Dense.MaxAbs(LastStep);
        }

        StepOutcome outcome = next is null ? RefineDifferences(context) : Judge(context);
        bool isAtRest = next is null || outcome == StepOutcome.Converged;
        bool restsOutside = isAtRest && !Current.Fitness.IsFeasible;
        if (restsOutside && Margin < LargestMargin)
        {
            // Rounding may be all that keeps it out, so it aims further inside.
            (Margin, StalledIterations, DifferenceLevel) = (MarginGrowth * Margin, 0, Math.Min(DifferenceLevel, 1));
            return StepOutcome.Searching;
        }

        return outcome;
    }

    /// <summary>Whether it rests outside a constraint that has shown no slope, such as one of pass or fail.</summary>
    public bool IsAstray(Problem problem) =>
        Penalties.Index().Any(row => row.Item == 0 && problem.Excess(row.Index, Current.Constraints[row.Index]) > 0);

    protected override double Curvature(int k) => Hessian?[k, k] ?? double.NaN;

    protected override double Merit(Candidate point)
    {
        double merit = point.Fitness.Value;
        for (int row = 0; row < Penalties.Length; row++)
        {
            merit += Penalties[row] * Math.Max(0, problem!.Excess(row, point.Constraints[row]));
        }

        return merit;
    }

    private bool HasActiveRow() => Array.Exists(Multipliers, multiplier => multiplier != 0);

    private double[] LagrangianGradient(double[][] slopes)
    {
        double[] gradient = [.. slopes[0]];
        for (int row = 0; row < Multipliers.Length; row++)
        {
            Dense.AddScaled(gradient, Multipliers[row], slopes[1 + row]);
        }

        return gradient;
    }

    /// <summary>Updates B by the last step, damped so that it stays positive definite, and factors it.</summary>
    private void Learn(double[][] slopes)
    {
        if (LastStep is { } s)
        {
            Hessian ??= Dense.Identity(s.Length, FirstCurvature);
            double[] y = LagrangianGradient(slopes), bs = new double[s.Length];
            Dense.AddScaled(y, -1, LastGradient);
            for (int k = 0; k < s.Length; k++)
            {
                bs[k] = Dense.Dot(s, Hessian.Row(k));
            }

            double sbs = Dense.Dot(s, bs), sy = Dense.Dot(s, y);
            double least = HasActiveRow() || sy <= 0 ? 0.2 * sbs : 0;
            if (sy < least)
            {
                double theta = (sbs - least) / (sbs - sy);
                Dense.Scale(y, theta);
                Dense.AddScaled(y, 1 - theta, bs);
                sy = least;
            }

            for (int k = 0; k < s.Length; k++)
            {
                Dense.AddScaled(Hessian.Row(k)[..s.Length], y[k] / sy, y);
                Dense.AddScaled(Hessian.Row(k)[..s.Length], -bs[k] / sbs, bs);
            }
        }

        LastStep = null;
        if (Hessian is null || !Dense.TryCholesky(Hessian, factor!))
        {
            double scale = Dense.MaxAbs(slopes[0]) / (slopes.Length > 1 ? 1 : 1e3);
            (Hessian, FirstCurvature) = (null, scale is > 0 and < double.MaxValue ? scale : 1);
            Dense.TryCholesky(Dense.Identity(factor!.Rows, FirstCurvature), factor);
        }
    }

    /// <summary>
    /// Solves for the step under the linearized constraints. Where they contradict each other, it asks for only a
    /// part of each violation to be removed.
    /// </summary>
    private bool TryPlan(SearchSpace space, double[][] slopes, double[] constraints, double[] step)
    {
        Confine(program!, space);
        double[] sizes = [.. space.Continuous.Select(j => Current.Position[j] / space.Width[j])];
        for (double part = 1; part > 1e-4; part /= 4)
        {
            program!.Rows.Clear();
            for (int row = 0; row < constraints.Length; row++)
            {
                double[] normal = slopes[1 + row];
                double margin = Margin * normal.Zip(sizes, (a, x) => Math.Abs(a * x)).Sum();
                if (problem!.IsEquality(row))
                {
                    double band = Math.Max(0, (0.9999 * problem.Objective.Tolerance) - margin);
                    AddRow(normal, band - constraints[row], part);
                    AddRow([.. normal.Select(a => -a)], band + constraints[row], part);
                }
                else
                {
                    AddRow(normal, -margin - constraints[row], part);
                }
            }

            if (program.TrySolve(factor!, slopes[0], step))
            {
                return true;
            }

            if (constraints.Length == 0)
            {
                break;
            }
        }

        Hessian = null;
        return false;
    }

    /// <summary>A constraint that no continuous coordinate moves is left to the other members.</summary>
    private void AddRow(double[] normal, double limit, double part)
    {
        double unit = Unit(normal);
        limit = Dense.MaxAbs(normal) == 0 ? 0 : limit < 0 ? part * limit : limit;
        program!.Rows.Add(([.. normal.Select(a => a / unit)], limit / unit));
    }

    /// <summary>A power of two near a normal's size. Dividing by it is exact, and keeps its square finite.</summary>
    private static double Unit(double[] normal) =>
        Dense.MaxAbs(normal) is > 0 and var size ? Math.ScaleB(1, Math.ILogB(size)) : 1;

    /// <summary>
    /// Takes the plan's multipliers, raises the penalties above them, and foresees the merit's change.
    /// </summary>
    private double Foresee(double[][] slopes, double[] step)
    {
        int rows = Current.Constraints.Length;
        (Multipliers, Penalties) = (new double[rows], Penalties.Length == rows ? Penalties : new double[rows]);
        double change = Dense.Dot(step, slopes[0]);
        for (int row = 0, place = 0; row < rows; row++)
        {
            Multipliers[row] = program!.Multiplier(place++);
            Multipliers[row] -= problem!.IsEquality(row) ? program.Multiplier(place++) : 0;
            Multipliers[row] /= Unit(slopes[1 + row]);
            double needed = 1.5 * Math.Abs(Multipliers[row]);
            Penalties[row] = Math.Max(needed, (Penalties[row] + needed) / 2);
            double now = Current.Constraints[row], then = now + Dense.Dot(step, slopes[1 + row]);
            change += Penalties[row] * (Math.Max(0, problem.Excess(row, then)) - Math.Max(0, problem.Excess(row, now)));
        }

        return change;
    }

    /// <summary>
    /// A second-order correction, for a whole step that only failed because the constraints curve away under it.
    /// </summary>
    private async ValueTask<Candidate?> CorrectAsync(
        SearchContext context, double[][] slopes, double[] step, Candidate full)
    {
        if (full.Fitness.IsFailed || full.Fitness.IsFeasible || Merit(full) < Merit(Current))
        {
            return null;
        }

        double[] shifted = [.. full.Constraints.Select((value, row) => value - Dense.Dot(step, slopes[1 + row]))];
        double[] corrected = new double[step.Length];
        if (!TryPlan(context.Space, slopes, shifted, corrected))
        {
            return null;
        }

        Candidate trial = await TryAsync(context, corrected, 1);
        return !trial.Fitness.IsFailed && Merit(trial) < Merit(Current) ? trial : null;
    }
}
