using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Chaos;

namespace ChaosOpt.Algorithms.Papers.ChaosPso;

internal sealed record ChaosPsoOptions : SwarmOptions
{
    [Option("m: particles on each island.", Min = 2, Max = 1_000_000)]
    public int Particles { get; init; } = 50;

    [Option("The inertia ω.", Min = 0, Max = 2)]
    public double Inertia { get; init; } = 0.8;

    [Option("The share of the particles that get a chaotic local search and survive.", Above = 0, Max = 1)]
    public double EliteShare { get; init; } = 0.2;

    [Option(
        "K: the most chaotic trials for each of those particles, which moves to the first better one or to the last. "
        + "0 leaves the local search out.",
        Min = 0,
        Max = 1000)]
    public int ChaosSteps { get; init; } = 10;

    [Option("The map of the chaotic local search.")]
    public ChaoticMap Map { get; init; } = ChaoticMap.Logistic;

    [Option("Particles that move between updates of the swarm's best. By default all, as in the paper.", Min = 1)]
    public int? Batch { get; init; }

    [Option("Iterations of one run.", Min = 1)]
    public int Iterations { get; init; } = 8000;

    /// <summary>Whether an elite that finds no better point moves to its last trial. In 0.1.0 it stayed.</summary>
    public bool TakesLastPoint { get; private init; } = true;

    public override AlgorithmOptions AsFirstRelease() => this with { TakesLastPoint = false };

    public override int Concurrency(int dimension, long budget) => Math.Min(Batch ?? Particles, Particles);

    public override double Numbers(int dimension) => (9 + (5 * EliteShare)) * (Particles + 8) * dimension;

    public override double Work(int dimension) => 80.0 * dimension;
}
