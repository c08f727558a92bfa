using System.Text.Json.Serialization;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// What the descents share: the current point, finite differences that grow more careful when a step fails, the line
/// search, and the rules for giving up. They move the continuous coordinates, in units of the focus.
/// </summary>
internal abstract class GradientSolver : Solver
{
    private const double Epsilon = 2.2e-16;

    private FiniteDifferences? differences;

    public required Candidate Current { get; set; }

    /// <summary>0: forward differences. 1: central ones. Beyond: ever wider ones, for a rough objective.</summary>
    [JsonPropertyName("Care")]
    public int DifferenceLevel { get; set; }

    /// <summary>The run gives up once an iteration gains less than this share of its lag behind the best.</summary>
    [JsonPropertyName("Hopeless")]
    public double GiveUpRatio { get; set; }

    /// <summary>
    /// Whether narrow differences have worked before, so that wide ones are of no use to a run that lags.
    /// </summary>
    public bool TrustsDifferences { get; set; }

    public int Iterations { get; set; }

    /// <summary>The objective's recent gain for each iteration: a running mean.</summary>
    [JsonPropertyName("Pace")]
    public double RecentGain { get; set; }

    /// <summary>Iterations in a row that gained next to nothing.</summary>
    [JsonPropertyName("Crawls")]
    public int StalledIterations { get; set; }

    /// <summary>The objective's second derivative along a continuous coordinate; NaN where it is not known.</summary>
    protected virtual double Curvature(int k) => double.NaN;

    /// <summary>The gradients of the objective and the constraints at the current point.</summary>
    protected ValueTask<SparseVector[]> MeasureAsync(SearchContext context)
    {
        SearchSpace space = context.Space;
        double[] steps = new double[space.Continuous.Length];
        for (int k = 0; k < steps.Length; k++)
        {
            int j = space.Continuous[k];
            double x = Math.Abs(Current.Position[j]);
            double size = Math.Clamp(x, 1e-3 * space.Width[j], space.Upper[j] - space.Lower[j]);

            // This step balances the rounding of the value against the error from the curvature.
            double balanced = 2 * space.Width[j] * Math.Sqrt(Epsilon * Math.Abs(Current.Fitness.Value) / Curvature(k));
            double step = DifferenceLevel >= 2 || Current.Constraints.Length > 0 || double.IsNaN(balanced)
                ? 3e-8 * size
                : Math.Clamp(balanced, 1e-10 * size, 1e-6 * size);
            steps[k] = Math.Max(step * PortableMath.Pow(10, DifferenceLevel), 16 * Epsilon * x);
        }

        return (
            differences ??= new FiniteDifferences(context)).MeasureAsync(Current, steps, central: DifferenceLevel > 0);
    }

    /// <summary>Limits a program's step to the room that the current point has inside the box.</summary>
    protected void Confine(ConvexProgram program, SearchSpace space)
    {
        for (int k = 0; k < space.Continuous.Length; k++)
        {
            int j = space.Continuous[k];
            program.Lower[k] = (space.Lower[j] - Current.Position[j]) / space.Width[j];
            program.Upper[k] = (space.Upper[j] - Current.Position[j]) / space.Width[j];
        }
    }

    /// <summary>Evaluates the current point moved by a multiple of a step.</summary>
    protected async ValueTask<Candidate> TryAsync(SearchContext context, double[] step, double multiple)
    {
        double[] position = [.. Current.Position];
        for (int k = 0; k < step.Length; k++)
        {
            int j = context.Space.Continuous[k];
            position[j] += multiple * step[k] * context.Space.Width[j];
        }

        Candidate trial = await context.Evaluator.MeasureAsync(position);
        if (trial.Fitness.Beats(BestFitness))
        {
            BestFitness = trial.Fitness;
            position.CopyTo(Best, 0);
        }

        return trial;
    }

