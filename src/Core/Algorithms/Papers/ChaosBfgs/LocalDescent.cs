using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Papers.ChaosBfgs;

/// <summary>BFGS, or steepest descent, inside the box. From an infeasible point it descends the violation.</summary>
internal sealed class LocalDescent(SearchContext context, ChaosBfgsOptions options, DescentState state)
{
    private const int MostHalvings = 40;
    private const double Armijo = 1e-4;

    private readonly CentralDifferences differences = new(context, options.DifferenceStep);
    private readonly double[] direction = new double[context.Dimension];
    private readonly double[] trial = new double[context.Dimension];

    /// <summary>Sets out from a valid point, with H the identity.</summary>
    public void Begin(ReadOnlySpan<double> position, Fitness fitness)
    {
        position.CopyTo(state.Point.Position);
        state.Point.Fitness = fitness;
        (state.IsRunning, state.Iteration, state.Probed) = (true, 0, 0);
        Forget();
    }

    /// <summary>Probes a slice of the gradient and, if that completes it, moves once.</summary>
    public async ValueTask StepAsync()
    {
        state.Probed = await differences.AdvanceAsync(state.Point, state.Gradient, state.Probed);
        if (state.Probed < differences.Count)
        {
            return;
        }

        state.Probed = 0;
        Learn();
        state.IsRunning = Aim() && await SearchLineAsync() && ++state.Iteration < options.MostIterations;
    }

    private void Forget()
    {
        state.Hessian.Count = 0;
        Array.Clear(state.LastStep);
    }

    /// <summary>Updates H with the last step s, and y, the change in the gradient of the free coordinates.</summary>
    private void Learn()
    {
        Span<double> y = direction;
        for (int j = 0; j < y.Length; j++)
        {
            y[j] = state.LastStep[j] == 0 && IsHeld(j) ? 0 : state.Gradient[j] - state.LastGradient[j];
        }

        state.Hessian.Update(state.LastStep, y, options.Remembered(y.Length));
        state.Gradient.CopyTo(state.LastGradient, 0);
    }

    /// <summary>Whether the slope pushes a coordinate out through the bound that it is on.</summary>
    private bool IsHeld(int j) => state.Gradient[j] > 0
        ? state.Point.Position[j] <= context.Space.Lower[j]
        : state.Point.Position[j] >= context.Space.Upper[j];

    /// <summary>Sets the direction −H·g, and says whether there is a slope to follow.</summary>
    private bool Aim()
    {
        double steepest = 0;
        for (int j = 0; j < direction.Length; j++)
        {
            direction[j] = IsHeld(j) ? 0 : -state.Gradient[j];
            steepest = Math.Max(steepest, Math.Abs(direction[j]));
        }

        if (steepest <= options.GradientTolerance)
        {
            return false;
        }

        state.Hessian.Multiply(direction);
        double scale = 1;
        for (int j = 0; j < direction.Length; j++)
        {
            if (!double.IsFinite(direction[j]))
            {
                return false;
            }

            direction[j] = IsHeld(j) ? 0 : direction[j];
            scale = Math.Min(scale, options.StepLimit * context.Space.Width[j] / Math.Abs(direction[j]));
        }

        if (options.Descent == DescentMethod.Steepest || !state.LastStep.AsSpan().ContainsAnyExcept(0))
        {
            Scale(scale);
        }

        return true;
    }

    /// <summary>Halves the clipped step until Armijo's condition holds, and says whether it did.</summary>
    private async ValueTask<bool> SearchLineAsync()
    {
        (double[] x, Fitness here) = (state.Point.Position, state.Point.Fitness);
        for (int halvings = 0; halvings <= MostHalvings; halvings++, Scale(0.5))
        {
            for (int j = 0; j < x.Length; j++)
            {
                trial[j] = Math.Clamp(x[j] + direction[j], context.Space.Lower[j], context.Space.Upper[j]);
                state.LastStep[j] = trial[j] - x[j];
            }

            if (trial.AsSpan().SequenceEqual(x))
            {
                break;
            }

            Fitness there = await context.Evaluator.EvaluateAsync(trial);
            bool becameFeasible = there.IsFeasible && !here.IsFeasible;
            double change = CentralDifferences.Level(there, here) - CentralDifferences.Level(here, here);
            bool suffices = becameFeasible || change <= Armijo * InverseHessian.Dot(state.Gradient, state.LastStep);
            if (suffices && state.Point.Offer(trial, there))
            {
                if (becameFeasible)
                {
                    // What H has learnt is the curvature of the violation, not of the value.
                    Forget();
                }

                return true;
            }
        }

        return false;
    }

    private void Scale(double factor)
    {
        foreach (ref double component in direction.AsSpan())
        {
            component *= factor;
        }
    }
}

internal sealed class DescentState
{
    public required Incumbent Point { get; init; }

    public required double[] Gradient { get; init; }

    public required double[] LastGradient { get; init; }

    /// <summary>s. It is zero before the first step.</summary>
    public required double[] LastStep { get; init; }

    public InverseHessian Hessian { get; init; } = new();

    public bool IsRunning { get; set; }

    public int Iteration { get; set; }

    /// <summary>How many slopes of <see cref="Gradient"/> are those of the present point.</summary>
    public int Probed { get; set; }

    public static DescentState Idle(SearchSpace space) => new()
    {
        Point = Incumbent.None(space),
        Gradient = new double[space.Dimension],
        LastGradient = new double[space.Dimension],
        LastStep = new double[space.Dimension],
    };
}
