using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;

namespace ChaosOpt.Algorithms.Evolution;

/// <summary>Step sizes that are inherited and mutated along with the points.</summary>
internal sealed class StepSizes(SearchContext context, IStepSizeOptions options, int population)
{
    /// <summary>N: the normal number that all coordinates of a child share.</summary>
    private readonly double[] shared = new double[LaneMatrix.Pad(population)];

    public static LaneMatrix Initial(SearchSpace space, IStepSizeOptions options, int population)
    {
        var steps = new LaneMatrix(space.Dimension, population);
        Array.Fill(steps.Data, options.InitialStep ?? (3 * Math.Sqrt(space.Dimension)));
        return steps;
    }

    /// <summary>A standard Cauchy number from a uniform one in (0, 1): cot πu.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Cauchy(Vector<double> u)
    {
        Vector<double> turns = 0.5 * u;
        return LaneMath.CosTwoPi(turns) / LaneMath.CosTwoPi(turns - new Vector<double>(0.25));
    }

    /// <summary>
    /// σ′ = σ·exp(τ1·N + τ2·N_j), with τ1 = 1/√(2n) and τ2 = 1/√(2√n), between the floor and the range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mutate(LaneMatrix parents, LaneMatrix children)
    {
        int n = context.Dimension;
        Vector<double> tau1 = new(1 / Math.Sqrt(2 * n)), tau2 = new(1 / Math.Sqrt(2 * Math.Sqrt(n)));
        context.RandomLanes.FillNormal(shared);
        context.RandomLanes.FillNormal(children.Data);
        ReadOnlySpan<Vector<double>> normal = Lanes.Of(shared);
        for (int j = 0; j < n; j++)
        {
            double width = context.Space.Width[j];
            Vector<double> floor = new(options.SmallestStep * Math.Min(1, width)), ceiling = new(width);
            Span<Vector<double>> sigma = parents.Vectors(j), child = children.Vectors(j);
            for (int v = 0; v < child.Length; v++)
            {
                child[v] = Lanes.Clamp(sigma[v] * LaneMath.Exp((tau1 * normal[v]) + (tau2 * child[v])), floor, ceiling);
            }
        }
    }
}
