using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Chaos;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Papers.ChaosAlopex;

/// <summary>
/// Skew tent sampling with Alopex (Jiang, Wang and Jiang). Each round has these steps.
/// <list type="number">
/// <item>Evaluate a number of points of the box, with a chaotic orbit for each coordinate.</item>
/// <item>From the best of them, take an <see cref="AlopexWalk"/>: all coordinates move at each step, more likely in the
/// direction that last went with a fall in value. The best point seen is x*.</item>
/// <item>Stop if the least number of rounds has passed, and this one gained less than the tolerance.</item>
/// <item>Restart the orbits from x*·(1 + e), with a small random e for each coordinate.</item>
/// </list>
/// Unlike the paper's, the walk starts from the round's best point even if x* is better, and short steps do not end it.
/// </summary>
internal sealed class ChaosAlopex : ISearch
{
    private readonly SearchContext context;
    private readonly ChaosAlopexOptions options;
    private readonly ChaosAlopexState state;

    public ChaosAlopex(SearchContext context, ChaosAlopexOptions options, ChaosAlopexState? saved)
    {
        this.context = context;
        this.options = options;
        state = saved ?? new ChaosAlopexState
        {
            Sweep = new ChaoticSweep
            {
                Orbits = new Orbits(options.Map, context.Dimension, context.Random),
                Best = Incumbent.None(context.Space),
            },
            Walk = AlopexWalk.Idle(context.Dimension, options),
            Best = Incumbent.None(context.Space),
        };
        if (saved is null && context.Start is { } start)
        {
            Receive(start);
            SeedOrbits(perturbation: 0);
        }
    }

    public static Algorithm Algorithm { get; } =
        new Algorithm<ChaosAlopexOptions, ChaosAlopexState>(
            (context, options, saved) => new ChaosAlopex(context, options, saved))
        {
            Name = "chaos-alopex",
            Summary = "Skew tent sampling, with an Alopex walk from each round's best point (Jiang, Wang and Jiang).",
            Topology = Topology.Full,
        };

    public object State => state;

    public async ValueTask<StepOutcome> StepAsync()
    {
        ChaoticSweep sweep = state.Sweep;
        if (sweep.Done < options.Points)
        {
            // Step 1.
            await sweep.AdvanceAsync(context.Evaluator, options.Points, context.Space.Lower, context.Space.Upper);
            state.Best.Offer(sweep.Best.Position, sweep.Best.Fitness);
            if (sweep.Done == options.Points)
            {
                state.Walk.Begin(sweep.Best.Position, sweep.Best.Fitness, options.StepLength);
            }

            return StepOutcome.Searching;
        }

        // Step 2, unless the round has no valid point to walk from.
        if (!sweep.Best.Fitness.IsFailed)
        {
            await state.Walk.AdvanceAsync(context, options.Steps, options.Shrink, state.Best);
            if (state.Walk.Steps < options.Steps)
            {
                return StepOutcome.Searching;
            }
        }

        // Step 3.
        double gain = Incumbent.Gain(state.BeforeRound, state.Best.Fitness);
        if (state.Round++ > options.MinRounds && gain < options.Tolerance)
        {
            return StepOutcome.Converged;
        }

        // Step 4.
        state.BeforeRound = state.Best.Fitness;
        sweep.Reset();
        SeedOrbits(options.Perturbation);
        return StepOutcome.Searching;
    }

    /// <summary>It becomes x* and, if it comes during a sweep, one of that round's points.</summary>
    public void Receive(Candidate migrant)
    {
        state.Best.Offer(migrant.Position, migrant.Fitness);
        state.Sweep.Best.Offer(migrant.Position, migrant.Fitness);
    }

    /// <summary>Restarts the orbits from x*·(1 + e), if there is an x*.</summary>
    private void SeedOrbits(double perturbation)
    {
        for (int j = 0; j < context.Dimension && !state.Best.Fitness.IsFailed; j++)
        {
            double x = state.Best.Position[j] * (1 + context.Random.NextDouble(-perturbation, perturbation));
            state.Sweep.Orbits.Seed(j, (x - context.Space.Lower[j]) / context.Space.Width[j]);
        }
    }
}

internal sealed class ChaosAlopexState
{
    public required ChaoticSweep Sweep { get; init; }

    public required AlopexWalk Walk { get; init; }

    public required Incumbent Best { get; init; }

    /// <summary>t.</summary>
    public long Round { get; set; } = 1;

    public Fitness BeforeRound { get; set; } = Fitness.Failed;
}
