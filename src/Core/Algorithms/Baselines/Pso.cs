using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>Particle swarm optimization with an inertia that falls linearly over the run.</summary>
internal sealed class Pso(SearchContext context, PsoOptions options, PsoState? saved) : ISearch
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
        };

    public object State => state;

    public async ValueTask<StepOutcome> StepAsync()
    {
        if (state.Iteration > 0)
        {
            double progress = (double)state.Iteration / state.Iterations;
            state.Swarm.Fly(context, options, options.Inertia + (progress * (options.FinalInertia - options.Inertia)));
        }

        await context.Evaluator.EvaluateAsync(state.Swarm.Particles);
        state.Swarm.Remember();
        return state.Iteration++ < state.Iterations ? StepOutcome.Searching : StepOutcome.Converged;
    }

    public void Receive(Candidate migrant) => state.Swarm.Receive(migrant);
}

internal sealed class PsoState
{
    public required Swarm Swarm { get; init; }

    public required long Iterations { get; init; }

    public long Iteration { get; set; }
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

    public override double Numbers(int dimension) => 4.0 * (Particles + 8) * dimension;
}
