using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Beliefs;
using ChaosOpt.Chaos;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Papers.Caamm;

/// <summary>
/// The adaptive cultural algorithm with mixed mutation: a far-reaching Cauchy operator that heeds the normative box,
/// and a local one that heeds the grid. Steps 3, 5 and 6 of a generation are the <see cref="BeliefSpace"/>'s.
/// </summary>
internal sealed class Caamm : CulturalProgram
{
    private readonly CaammState state;
    private readonly StepSizes steps;

    /// <summary>The local operator's d for each child.</summary>
    private readonly LaneMatrix directions;

    /// <summary>For each child, the uniform number that picks its operator: Cauchy below P.</summary>
    private readonly double[] lots;

    /// <summary>Masks with a lane for each child.</summary>
    private readonly Vector<long>[] isLocal, isInside, isLow;

    public Caamm(SearchContext context, CaammOptions options, CaammState? saved)
        : base(context, options, saved?.Population)
    {
        bool chaotic = options.Variant == CaammVariant.Chaotic;
        state = saved ?? new CaammState(
            Population, chaotic ? new SineSequence(options.Orbits, context.Random, options.Map) : null);
        steps = new StepSizes(context, options, options.Population);
        directions = new LaneMatrix(context.Dimension, options.Population);
        lots = new double[directions.Stride];
        int vectors = LaneMatrix.VectorsFor(lots.Length);
        (isLocal, isInside, isLow) = (new Vector<long>[vectors], new Vector<long>[vectors], new Vector<long>[vectors]);
    }

    public static Algorithm Algorithm { get; } =
        new Algorithm<CaammOptions, CaammState>((context, options, saved) => new Caamm(context, options, saved))
        {
            Name = "caamm",
            Summary = "Adaptive cultural algorithm that mixes Cauchy with chaotic or Gaussian mutation.",
            Topology = Topology.Full,
        };

    public override object State => state;

    /// <summary>Step 1.</summary>
    protected override void Mutate()
    {
        steps.Mutate(Population.Steps, ChildSteps);
        Context.RandomLanes.FillCoarse(lots);
        if (state.Chaos is null)
        {
            Context.RandomLanes.FillNormal(directions.Data);
        }
        else
        {
            state.Chaos.Fill(directions, Children.Count);
        }

        ApplyOperators();
        LeaveLowCells();
    }

    protected override void Succeed(ReadOnlySpan<(int Parent, int Child)> successions)
    {
        base.Succeed(successions);
        int cauchy = 0;
        foreach ((_, int child) in successions)
        {
            cauchy += lots[child] < Knowledge.CauchyShare ? 1 : 0;
        }

        Survivors = (Survivors.Cauchy + cauchy, Survivors.Local + successions.Length - cauchy);
    }

    /// <summary>Cauchy: x′ = x + σ′·C inside [l, u], and a uniform point of it outside. Local: x′ = x + σ′·d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyOperators()
    {
        Context.RandomLanes.FillCoarse(Children.Points.Data);
        ReadOnlySpan<Vector<double>> lot = Lanes.Of(lots);
        var share = new Vector<double>(Knowledge.CauchyShare);
        for (int j = 0; j < Context.Dimension; j++)
        {
            Vector<double> l = new(Knowledge.Norms.Lower[j]), u = new(Knowledge.Norms.Upper[j]);
            Span<Vector<double>> parent = Population.Parents.Points.Vectors(j), child = Children.Points.Vectors(j);
            Span<Vector<double>> sigma = ChildSteps.Vectors(j), d = directions.Vectors(j);
            for (int v = 0; v < child.Length; v++)
            {
                Vector<double> x = parent[v], rand = child[v];
                Vector<long> isCauchy = Vector.LessThan(lot[v], share);
                Vector<long> isOutside = Vector.LessThan(x, l) | Vector.GreaterThan(x, u);
                Vector<double> step = sigma[v] * Vector.ConditionalSelect(isCauchy, StepSizes.Cauchy(rand), d[v]);
                child[v] = Vector.ConditionalSelect(isCauchy & isOutside, l + (rand * (u - l)), x + step);
            }
        }
    }

    /// <summary>
    /// A local child whose parent is in a Low cell sets out from a random High cell's best sample instead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LeaveLowCells()
    {
        Span<Vector<double>> lot = Lanes.Of(lots);
        for (int v = 0; v < lot.Length; v++)
        {
            isLocal[v] = Vector.GreaterThanOrEqual(lot[v], new Vector<double>(Knowledge.CauchyShare))
                & Vector.LessThan(Vector<long>.Indices, new Vector<long>(Children.Count - (v * Vector<long>.Count)));
        }

        Array.Clear(isLow);
        for (int cell = Knowledge.LowCells.Count - 1; cell >= 0; cell--)
        {
            isLocal.CopyTo(isInside, 0);
            if (Knowledge.LowCells[cell].Sift(Population.Parents.Points, isInside))
            {
                for (int v = 0; v < isLow.Length; v++)
                {
                    isLow[v] |= isInside[v];
                }
            }
        }

        ReadOnlySpan<long> leaves = MemoryMarshal.Cast<Vector<long>, long>(isLow);
        for (int child = 0; child < Children.Count; child++)
        {
            if (leaves[child] != 0)
            {
                SetOut(child, Knowledge.HighSamples[Context.Random.NextIndex(Knowledge.HighSamples.Count)]);
            }
        }
    }

    private void SetOut(int child, Sample from)
    {
        ChildSteps.WriteColumn(child, from.Steps);
        for (int j = 0; j < Context.Dimension; j++)
        {
            Children.Points[j, child] = from.Position[j] + (from.Steps[j] * directions[j, child]);
        }
    }
}

/// <summary>The population, and variant I's source of directions.</summary>
internal sealed record CaammState(EvolutionState Population, SineSequence? Chaos);
