using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Parts;

/// <summary>Step sizes that are inherited and mutated along with the points.</summary>
internal sealed class StepSizes(SearchContext context, IStepSizeOptions options, int population)
{
    /// <summary>exp(τ1·N): the factor that all coordinates of a child share.</summary>
    private readonly double[] shared = new double[LaneMatrix.Pad(population)];

    /// <summary>Normal numbers are drawn a few at a time, so that they stay in the nearest cache.</summary>
    private readonly float[] normals = new float[1024];

    public static LaneMatrix Initial(SearchSpace space, IStepSizeOptions options, int population)
    {
        var steps = new LaneMatrix(space.Dimension, population);
        Array.Fill(steps.Data, options.InitialStep ?? (3 * Math.Sqrt(space.Dimension)));
        return steps;
    }

    /// <summary>A standard Cauchy number from a uniform one in (0, 1): cot πu, to seven digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Cauchy(Vector<double> u)
    {
        // With the poles at 0 and 1 divided out, a short polynomial is left.
        Vector<double> t = new Vector<double>(0.5) - u, z = t * t, w = z * z;
        Vector<double> p = new Vector<double>(-0.134928187) - (z * 0.05090365135) - (w * 0.02998926172);
        return t * (new Vector<double>(0.7853981382) - (z * 0.5577312432) + (w * p)) / (u * (Vector<double>.One - u));
    }

    /// <summary>
    /// σ′ = σ·exp(τ1·N + τ2·N_j), with τ1 = 1/√(2n) and τ2 = 1/√(2√n), between the floor and the range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mutate(LaneMatrix parents, LaneMatrix children)
    {
        int n = context.Dimension;
        DrawFactors(1 / Math.Sqrt(2 * n), shared);
        DrawFactors(1 / Math.Sqrt(2 * Math.Sqrt(n)), children.Data);
        ReadOnlySpan<Vector<double>> common = Lanes.Of(shared);
        for (int j = 0; j < n; j++)
        {
            double width = context.Space.Width[j];
            Vector<double> floor = new(options.SmallestStep * Math.Min(1, width)), ceiling = new(width);
            Span<Vector<double>> sigma = parents.Vectors(j), child = children.Vectors(j);
            for (int v = 0; v < child.Length; v++)
            {
                child[v] = Vector.MinNative(Vector.MaxNative(sigma[v] * common[v] * child[v], floor), ceiling);
            }
        }
    }

    /// <summary>exp(τ·N). A random factor needs few digits, so it is computed in single precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawFactors(double tau, Span<double> factors)
    {
        for (; !factors.IsEmpty; factors = factors[Math.Min(factors.Length, normals.Length)..])
        {
            int count = Math.Min(factors.Length, normals.Length);
            Span<float> drawn = normals.AsSpan(0, (count + 31) / 32 * 32);
            context.RandomLanes.FillNormal(drawn);
            ReadOnlySpan<Vector<float>> from = MemoryMarshal.Cast<float, Vector<float>>(drawn);
            Span<Vector<double>> to = Lanes.Of(factors[..count]);
            for (int v = 0; v < to.Length; v += 2)
            {
                Vector<float> factor = SingleMath.Exp((float)tau * from[v / 2]);
                to[v] = Vector.WidenLower(factor);
                if (v + 1 < to.Length)
                {
                    to[v + 1] = Vector.WidenUpper(factor);
                }
            }
        }
    }
}
