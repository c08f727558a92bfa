using ChaosOpt.Algorithms.Local;
using ChaosOpt.Fits;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Fitting;

/// <summary>
/// A fit's way down to a minimum: Levenberg–Marquardt, and <see cref="Sqp"/> from where a constraint binds.
/// </summary>
internal sealed class FitDescent
{
    /// <summary>Null once it has ended.</summary>
    public Solver? Solver { get; set; }

    /// <summary>The best point so far.</summary>
    public required Candidate Point { get; set; }

    /// <inheritdoc cref="Minimum.IsFromStart"/>
    public bool IsFromStart { get; set; }

    /// <param name="from">Where it begins.</param>
    /// <param name="kind">What that point is.</param>
    /// <param name="isBrief">As for <see cref="LevenbergMarquardt.IsBrief"/>.</param>
    public static FitDescent From(Candidate from, DescentKind kind, bool isBrief = true)
    {
        bool isPolishing = kind == DescentKind.Minimum;
        var solver = new LevenbergMarquardt
        {
            Best = [.. from.Position],
            BestFitness = from.Fitness,
            Current = from,
            GiveUpRatio = kind == DescentKind.Start ? 0 : 0.02,
            StaysNear = kind == DescentKind.Start,
            IsBrief = isBrief,
            IsPolishing = isPolishing,
            Damping = isPolishing ? 1e-8 : 1e-3,
            Caution = isPolishing ? 0.01 : 1,
        };
        return new FitDescent
        {
            Point = from,
            IsFromStart = kind == DescentKind.Start,
            Solver = from.Fitness.IsFailed ? null : from.Fitness.IsFeasible ? solver : Constrained(solver),
        };
    }

    /// <summary>Takes a step, and says whether it has ended.</summary>
    public async ValueTask<bool> StepAsync(SearchContext context)
    {
        if (Solver is GradientSolver solver)
        {
            bool hasEnded = await solver.StepAsync(context) == StepOutcome.Converged;
            Point = solver.Current.Beats(Point) ? solver.Current : Point;
            Solver = !hasEnded ? solver : solver is LevenbergMarquardt { IsBlocked: true } ? Constrained(solver) : null;
            if (Solver is null && solver.BestFitness.Beats(Point.Fitness))
            {
                Point = await context.Evaluator.MeasureAsync([.. solver.Best]);
            }
        }

        return Solver is null;
    }

    private static Sqp Constrained(GradientSolver after) => new()
    {
        Best = [.. after.Current.Position],
        BestFitness = after.Current.Fitness,
        Current = after.Current,
        GiveUpRatio = after.GiveUpRatio,
        StepLimit = 0.05,
    };
}

/// <summary>What a descent begins at.</summary>
internal enum DescentKind
{
    Guess,

    /// <summary>The study's start.</summary>
    Start,

    /// <summary>A minimum on fewer rows.</summary>
    Minimum,
}
