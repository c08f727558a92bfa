using System.Text.Json.Serialization;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// Sequential quadratic programming with a line search on Powell's ℓ1 merit function (Nocedal and Wright, chapter 18).
/// A subclass models the Lagrangian's Hessian, and solves the quadratic programs.
/// </summary>
internal abstract class SqpSolver : GradientSolver
{
    /// <summary>In an elastic step, the constraints weigh this many times as much as the objective.</summary>
    protected const double ElasticWeight = 1e4;

    /// <summary>Steps aim this far inside a constraint, relative to its terms, to stay feasible when rounded.</summary>
    private const double FirstMargin = 1e-14;

    /// <summary>The margin grows by this factor when a run rests outside, until it reaches the largest.</summary>
    private const double MarginGrowth = 100, LargestMargin = 1e-7;

    /// <summary>A step may be this many times as long as the one before.</summary>
    private const double StepGrowth = 2;

    /// <summary>A run ends after so many elastic steps in a row that remove less than this of the violation.</summary>
    private const double MostFutileSteps = 3, FutileShare = 1e-3;

    private Problem? problem;
    private bool isRestoring;

    /// <summary>The weights of the constraints in this iteration's merit.</summary>
    private double[] weights = [];

    /// <summary>The longest step to try, as a share of the box: twice the last one.</summary>
    [JsonPropertyName("Reach")]
    public double StepLimit { get; set; } = 0.1;

    /// <summary>The step that led to the current point, until the Hessian has learned from it.</summary>
    public double[]? LastStep { get; set; }

    public double[] Multipliers { get; set; } = [];

    public double[] Penalties { get; set; } = [];

    public double Margin { get; set; } = FirstMargin;

    public int FutileSteps { get; set; }

    protected bool HasActiveRow => Array.Exists(Multipliers, multiplier => multiplier != 0);

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        (problem, SearchSpace space) = (context.Evaluator.Problem, context.Space);
        SparseVector[] slopes = await MeasureAsync(context);
        ConvexProgram program = Learn(context, slopes);
        Confine(program, space);
        (LastStep, isRestoring) = (null, MustRestore(context));

        var epigraph = new Epigraph(problem.Kinks, isRestoring ? [slopes[0].Times(0), .. slopes[1..]] : slopes);
        double[] sizes = [.. space.Continuous.Select(j => Current.Position[j] / space.Width[j])];
        var subproblem = new SqpSubproblem(
            problem, program, TrySolve, epigraph, (isRestoring ? LargestMargin : Margin, sizes));
        double[] values = problem.Kinks.RowsOf(space, Current);
        SqpPlan? plan = Plan(context, subproblem, values);
        double slope = plan is null ? 0 : Foresee(epigraph, values, plan);

        Candidate? next = null;
        bool isDescentDirection = slope < 0;
        if (isDescentDirection)
        {
            double[] step = plan!.Step;
            double part = Math.Min(1, StepLimit / Dense.MaxAbs(step));
            Dense.Scale(step, part);
            slope *= part;
            Candidate full = await TryAsync(context, step, 1);
            if (await FindsNoiseAsync(context, step, slope, full))
            {
                return StepOutcome.Searching;
            }

            bool isInterior = !HasActiveRow && Current.Fitness.IsFeasible;
            next = await CorrectAsync(context, slopes, subproblem, step, full)
                ?? await SearchLineAsync(context, step, slope, full, extend: isInterior);
        }
        else if (plan is { IsElastic: false } && !context.IsFirstRelease && Violation(Current) > 0)
        {
            // The way to the margin can cost more than the merit gains from a tiny violation.
            next = await TryAsync(context, plan.Step, 1) is { Fitness.IsFeasible: true } inside ? inside : null;
        }

        bool isFutile = plan is { IsElastic: true }
            && Violation(next ?? Current) > (1 - FutileShare) * Violation(Current);
        FutileSteps = isFutile ? FutileSteps + 1 : 0;
        if (next is not null)
        {
            Remember(slopes);
            LastStep = MoveTo(space, next);
            StepLimit = StepGrowth * Dense.MaxAbs(LastStep);
        }

