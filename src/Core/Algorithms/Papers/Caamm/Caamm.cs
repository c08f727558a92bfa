using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Beliefs;
using ChaosOpt.Chaos;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Papers.Caamm;

/// <summary>
/// The adaptive cultural algorithm with mixed mutation. Each island starts with m uniform parents, and repeats the
/// steps below. Steps 3, 5 and 6 are done by the <see cref="BeliefSpace"/> that all islands share, once in each round.
/// <list type="number">
/// <item>Each parent has a child, with mutated step sizes. With probability P it takes a Cauchy step, but a coordinate
/// outside the normative box is drawn inside it. Otherwise it takes a chaotic or Gaussian step, from a High cell's best
/// sample if the parent is in a Low cell.</item>
/// <item>A tournament among parents and children picks m survivors.</item>
/// <item>P follows the two operators' shares of the surviving children.</item>
/// <item>The belief space accepts the best k_a·m survivors of each island.</item>
/// <item>They update the sample library and the normative box.</item>
/// <item>The grid's cells are updated from the library.</item>
/// <item>A run ends after T generations, or when the mean value is within ε of the best.</item>
/// </list>
/// </summary>
internal sealed class Caamm : ICulturalSearch
{
    private readonly SearchContext context;
    private readonly EvolvingPopulation population;
    private readonly BeliefExchange beliefs;
    private readonly CaammState state;
    private readonly StepSizes steps;

    /// <summary>The local operator's d for each child.</summary>
    private readonly LaneMatrix directions;

    /// <summary>For each child, the uniform number that picks its operator: Cauchy below P.</summary>
    private readonly double[] lots;

    /// <summary>Masks with a lane for each child.</summary>
    private readonly Vector<long>[] isLocal, isInside, isLow;

    public Caamm(SearchContext context, CaammOptions options, CaammState? saved)
    {
        this.context = context;
        population = new EvolvingPopulation(context, options, saved?.Population);
        beliefs = new BeliefExchange(context, options, population.State);
        bool chaotic = options.Variant == CaammVariant.Chaotic;
        state = saved ?? new CaammState(
            population.State, chaotic ? new SineSequence(options.Orbits, context.Random, options.Map) : null);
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

    public object State => state;

    private Knowledge Knowledge => beliefs.Knowledge;

    public async ValueTask<StepOutcome> StepAsync()
    {
        if (population.IsNew)
        {
            await population.BeginAsync();
        }
        else
        {
            // Step 1.
            steps.Mutate(population.Steps, population.ChildSteps);
            DrawOperators();
            ApplyOperators();
            LeaveLowCells();

            // Step 2, and the counts for step 3.
            await context.Evaluator.EvaluateAsync(population.Children);
            CountSurvivors(population.Select());
        }

        // Step 7.
        return beliefs.Judge(population.EndGeneration());
    }

    public void Receive(Candidate migrant) => population.Receive(migrant);

    /// <summary>Step 4.</summary>
    public Contribution Contribute() => beliefs.Contribute();

    /// <summary>Takes the outcome of steps 3, 5 and 6.</summary>
    public void Learn(Knowledge knowledge) => beliefs.Knowledge = knowledge;

    /// <summary>Draws each child's operator, and the local operator's directions.</summary>
    private void DrawOperators()
    {
        context.RandomLanes.FillCoarse(lots);
        if (state.Chaos is null)
        {
            context.RandomLanes.FillNormal(directions.Data);
        }
        else
        {
            state.Chaos.Fill(directions, population.Children.Count);
        }
    }

    private void CountSurvivors(ReadOnlySpan<(int Parent, int Child)> successions)
    {
        int cauchy = 0;
        foreach ((_, int child) in successions)
        {
            cauchy += lots[child] < Knowledge.CauchyShare ? 1 : 0;
        }

        (long s1, long s2) = beliefs.Survivors;
        beliefs.Survivors = (s1 + cauchy, s2 + successions.Length - cauchy);
    }

    /// <summary>Cauchy: x′ = x + σ′·C inside [l, u], and a uniform point of it outside. Local: x′ = x + σ′·d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyOperators()
    {
        context.RandomLanes.FillCoarse(population.Children.Points.Data);
        ReadOnlySpan<Vector<double>> lot = Lanes.Of(lots);
        var share = new Vector<double>(Knowledge.CauchyShare);
        for (int j = 0; j < context.Dimension; j++)
        {
            Vector<double> l = new(Knowledge.Norms.Lower[j]), u = new(Knowledge.Norms.Upper[j]);
            Span<Vector<double>> parent = population.Parents.Points.Vectors(j);
            Span<Vector<double>> child = population.Children.Points.Vectors(j);
            Span<Vector<double>> sigma = population.ChildSteps.Vectors(j), d = directions.Vectors(j);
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
        int children = population.Children.Count;
        Span<Vector<double>> lot = Lanes.Of(lots);
        for (int v = 0; v < lot.Length; v++)
        {
            isLocal[v] = Vector.GreaterThanOrEqual(lot[v], new Vector<double>(Knowledge.CauchyShare))
                & Vector.LessThan(Vector<long>.Indices, new Vector<long>(children - (v * Vector<long>.Count)));
        }

        Array.Clear(isLow);
        for (int cell = Knowledge.LowCells.Count - 1; cell >= 0; cell--)
        {
            isLocal.CopyTo(isInside, 0);
            if (Knowledge.LowCells[cell].Sift(population.Parents.Points, isInside))
            {
                for (int v = 0; v < isLow.Length; v++)
                {
                    isLow[v] |= isInside[v];
                }
            }
        }

        ReadOnlySpan<long> leaves = MemoryMarshal.Cast<Vector<long>, long>(isLow);
        for (int child = 0; child < children; child++)
        {
            if (leaves[child] != 0)
            {
                SetOut(child, Knowledge.HighSamples[context.Random.NextIndex(Knowledge.HighSamples.Count)]);
            }
        }
    }

    private void SetOut(int child, Sample from)
    {
        population.ChildSteps.WriteColumn(child, from.Steps);
        for (int j = 0; j < context.Dimension; j++)
        {
            population.Children.Points[j, child] = from.Position[j] + (from.Steps[j] * directions[j, child]);
        }
    }
}

/// <summary>The population, and variant I's source of directions.</summary>
internal sealed record CaammState(EvolutionState Population, SineSequence? Chaos);
