using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// Sequential quadratic programming with a dense Hessian, from Powell's damped BFGS update. With no constraints it is
/// BFGS inside the box.
/// </summary>
internal sealed class Sqp : SqpSolver
{
    /// <summary>Each iteration factors a dense matrix, which past this size costs more than it saves.</summary>
    public const int LargestSize = 100;

    /// <summary>Version 0.1.0 had no <see cref="SparseSqp"/>, and went up to here under constraints.</summary>
    public const int LargestConstrained = 300;

    /// <summary>Under constraints, an update keeps at least this share of the curvature along its step.</summary>
    private const double Damping = 0.2;

    private QuadraticProgram? program;
    private LaneMatrix? factor;

    /// <summary>B, the model of the Lagrangian's Hessian; null until a step has shown some curvature.</summary>
    public LaneMatrix? Hessian { get; set; }

    /// <summary>B is this multiple of the identity until then.</summary>
    public double FirstCurvature { get; set; }

    /// <summary>The Lagrangian's gradient before the last step.</summary>
    public double[]? LastGradient { get; set; }

    /// <summary>The constraints that were active in the last program.</summary>
    public int[]? Active { get; set; }

    protected override double Curvature(int k) => Hessian?[k, k] ?? double.NaN;

    protected override ConvexProgram Learn(SearchContext context, SparseVector[] slopes)
    {
        int size = context.Space.Continuous.Length;
        program ??= new QuadraticProgram(size + context.Evaluator.Problem.Kinks.All.Count);
        factor ??= new LaneMatrix(program.Lower.Length, program.Lower.Length);
        bool isConstrained = slopes.Length > 1;
        Active ??= isConstrained && !context.IsFirstRelease ? [] : null;
        if (LastStep is { } s)
        {
            double[] y = LagrangianGradient(slopes);
            Dense.AddScaled(y, -1, LastGradient);
            Update(Hessian ??= Dense.Identity(size, FirstCurvature), s, y);
        }

        if (Hessian is null || !Dense.TryCholesky(Hessian, factor))
        {
            double scale = Dense.MaxAbs(slopes[0].Values) / (isConstrained ? 1 : 1e3);
            (Hessian, FirstCurvature) = (null, scale is > 0 and < double.MaxValue ? scale : 1);
            Dense.TryCholesky(Dense.Identity(size, FirstCurvature), factor);
        }

        // The kinks' variables are linear, but the dual method needs some curvature.
        for (int k = size; k < factor.Rows; k++)
        {
            factor[k, k] = 0.1 * Enumerable.Range(0, size).Min(j => factor[j, j]);
        }

        return program;
    }

    protected override SqpPlan? Plan(SearchContext context, SqpSubproblem subproblem, double[] values)
    {
        double curvature = Hessian is null ? FirstCurvature : Enumerable.Range(0, Hessian.Rows).Max(Curvature);
        SqpPlan? plan = context.IsFirstRelease
            ? subproblem.SolveAsFirstRelease(values)
            : subproblem.Solve(values, StepLimit, ElasticWeight * (subproblem.Pull + (curvature * StepLimit)));
        Hessian = plan is null ? null : Hessian;
        return plan;
    }

    protected override void Remember(SparseVector[] slopes) => LastGradient = LagrangianGradient(slopes);

    protected override bool TrySolve(double[] gradient, double[] step)
    {
        program!.WarmStart = Active;
        bool isSolved = program.TrySolve(factor!, gradient, step);
        Active = isSolved && Active is not null ? program.Active : Active;
        return isSolved;
    }

    private double[] LagrangianGradient(SparseVector[] slopes)
    {
        double[] gradient = [.. slopes[0].Values];
        for (int row = 0; row < Multipliers.Length; row++)
        {
            slopes[1 + row].AddTo(gradient, Multipliers[row]);
        }

        return gradient;
    }

    /// <summary>Updates B by a step s and the gradient's change y, damped so that it stays positive definite.</summary>
    private void Update(LaneMatrix hessian, double[] s, double[] y)
    {
        double[] bs = Dense.Multiply(hessian, s);
        double sbs = Dense.Dot(s, bs), sy = Dense.Dot(s, y);
        double least = HasActiveRow || sy <= 0 ? Damping * sbs : 0;
        if (sy < least)
        {
            double theta = (sbs - least) / (sbs - sy);
            Dense.Scale(y, theta);
            Dense.AddScaled(y, 1 - theta, bs);
            sy = least;
        }

        for (int k = 0; k < s.Length; k++)
        {
            Dense.AddScaled(hessian.Row(k)[..s.Length], y[k] / sy, y);
            Dense.AddScaled(hessian.Row(k)[..s.Length], -bs[k] / sbs, bs);
        }
    }
}