        return await ConcludeAsync(context, slopes, hasMoved: next is not null);
    }

    /// <summary>Whether it rests outside a constraint that has shown no slope, such as one of pass or fail.</summary>
    public bool IsAstray(Problem problem) =>
        Penalties.Index().Any(row => row.Item == 0 && problem.Excess(row.Index, Current.Constraints[row.Index]) > 0);

    /// <summary>Updates the Hessian by the <see cref="LastStep"/>, if any, and gives its program.</summary>
    protected abstract ConvexProgram Learn(SearchContext context, SparseVector[] slopes);

    /// <summary>Keeps what <see cref="Learn"/> will need of the slopes before a step.</summary>
    protected abstract void Remember(SparseVector[] slopes);

    /// <summary>Solves the subproblem for rows with those values. Where that fails, it drops the Hessian.</summary>
    protected abstract SqpPlan? Plan(SearchContext context, SqpSubproblem subproblem, double[] values);

    /// <summary>Whether this iteration should ignore the objective, and only return to the feasible region.</summary>
    protected virtual bool MustRestore(SearchContext context) => false;

    /// <summary>Solves the program as it is set now.</summary>
    protected abstract bool TrySolve(double[] gradient, double[] step);

    protected override double Merit(Candidate point) => Penalized(isRestoring ? 0 : point.Fitness.Value, point);

    private double Violation(Candidate point) => Penalized(0, point);

    private double Penalized(double value, Candidate point)
    {
        for (int row = 0; row < weights.Length; row++)
        {
            value += weights[row] * Math.Max(0, problem!.Excess(row, point.Constraints[row]));
        }

        return value;
    }

    /// <summary>Raises the penalties above the plan's multipliers, and foresees the merit's change.</summary>
    private double Foresee(Epigraph epigraph, double[] values, SqpPlan plan)
    {
        int rows = Current.Constraints.Length;
        (Multipliers, weights) = (plan.Multipliers, new double[rows]);
        Penalties = Penalties.Length == rows ? Penalties : new double[rows];
        double change = epigraph.Rise(0, values, plan.Step);
        for (int row = 0; row < rows; row++)
        {
            // An imposed penalty would dwarf the objective long after the conflict.
            double needed = (1.5 * Math.Abs(Multipliers[row])) + (plan.Imposed[row] / ElasticWeight);
            Penalties[row] = Math.Max(needed, (Penalties[row] + needed) / 2);
            weights[row] = plan.Imposed[row] > 0 ? plan.Imposed[row] : Penalties[row];
            double now = Current.Constraints[row], then = now + epigraph.Rise(1 + row, values, plan.Step);
            change += weights[row] * (Math.Max(0, problem!.Excess(row, then)) - Math.Max(0, problem.Excess(row, now)));
        }

        return change;
    }

    /// <summary>
    /// A second-order correction, for a whole step that only failed because the constraints curve away under it.
    /// </summary>
    private async ValueTask<Candidate?> CorrectAsync(
        SearchContext context, SparseVector[] slopes, SqpSubproblem subproblem, double[] step, Candidate full)
    {
        bool mayHaveCurvedAway = !full.Fitness.IsFeasible || problem!.Kinks.GapCount > 0;
        if (full.Fitness.IsFailed || !mayHaveCurvedAway || Merit(full) < Merit(Current))
        {
            return null;
        }

        double[] values = problem!.Kinks.RowsOf(context.Space, full);
        double[] shifted = [.. values.Select((value, row) => value - slopes[1 + row].Dot(step))];
        SqpPlan? corrected = Plan(context, subproblem, shifted);
        Candidate? trial = corrected is null ? null : await TryAsync(context, corrected.Step, 1);
        return trial is { Fitness.IsFailed: false } && Merit(trial) < Merit(Current) ? trial : null;
    }

    private async ValueTask<StepOutcome> ConcludeAsync(SearchContext context, SparseVector[] slopes, bool hasMoved)
    {
        if (FutileSteps >= MostFutileSteps)
        {
            return StepOutcome.Converged;
        }

        StepOutcome outcome = hasMoved ? Judge(context) : RefineDifferences(context);
        bool isAtRest = !hasMoved || outcome == StepOutcome.Converged;
        bool restsOutside = isAtRest && !Current.Fitness.IsFeasible
            && (context.IsFirstRelease || await TryNudgeAsync(context, slopes) is { Fitness.IsFeasible: false });
        if (restsOutside && Margin < LargestMargin)
        {
            // Rounding may be all that keeps it out, so it aims further inside.
            (Margin, StalledIterations, DifferenceLevel) = (MarginGrowth * Margin, 0, Math.Min(DifferenceLevel, 1));
            return StepOutcome.Searching;
        }

        return outcome;
    }

    /// <summary>
    /// Removes each violation by one coordinate alone, since a step that shares a last bit among several rounds to
    /// nothing. Null where no coordinate moves a violated constraint.
    /// </summary>
    private async ValueTask<Candidate?> TryNudgeAsync(SearchContext context, SparseVector[] slopes)
    {
        double[] step = new double[context.Space.Continuous.Length];
        foreach ((int row, double value) in Current.Constraints.Index())
        {
            SparseVector slope = slopes[1 + row];
            if (problem!.Excess(row, value) is > 0 and var excess && Dense.MaxAbs(slope.Values) > 0)
            {
                (int entry, double steepest) = slope.Values.Index().MaxBy(each => Math.Abs(each.Item));
                step[slope.PlaceOf(entry)] -= Math.CopySign(excess, value) / steepest;
            }
        }

        return Dense.MaxAbs(step) > 0 ? await TryAsync(context, step, 1) : null;
    }
}
