using ChaosOpt.Evaluation;
using ChaosOpt.Fits;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// Levenberg–Marquardt inside the box, for a fit: each step minimizes ‖Jd + r‖² + λ‖Dd‖², where D holds the largest
/// length that each column of J has had (Moré, 1978). That makes it blind to the parameters' scales. In a curved valley
/// the step bends with it (geodesic acceleration: Transtrum and Sethna, 2012), by the curve of the step before. Linear
/// parameters are not damped, and are solved again after a poor step, which makes it variable projection.
/// </summary>
internal sealed class LevenbergMarquardt : GradientSolver
{
    private const double RootEpsilon = 1.5e-8;

    /// <summary>How far back along the last step its curve is measured.</summary>
    private const double LookBack = 0.3;

    /// <summary>The share of the foreseen gain above which the model has held.</summary>
    private const double GoodRatio = 0.75;

    private LinearModel? model, projection;

    /// <summary>λ.</summary>
    public double Damping { get; set; } = 1e-2;

    /// <summary>D; empty before the first iteration.</summary>
    public double[] Scales { get; set; } = [];

    /// <summary>The difference step of each continuous coordinate; empty before the first iteration.</summary>
    public double[] Steps { get; set; } = [];

    /// <summary>Empty before the first iteration.</summary>
    public double[] LastStep { get; set; } = [];

    /// <summary>Whether linear parameters are damped too, so that it ends in the basin in which it starts.</summary>
    public bool StaysNear { get; init; }

    /// <summary>
    /// Whether it ends as soon as its gains fall so fast that the next would be below 1e-11 of the value.
    /// </summary>
    public bool IsBrief { get; init; }

    public double LastGain { get; set; }

    /// <summary>Whether it begins so near the minimum that the valley's curve is not worth an evaluation.</summary>
    public bool IsPolishing { get; init; }

    /// <summary>As for <see cref="Evaluator.LinearizeAsync"/>. It falls while the model holds.</summary>
    public double Caution { get; set; } = 1;

    /// <summary>Whether a constraint, which it cannot follow, stood in the way of its last step.</summary>
    public bool IsBlocked { get; set; }

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        Evaluator evaluator = context.Evaluator;
        model ??= new LinearModel(evaluator.Problem, context.Space.Continuous, looksBack: !IsPolishing);
        projection ??= new LinearModel(evaluator.Problem, evaluator.Problem.LinearCoordinates);
        double[] back = LastStep is [] ? new double[model.Size] : [.. LastStep];
        Dense.Scale(back, -LookBack);
        await model.MeasureAsync(
            evaluator, Current.Position, DifferenceSteps(context.Space), IsPolishing ? null : back, Caution);
        Learn(context.Space, evaluator.Problem.Fit!);

        bool projects = !StaysNear && evaluator.Problem.Fit!.Loss is null;
        double before = LastGain, value = Current.Fitness.Value;
        Candidate? next = await TryStepsAsync(evaluator, projects)
            ?? (projects ? null : await TryProjectionAsync(evaluator));
        if (next is not null)
        {
            Move(context.Space, next);
            double gain = LastGain = value - next.Fitness.Value;
            bool isNearEnough = IsBrief && ((gain < 1e-7 * value && gain * gain < 1e-11 * value * before)
                || evaluator.Problem.Fit!.Ties(next.Fitness.Value, 0));
            if (!isNearEnough && !IsBlocked && Judge(context) == StepOutcome.Searching)
            {
                return StepOutcome.Searching;
            }
        }

