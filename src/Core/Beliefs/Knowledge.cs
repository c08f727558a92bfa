using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;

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

/// <summary>A part of the search space between two corners.</summary>
internal sealed record Box(double[] Lower, double[] Upper)
{
    /// <summary>Which points of that vector of columns lie in it, the upper faces left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<long> Holds(LaneMatrix points, int vector)
    {
        Vector<long> inside = Vector<long>.AllBitsSet;
        ReadOnlySpan<Vector<double>> x = Lanes.Of(points.Data);
        ReadOnlySpan<double> lower = Lower, upper = Upper;
        int stride = points.Stride / Vector<double>.Count;

        // When to give up is hard for a processor to predict, so it is asked only at every fourth coordinate.
        for (int j = 0, at = vector; j < lower.Length && (j % 4 != 0 || inside != Vector<long>.Zero); j++, at += stride)
        {
            inside &= Vector.GreaterThanOrEqual(x[at], new Vector<double>(lower[j]))
                & Vector.LessThan(x[at], new Vector<double>(upper[j]));
        }

        return inside;
    }
}

/// <summary>An accepted individual. Its evaluation was valid, and nobody changes its arrays.</summary>
/// <param name="Position">Its coordinates x.</param>
/// <param name="Steps">Its step sizes σ; none where the algorithm has none.</param>
/// <param name="Fitness">How good it is.</param>
internal sealed record Sample(double[] Position, double[] Steps, Fitness Fitness);
