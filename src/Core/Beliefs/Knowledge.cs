using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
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

/// <summary>A part of the search space between two corners.</summary>
internal sealed record Box(double[] Lower, double[] Upper)
{
    /// <summary>
    /// Clears the lanes of the points that lie outside it, or on an upper face, and says whether any lane is left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Sift(LaneMatrix points, Span<Vector<long>> lanes)
    {
        for (int j = 0; j < Lower.Length; j++)
        {
            ReadOnlySpan<Vector<double>> x = points.Vectors(j)[..lanes.Length];
            Vector<double> lower = new(Lower[j]), upper = new(Upper[j]);
            Vector<long> left = Vector<long>.Zero;
            for (int v = 0; v < lanes.Length; v++)
            {
                left |= lanes[v] &= Vector.GreaterThanOrEqual(x[v], lower) & Vector.LessThan(x[v], upper);
            }

            if (left == Vector<long>.Zero)
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>An accepted individual. Its evaluation was valid, and nobody changes its arrays.</summary>
/// <param name="Position">Its coordinates x.</param>
/// <param name="Steps">Its step sizes σ; none where the algorithm has none.</param>
/// <param name="Fitness">How good it is.</param>
internal sealed record Sample(double[] Position, double[] Steps, Fitness Fitness);
