using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>Particle swarm optimization with an inertia that falls linearly over the run.</summary>
internal sealed class Pso(SearchContext context, PsoOptions options, PsoState? saved) : ISearch, IProposer
{
    private readonly PsoState state = saved ?? new PsoState
    {
        Swarm = Swarm.Scatter(context, options.Particles),
        Iterations = options.Iterations
            ?? Math.Clamp(context.Remaining / options.Particles, 1, Math.Max(2000, 100L * context.Dimension)),
    };

    public static Algorithm Algorithm { get; } =
        new Algorithm<PsoOptions, PsoState>((context, options, saved) => new Pso(context, options, saved))
        {
            Name = "pso",
            Summary = "Particle swarm optimization with falling inertia.",
            FillsWindow = true,
        };

    public object State => state;

    public IProposer Proposer => this;

    public async ValueTask<StepOutcome> StepAsync()
    {
        if (context.IsAsynchronous)
        {
            await context.Evaluator.Window.AdvanceAsync(this);
            long iteration = state.Flights / options.Particles;
            return iteration <= state.Iterations ? StepOutcome.Searching : StepOutcome.Converged;
        }

        if (state.Iteration > 0)
        {
            state.Swarm.Fly(context, options, InertiaAt(state.Iteration));
        }

        await context.Evaluator.EvaluateAsync(state.Swarm.Particles);
        state.Swarm.Remember();
        return state.Iteration++ < state.Iterations ? StepOutcome.Searching : StepOutcome.Converged;
    }

    public void Receive(Candidate migrant) => state.Swarm.Receive(migrant);

    /// <summary>
    /// In an asynchronous study the particles take turns, and each follows the bests that have been told.
    /// </summary>
    public double[] Propose(long number, IReadOnlyList<PendingTrial> pending)
    {
        int particle = state.Swarm.Particles.MemberOf(number);
        if (state.Flights++ / options.Particles is > 0 and long iteration && !state.Swarm.BestFitness.IsFailed)
        {
            state.Swarm.Fly(context, options, InertiaAt(iteration), particle);
        }
        else
        {
            state.Swarm.Particles.Points.WriteColumn(particle, context.RandomPoint());
        }

        return state.Swarm.Particles.Points.Column(particle);
    }

    public void Tell(PendingTrial trial, Observation result) =>
        state.Swarm.Remember(state.Swarm.Particles.MemberOf(trial.Number), result.Candidate);

    private double InertiaAt(long iteration) =>
        options.Inertia
            + (Math.Min(1, (double)iteration / state.Iterations) * (options.FinalInertia - options.Inertia));
}

internal sealed class PsoState
{
    public required Swarm Swarm { get; init; }

    public required long Iterations { get; init; }

    public long Iteration { get; set; }

    /// <summary>The single particles that have been proposed, in an asynchronous study.</summary>
    public long Flights { get; set; }
}

internal sealed record PsoOptions : SwarmOptions
{
    [Option("Particles on each island.", Min = 2, Max = 1_000_000)]
    public int Particles { get; init; } = 30;

    [Option("The inertia ω at the start.", Min = 0, Max = 2)]
    public double Inertia { get; init; } = 0.9;

    [Option("The inertia ω at the end.", Min = 0, Max = 2)]
    public double FinalInertia { get; init; } = 0.2;

    [Option(
        "Iterations of one run. By default those that the budget allows, up to max(2000, 100 × variables).", Min = 1)]
    public int? Iterations { get; init; }

    public override int Concurrency(int dimension, long budget) => Particles;

    public override double Numbers(int dimension) => 4.0 * (Particles + 8) * dimension;
}
