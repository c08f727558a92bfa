using ChaosOpt.Space;

namespace ChaosOpt.Beliefs;

/// <summary>What the belief space tells the islands. Nobody changes its arrays.</summary>
/// <param name="Era">How often the whole culture has started anew.</param>
/// <param name="Norms">The normative box [l, u].</param>
/// <param name="CauchyShare">P: the probability that a child comes from the Cauchy operator.</param>
/// <param name="LowCells">The grid's cells that are labelled Low.</param>
/// <param name="HighSamples">The best sample of each cell that is labelled High. With Low cells there is one.</param>
internal sealed record Knowledge(
    int Era, Box Norms, double CauchyShare, IReadOnlyList<Box> LowCells, IReadOnlyList<Sample> HighSamples)
{
    /// <summary>What is believed before any individual has been accepted.</summary>
    public static Knowledge Initial(SearchSpace space) =>
        new(0, new Box(space.Lower, space.Upper), OperatorShares.Even, [], []);
}

/// <summary>An accepted individual. Its evaluation was valid, and nobody changes its arrays.</summary>
/// <param name="Position">Its coordinates x.</param>
/// <param name="Steps">Its step sizes σ; none where the algorithm has none.</param>
/// <param name="Fitness">How good it is.</param>
internal sealed record Sample(double[] Position, double[] Steps, Fitness Fitness);
