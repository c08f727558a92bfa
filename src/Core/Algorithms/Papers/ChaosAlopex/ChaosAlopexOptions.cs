using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Chaos;

namespace ChaosOpt.Algorithms.Papers.ChaosAlopex;

internal sealed record ChaosAlopexOptions : WalkOptions
{
    [Option("The source of the chaotic points.")]
    public ChaoticMap Map { get; init; } = ChaoticMap.SkewTent;

    [Option("M1: chaotic points in a round.", Min = 1)]
    public int Points { get; init; } = 300;

    [Option("M2: steps of a round's walk.", Min = 1)]
    public int Steps { get; init; } = 300;

    [Option("δ: the first step length, as a fraction of each variable's range.", Above = 0, Max = 1)]
    public double StepLength { get; init; } = 0.02;

    [Option("γ: a coordinate's step length is multiplied by this when it reverses.", Above = 0, Max = 1)]
    public double Shrink { get; init; } = 0.97;

    [Option("ε: a round that gains less than this is the last.", Min = 0)]
    public double Tolerance { get; init; } = 1e-6;

    [Option("M3: rounds before that rule applies.", Min = 0)]
    public int MinRounds { get; init; } = 20;

    [Option("After a round, the orbits restart from the best point times 1 ± up to this.", Min = 0, Max = 1)]
    public double Perturbation { get; init; } = 0.01;

    public override double Numbers(int dimension) => (24.0 + ChaoticSweep.SliceSize(dimension)) * dimension;
}
