using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Beliefs;
using ChaosOpt.Chaos;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Papers.Caamm;

/// <summary>The local operator that is mixed with Cauchy mutation.</summary>
internal enum CaammVariant
{
    /// <summary>The paper's variant I.</summary>
    Chaotic,

    /// <summary>The paper's variant II.</summary>
    Gaussian,
}

internal sealed record CaammOptions : CultureOptions, IStepSizeOptions
{
    [Option("The local operator: chaotic is the paper's variant I, and gaussian its variant II.")]
    public CaammVariant Variant { get; init; } = CaammVariant.Chaotic;

    [Option("The map behind the chaotic operator.")]
    public ChaoticMap Map { get; init; } = ChaoticMap.Logistic;

    [Option("Lm: the orbits whose sum drives the chaotic operator.", Min = 1, Max = 1000)]
    public int Orbits { get; init; } = 10;

    [Option("m_s: the samples in the belief space's library.", Min = 1, Max = 1000)]
    public int Library { get; init; } = 20;

    [Option("α: the least share of either operator; 0.5 keeps them even.", Min = 0, Max = 0.5)]
    public double ShareFloor { get; init; } = 0.3;

    [Option(IStepSizeOptions.InitialSummary, Above = 0, Max = Limits.Bound)]
    public double? InitialStep { get; init; }

    [Option(IStepSizeOptions.SmallestSummary, Min = 0, Max = Limits.Bound)]
    public double SmallestStep { get; init; } = 1e-3;

    protected override int LongestInterval => 25;

    public override double Numbers(int dimension) => base.Numbers(dimension) + (4.0 * Library * dimension);

    public override BeliefRules Beliefs(long evaluations) =>
        base.Beliefs(evaluations) with { Library = Library, ShareFloor = ShareFloor };
}
