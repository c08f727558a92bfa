using ChaosOpt.Chaos;

namespace ChaosOpt.Algorithms.Baselines;

internal enum ChaosSearchVariant
{
    OneStage,
    TwoStage,
    MutativeScale,
}

internal sealed record ChaosSearchOptions : AlgorithmOptions
{
    [Option("What follows the sweep of the whole box: nothing, a shrinking neighbourhood, or a shrinking box.")]
    public ChaosSearchVariant Variant { get; init; } = ChaosSearchVariant.TwoStage;

    [Option("The map whose orbits give the points.")]
    public ChaoticMap Map { get; init; } = ChaoticMap.Logistic;

    [Option("Failures in a row that end a stage. By default 1000, and 200 for mutative-scale.", Min = 1)]
    public int? Patience { get; init; }

    [Option("α: the first radius of two-stage's neighbourhood, as a fraction of each range.", Above = 0, Max = 1)]
    public double Radius { get; init; } = 0.01;

    [Option("The width's factor after each stage. By default 0.5, and 0.8 for mutative-scale.", Above = 0, Below = 1)]
    public double? Shrink { get; init; }

    [Option("Points that are offered at once. With 1, x* moves after every trial.", Min = 1, Max = 1_000_000)]
    public int Batch { get; init; } = 32;

    public override int Concurrency(int dimension, long budget) => Batch;

    public override double Numbers(int dimension) => 2.0 * (Batch + 16) * dimension;
}