    /// <summary>
    /// Searches along a step for a lower merit, by parabolas. A gradient costs an evaluation for each coordinate, so a
    /// few more to come near the line's minimum pay. Null where no multiple of the step helps.
    /// </summary>
    /// <param name="context">The search's context.</param>
    /// <param name="step">The direction, and its expected length.</param>
    /// <param name="slope">The merit's derivative along it, below 0.</param>
    /// <param name="full">The point at the whole step.</param>
    /// <param name="extend">Whether to look beyond the whole step.</param>
    protected async ValueTask<Candidate?> SearchLineAsync(
        SearchContext context, double[] step, double slope, Candidate full, bool extend)
    {
        double start = Merit(Current), length = Dense.MaxAbs(step);
        (double At, double Rise, Candidate? Point) best = (0, 0, null);
        (double at, Candidate trial) = (1, full);
        for (int tries = 0; tries < 20; tries++)
        {
            double rise = trial.Fitness.IsFailed ? double.PositiveInfinity : Merit(trial) - start;
            bool better = rise < best.Rise;
            if (best.Point is not null && !better)
            {
                break;
            }

            best = better ? (at, rise, trial) : best;
            double bend = rise - (slope * at);
            double lowest = bend > 0 ? -slope * at * at / (2 * bend) : double.PositiveInfinity;
            if (better && (!extend || (lowest < 1.5 * at && lowest > at / 1.5)))
            {
                break;
            }

            double next = !better ? Math.Clamp(lowest, (double.IsFinite(rise) ? 0.02 : 0.3) * at, 0.5 * at)
                : Math.Min(Math.Min(lowest, 4 * at), 1 / length);

            // A step that has to shrink so far can only gain by noise. Better differences are the way on.
            bool doubtful = DifferenceLevel < 2 && next < 0.01 && next * length < 1e-5;
            if (doubtful || next == at || -slope * next <= Epsilon * Math.Abs(start) || next * length < 1e-18)
            {
                break;
            }

            (at, trial) = (next, await TryAsync(context, step, next));
        }

        return best.Point;
    }

    /// <summary>
    /// Whether the first differences measured noise, as a simulator's inner solver makes it: they promised far more
    /// than the step brought, and a very short step does not bear them out. The next ones are then wide enough.
    /// </summary>
    protected async ValueTask<bool> FindsNoiseAsync(SearchContext context, double[] step, double slope, Candidate full)
    {
        double excess = -slope / Math.Abs(Merit(full) - Merit(Current));
        if (Iterations > 0 || DifferenceLevel > 0 || !Current.Fitness.IsFeasible || !(excess > 5))
        {
            return false;
        }

        double multiple = 1e-7 / Dense.MaxAbs(step);
        Candidate probe = await TryAsync(context, step, multiple);
        if (probe.Fitness.IsFailed || Merit(probe) - Merit(Current) < 0.3 * multiple * slope)
        {
            return false;
        }

        DifferenceLevel = (int)Math.Min(3 + PortableMath.Log10(excess), 5);
        return true;
    }

    /// <summary>What the line search lowers.</summary>
    protected virtual double Merit(Candidate point) => point.Fitness.Value;

    /// <summary>Moves to a point, and gives the step that led there.</summary>
    protected double[] MoveTo(SearchSpace space, Candidate next)
    {
        double[] step = new double[space.Continuous.Length];
        for (int k = 0; k < step.Length; k++)
        {
            int j = space.Continuous[k];
            step[k] = (next.Position[j] - Current.Position[j]) / space.Width[j];
        }

        double gain = Merit(Current) - Merit(next);
        RecentGain = Iterations++ == 0 ? gain : (0.5 * RecentGain) + (0.5 * gain);
        bool stalled = gain <= 1e-14 * Math.Abs(Merit(next)) || Dense.MaxAbs(step) < 1e-15;
        StalledIterations = stalled ? StalledIterations + 1 : 0;
        Current = next;
        return step;
    }

    /// <summary>After a step: whether to go on.</summary>
    protected StepOutcome Judge(SearchContext context)
    {
        bool givesUp = Iterations > 1 && RecentGain < GiveUpRatio * Lag(context);
        bool isTooLong = Iterations > 20 * (5 + context.Space.Continuous.Length);
        return givesUp || isTooLong || StalledIterations >= 3 ? StepOutcome.Converged : StepOutcome.Searching;
    }

    /// <summary>After a failed step: measures more carefully, unless that is in vain.</summary>
    protected StepOutcome RefineDifferences(SearchContext context)
    {
        // Only an objective that never gave way is worth very wide differences: it may be rounded.
        bool isAhead = GiveUpRatio == 0 || BestFitness == context.Evaluator.BestFitness;
        int most = TrustsDifferences && !isAhead && Iterations < 3 ? 0 : Iterations < 3 ? 4 : 2;
        bool givesUp = Iterations >= 3 && RecentGain < 0.01 * Lag(context);
        return DifferenceLevel++ >= most || givesUp ? StepOutcome.Converged : StepOutcome.Searching;
    }
}
