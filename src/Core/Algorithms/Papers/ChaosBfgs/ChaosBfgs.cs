using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Chaos;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Papers.ChaosBfgs;

/// <summary>
/// Chaotic sampling with BFGS (Yang and Li, 2004). Each round k has these steps.
/// <list type="number">
/// <item>Evaluate a number of chaotic points. The screen drops an orbit's values outside [r, 1 − r], where the logistic
/// map crowds them.</item>
/// <item>If the best of them beats x*, run BFGS from it with central differences (<see cref="LocalDescent"/>). Its end
/// is the new x*.</item>
/// <item>Stop if the least number of rounds has passed, and this one gained no more than the tolerance. Otherwise go
/// on; with fine search, the next round samples only a window around x* that shrinks as t/k.</item>
/// </list>
/// The paper starts the next round's orbits from x*. Here they go on, and x* is only the value to beat.
/// </summary>
internal sealed class ChaosBfgs : ISearch
{
    private readonly SearchContext context;
    private readonly ChaosBfgsOptions options;
    private readonly ChaosBfgsState state;
    private readonly LocalDescent descent;

    public ChaosBfgs(SearchContext context, ChaosBfgsOptions options, ChaosBfgsState? saved)
    {
        this.context = context;
        this.options = options;
        state = saved ?? new ChaosBfgsState
        {
            Sweep = new ChaoticSweep
            {
                Orbits = new Orbits(options.Map, context.Dimension, context.Random, options.Screen),
                Best = Incumbent.None(context.Space),
            },
            Descent = DescentState.Idle(context.Space),
            Best = Incumbent.None(context.Space),
            Lower = [.. context.Space.Lower],
            Upper = [.. context.Space.Upper],
        };
        descent = new LocalDescent(context, options, state.Descent);
        if (saved is null && context.Start is { } start)
        {
            descent.Begin(start.Position, start.Fitness);
        }
    }

    public static Algorithm Algorithm { get; } =
        new Algorithm<ChaosBfgsOptions, ChaosBfgsState>(
            (context, options, saved) => new ChaosBfgs(context, options, saved))
        {
            Name = "chaos-bfgs",
            Summary = "Screened chaotic sampling, with BFGS from each new best point (Yang and Li, 2004).",
            Topology = Topology.Full,
        };

    public object State => state;

    public async ValueTask<StepOutcome> StepAsync()
    {
        ChaoticSweep sweep = state.Sweep;
        if (state.Descent.IsRunning)
        {
            // Step 2.
            await descent.StepAsync();
            state.Best.Offer(state.Descent.Point.Position, state.Descent.Point.Fitness);
        }
        else
        {
            // Step 1.
            await sweep.AdvanceAsync(context.Evaluator, options.Points, state.Lower, state.Upper);
            if (sweep.Done == options.Points && sweep.Best.Fitness.Beats(state.Best.Fitness))
            {
                descent.Begin(sweep.Best.Position, sweep.Best.Fitness);
            }
        }

        return state.Descent.IsRunning || sweep.Done < options.Points ? StepOutcome.Searching : EndRound();
    }

    /// <summary>It becomes the value to beat and the window's centre. Its finder descends from it.</summary>
    public void Receive(Candidate migrant) => state.Best.Offer(migrant.Position, migrant.Fitness);

    /// <summary>Equation 10: the reach of z* ± t/k, as a share of the range that [r, 1 − r] spans.</summary>
    internal static double WindowReach(double t, long k, double r) => t / k / (1 - (2 * r));

    /// <summary>Step 3.</summary>
    private StepOutcome EndRound()
    {
        double gain = Incumbent.Gain(state.BeforeRound, state.Best.Fitness);
        if (state.Round > options.MinRounds && gain <= options.Tolerance)
        {
            return StepOutcome.Converged;
        }

        state.Round++;
        state.BeforeRound = state.Best.Fitness;
        state.Sweep.Reset();
        if (options.FineSearch && !state.Best.Fitness.IsFailed)
        {
            SearchSpace space = context.Space;
            double reach = WindowReach(options.Window, state.Round, options.Screen);
            for (int j = 0; j < context.Dimension; j++)
            {
                state.Lower[j] = Math.Max(space.Lower[j], state.Best.Position[j] - (reach * space.Width[j]));
                state.Upper[j] = Math.Min(space.Upper[j], state.Best.Position[j] + (reach * space.Width[j]));
            }
        }

        return StepOutcome.Searching;
    }
}

internal sealed class ChaosBfgsState
{
    public required ChaoticSweep Sweep { get; init; }

    public required DescentState Descent { get; init; }

    public required Incumbent Best { get; init; }

    /// <summary>The lower corner of the box that this round samples.</summary>
    public required double[] Lower { get; init; }

    public required double[] Upper { get; init; }

    /// <summary>k.</summary>
    public long Round { get; set; } = 1;

    public Fitness BeforeRound { get; set; } = Fitness.Failed;
}
