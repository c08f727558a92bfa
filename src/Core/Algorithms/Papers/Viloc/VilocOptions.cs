using ChaosOpt.Chaos;

namespace ChaosOpt.Algorithms.Papers.Viloc;

internal enum VilocVariant
{
    /// <summary>The paper's, which is drawn to the origin and to the middle of the box.</summary>
    Published,

    /// <summary>The same cycle, with steps that depend neither on the origin nor on the variables' units.</summary>
    ShiftInvariant,
}

internal sealed record VilocOptions : AlgorithmOptions
{
    [Option("The paper's algorithm, or a variant without its pull towards the origin.")]
    public VilocVariant Variant { get; init; } = VilocVariant.Published;

    [Option("The source of the chaotic vector u.")]
    public ChaoticMap Map { get; init; } = ChaoticMap.Fuch;

    [Option("M1: coarse iterations in a cycle, of three trials each.", Min = 1)]
    public int CoarseSteps { get; init; } = 5;

    [Option("M2: fine iterations in a cycle, of two trials each. θ is 1 − 1/k in the k-th of them.", Min = 0)]
    public int FineSteps { get; init; } = 15;

    [Option("Try the contraction of the best point in each coarse iteration.")]
    public bool Contraction { get; init; } = true;

    [Option("δ: how far the interval's ends move, relative to its width. Published variant only.", Min = 0, Max = 1)]
    public double IntervalShift { get; init; } = 0.5;

    [Option("The mean of the fine step's factor η, which stays within 0.01 to 0.9.", Min = 0.01, Max = 0.9)]
    public double StepMean { get; init; } = 0.455;

    [Option("The standard deviation of η.", Min = 0, Max = 1)]
    public double StepDeviation { get; init; } = 0.148;

    [Option("The widths' factor after a cycle with no improvement. Shift-invariant variant only.", Above = 0, Max = 1)]
    public double Shrink { get; init; } = 0.8;

    [Option("Change about two coordinates in a trial, not all. Shift-invariant variant only.")]
    public bool FewCoordinates { get; init; } = true;

    public override string? Note => Variant == VilocVariant.Published
        ? "viloc as published is biased towards the origin. "
            + "To avoid that, set variant = \"shift-invariant\" under [search.options]."
        : null;

    public override double Numbers(int dimension) => 24.0 * dimension;

    public override double Work(int dimension) => 200 + (60.0 * dimension);
}