        evaluator.Note(new Minimum(Current));
        return StepOutcome.Converged;
    }

    /// <summary>A length for a coordinate that does not grow with bounds that are far away.</summary>
    private double Extent(SearchSpace space, int j) =>
        Math.Min(space.Upper[j] - space.Lower[j], 1000 * Math.Max(1, Math.Abs(Current.Position[j])));

    private double[] DifferenceSteps(SearchSpace space)
    {
        double[] steps = new double[space.Continuous.Length];
        for (int k = 0; k < steps.Length; k++)
        {
            int j = space.Continuous[k];
            double x = Math.Abs(Current.Position[j]);
            double usual = Steps is [] ? RootEpsilon * Math.Max(x, 1e-6 * Extent(space, j)) : Steps[k];
            steps[k] = Math.Min(Math.Max(usual, 1e-13 * x), Extent(space, j) / 4);
        }

        return steps;
    }

    /// <summary>Learns the scales and the next difference steps from J.</summary>
    private void Learn(SearchSpace space, FitFunction fit)
    {
        double[] lengths = model!.Lengths, scales = new double[lengths.Length];
        double signal = Math.Sqrt(Math.Abs(Current.Fitness.Value) + (fit.RowsUsed * fit.LeftSquare));
        double largestTerm = signal;
        for (int k = 0; k < lengths.Length; k++)
        {
            scales[k] = Scales is [] || model.IsLinear(k) ? lengths[k] : Math.Max(Scales[k], lengths[k]);
            largestTerm = Math.Max(largestTerm, lengths[k] * Math.Abs(model.Place(Current.Position, k)));
        }

        (Scales, Steps) = (scales, new double[lengths.Length]);
        for (int k = 0; k < lengths.Length; k++)
        {
            // A step must change the residuals by far more than the rounding of the model's largest term. Beyond that
            // it follows the parameter's size, unless that is an offset, as for a peak in Unix time.
            int j = space.Continuous[k];
            double least = Math.Min(1e-5 * Extent(space, j), 1e-10 * largestTerm / lengths[k]);
            double usual = Math.Min(RootEpsilon * Math.Abs(Current.Position[j]), 1e-6 * signal / lengths[k]);
            Steps[k] = lengths[k] > 0 ? Math.Max(least, usual) : 1e-5 * Extent(space, j);
        }
    }

    /// <summary>Tries ever more damped steps. Null where none is better.</summary>
    private async ValueTask<Candidate?> TryStepsAsync(Evaluator evaluator, bool projects)
    {
        double value = Current.Fitness.Value;
        double rounding = 1e-30 * evaluator.Problem.Fit!.RowsUsed * evaluator.Problem.Fit.LeftSquare;
        int blocked = 0;
        for (double growth = 2; growth < 1e4 && Plan(projects && blocked == 0) is var (step, foreseen); growth *= 2)
        {
            Candidate trial = await evaluator.MeasureAsync(model!.Moved(step));
            bool isResolved = foreseen > (1e-12 * value) + rounding;
            if (projects && isResolved && projection!.Size > 0 && projection.Size < model.Size
                && trial.Fitness.IsFeasible && value - trial.Fitness.Value < GoodRatio * foreseen
                && await projection.ProjectAsync(evaluator, trial.Position) is { } projected && projected.Beats(trial))
            {
                trial = projected;
            }

            blocked += trial.Fitness.IsFeasible || trial.Fitness.IsFailed ? 0 : 1;
            IsBlocked = blocked > 1;
            if (trial.Beats(Current))
            {
                // Nielsen's rule: the better the model foresaw the gain, the less damping.
                double ratio = (value - trial.Fitness.Value) / foreseen, excess = (2 * ratio) - 1;
                Damping = Math.Max(LinearModel.LeastDamping, Damping * Math.Max(0.1, 1 - (excess * excess * excess)));
                Caution = Math.Clamp(Caution * (ratio > GoodRatio && growth == 2 ? 0.3 : 3), 1e-3, 1);
                return trial;
            }

            if (!isResolved)
            {
                break;
            }

            Damping = Math.Max(Damping * growth, growth > 4 ? 1e-9 : 0);
        }

        return null;
    }

    /// <summary>
    /// Damping hides the gain along linear parameters that nearly cancel, so they are solved at the end.
    /// </summary>
    private async ValueTask<Candidate?> TryProjectionAsync(Evaluator evaluator) =>
        projection!.Size > 0 && await projection.ProjectAsync(evaluator, Current.Position) is { } projected
            && projected.Beats(Current) && !evaluator.Problem.Fit!.Ties(projected.Fitness.Value, Current.Fitness.Value)
            ? projected
            : null;

    /// <summary>The damped step, and the gain that the model foresees; null where there is none.</summary>
    private (double[] Step, double Gain)? Plan(bool projects)
    {
        double linearDamping = projects ? LinearModel.LeastDamping : Damping;
        return model!.Solve(model.Residuals, Scales, Damping, linearDamping) is { } step
            && model.Gain(step) is var gain && gain > 1e-15 * Math.Abs(Current.Fitness.Value)
            ? (IsPolishing ? step : Bend(step, linearDamping), gain)
            : null;
    }

    /// <summary>Plans again with the residuals' curve, as far as the step goes the last one's way.</summary>
    private double[] Bend(double[] step, double linearDamping)
    {
        double[] last = Scaled(LastStep), plain = Scaled(step), residuals = [.. model!.Residuals];
        double reach = Dense.Dot(last, plain) / Dense.Dot(last, last) / LookBack;
        Dense.AddScaled(residuals, reach * reach, model.Curve);
        if (!double.IsFinite(reach) || model.Solve(residuals, Scales, Damping, linearDamping) is not { } bent)
        {
            return step;
        }

        // A large correction says that the expansion does not hold so far.
        return Dense.Distance(Scaled(bent), plain) < Dense.Norm(plain) ? bent : step;
    }

    private double[] Scaled(double[] step)
    {
        double[] scaled = new double[step.Length];
        for (int k = 0; k < step.Length; k++)
        {
            scaled[k] = step[k] * Scales[k];
        }

        return scaled;
    }

    private void Move(SearchSpace space, Candidate next)
    {
        LastStep = new double[model!.Size];
        for (int k = 0; k < LastStep.Length; k++)
        {
            LastStep[k] = model.Place(next.Position, k) - model.Place(Current.Position, k);
        }

        // A step that is short against the ranges has not stalled, since they may be vast.
        int stalled =
            Current.Fitness.Value - next.Fitness.Value <= 1e-14 * next.Fitness.Value ? StalledIterations + 1 : 0;
        MoveTo(space, next);
        (StalledIterations, BestFitness) = (stalled, next.Fitness);
        next.Position.CopyTo(Best, 0);
    }
}
