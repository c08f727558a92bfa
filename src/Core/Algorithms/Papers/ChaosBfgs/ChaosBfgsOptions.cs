using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Chaos;

namespace ChaosOpt.Algorithms.Papers.ChaosBfgs;

internal enum DescentMethod
{
    Bfgs,

    /// <summary>Along the negative gradient, with every step capped.</summary>
    Steepest,
}

internal sealed record ChaosBfgsOptions : AlgorithmOptions
{
    [Option("The source of the chaotic points.")]
    public ChaoticMap Map { get; init; } = ChaoticMap.Logistic;

    [Option("M: chaotic points in a round.", Min = 1)]
    public int Points { get; init; } = 500;

    [Option("r: chaotic values outside [r, 1 − r] are discarded; 0 is the unscreened algorithm.", Min = 0, Max = 0.49)]
    public double Screen { get; init; } = 0.1;

    [Option("From the second round on, sample only in a window around the best point.")]
    public bool FineSearch { get; init; }

    [Option("t: in round k the window reaches t/k to each side, in chaotic values.", Above = 0, Max = 1)]
    public double Window { get; init; } = 0.025;

    [Option("ε: a round that gains no more than this is the last.", Min = 0)]
    public double Tolerance { get; init; } = 1e-6;

    [Option("Rounds before that rule applies.", Min = 0)]
    public int MinRounds { get; init; } = 1;

    [Option("The local search.")]
    public DescentMethod Descent { get; init; } = DescentMethod.Bfgs;

    [Option("The most iterations of a local search. By default 200, or 50 for steepest descent.", Min = 1)]
    public int? Iterations { get; init; }

    [Option("The cap on the first step, or on every steepest one, as a fraction of each range.", Above = 0, Max = 1)]
    public double StepLimit { get; init; } = 0.01;

    [Option("The step of central differences is this times max(1, |x|).", Above = 0, Max = 1)]
    public double DifferenceStep { get; init; } = 1e-6;

    [Option("A local search ends when no component of the gradient exceeds this.", Min = 0)]
    public double GradientTolerance { get; init; } = 1e-8;

    [Option("Steps that BFGS remembers. By default all, up to max(5, 200,000 / variables).", Min = 1)]
    public int? Memory { get; init; }

    public int MostIterations => Iterations ?? (Descent == DescentMethod.Bfgs ? 200 : 50);

    public int Remembered(int dimension) => Descent == DescentMethod.Steepest
        ? 0
        : Math.Min(MostIterations, Memory ?? Math.Max(5, 200_000 / Math.Max(1, dimension)));

    public override int Concurrency(int dimension, long budget) => 2 * dimension;

    public override double Numbers(int dimension) =>
        2.0 * (16.0 + Remembered(dimension) + ChaoticSweep.SliceSize(dimension)) * dimension;

    public override double Work(int dimension) => 40.0 * dimension;
}
