using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>
/// Differential evolution, DE/rand/1/bin. Parents are replaced after each generation, not after each trial, so that
/// a whole generation can be evaluated at once. An asynchronous study gets <see cref="SteadyEvolution"/> instead.
/// </summary>
internal sealed class DifferentialEvolution : ISearch
{
    /// <summary>
    /// This many neighbouring members share their offsets to a, b and c, so that a vector can load them.
    /// </summary>
    private const int Block = LaneMatrix.Padding;

    private const int GenerationsPerCollapseCheck = 8;

    private readonly SearchContext context;
    private readonly DifferentialEvolutionOptions options;
    private readonly DifferentialEvolutionState state;
    private readonly Batch trials;
    private readonly SteadyEvolution steady;

    /// <summary>For each vector of members, the columns at which its a, b and c start.</summary>
    private readonly (int A, int B, int C)[] donors;

    /// <summary>For each member, the coordinate that it takes from its donor in any case.</summary>
    private readonly double[] forced;

    private readonly double[] tosses;

    public DifferentialEvolution(
        SearchContext context, DifferentialEvolutionOptions options, DifferentialEvolutionState? saved)
    {
        this.context = context;
        this.options = options;
        state = saved ?? new DifferentialEvolutionState
        {
            Members = new Batch(context.Dimension, options.Population + Block) { Count = options.Population },
        };
        trials = new Batch(context.Dimension, options.Population);
        steady = new(context, state.Members) { Weight = options.Weight, Crossover = options.Crossover };
        int stride = trials.Points.Stride;
        donors = new (int, int, int)[stride / Vector<double>.Count];
        forced = new double[stride];

        // Coins are tossed for a few coordinates at a time, so that they stay in the nearest cache.
        tosses = new double[stride * Math.Clamp(1024 / stride, 1, context.Dimension)];
    }

    public static Algorithm Algorithm { get; } =
        new Algorithm<DifferentialEvolutionOptions, DifferentialEvolutionState>(
            (context, options, saved) => new DifferentialEvolution(context, options, saved))
        {
            Name = "de",
            Summary = "Differential evolution, DE/rand/1/bin.",
            FillsWindow = true,
        };

    public object State => state;

    public IProposer Proposer => steady;

    public async ValueTask<StepOutcome> StepAsync()
    {
        long stepsPerCheck = GenerationsPerCollapseCheck * (context.IsAsynchronous ? (long)options.Population : 1);
        if (context.IsAsynchronous)
        {
            await context.Evaluator.Window.AdvanceAsync(steady);
        }
        else
        {
            await EvolveAsync();
        }

        return ++state.Generation % stepsPerCheck == 0 && (ValuesAgree() || steady.HasCollapsed(options.Tolerance))
            ? StepOutcome.Converged
            : StepOutcome.Searching;
    }

    public void Receive(Candidate migrant) =>
        state.Members.Set(state.Members.Worst(), migrant.Position, migrant.Fitness);

    private async ValueTask EvolveAsync()
    {
        if (state.Generation == 0)
        {
            context.Scatter(trials.Points, context.Space.Lower, context.Space.Upper);
        }
        else
        {
            DrawDonors();
            CloseRing();
            Cross();
        }

        await context.Evaluator.EvaluateAsync(trials);
        state.Members.KeepBetter(trials, orEqual: true);
    }

    /// <summary>
    /// Members stand in a ring, and a, b and c lie at three distinct random offsets in it. For each member they are
    /// thus uniform among the others, as with independent draws.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawDonors()
    {
        int size = options.Population;
        for (int first = 0; first < forced.Length; first += Block)
        {
            int a = OffsetOtherThan(0, 0), b = OffsetOtherThan(a, 0), c = OffsetOtherThan(a, b);
            (a, b, c) = ((first + a) % size, (first + b) % size, (first + c) % size);
            for (int lane = 0; lane < Block; lane += Vector<double>.Count)
            {
                donors[(first + lane) / Vector<double>.Count] = (a + lane, b + lane, c + lane);
            }
        }

        context.RandomLanes.FillCoarse(forced);
        foreach (ref Vector<double> coordinate in Lanes.Of(forced))
        {
            coordinate = Vector.Floor(coordinate * context.Dimension);
        }
    }

    private int OffsetOtherThan(int one, int another)
    {
        int offset;
        do
        {
            offset = 1 + context.Random.NextIndex(options.Population - 1);
        }
        while (offset == one || offset == another);
        return offset;
    }

    /// <summary>Repeats the first members after the last one, so that a block may start anywhere in the ring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CloseRing()
    {
        int size = options.Population;
        for (int j = 0; j < context.Dimension; j++)
        {
            Span<double> x = state.Members.Points.Row(j);
            Span<double> repeated = x.Slice(size, Block);
            for (int i = 0; i < repeated.Length; i++)
            {
                repeated[i] = x[i];
            }
        }
    }

    /// <summary>
    /// A trial takes a coordinate from the donor x_a + F(x_b − x_c) with probability CR, and one always.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cross()
    {
        Vector<double> weight = new(options.Weight), crossover = new(options.Crossover);
        ReadOnlySpan<(int A, int B, int C)> starts = donors;
        ReadOnlySpan<Vector<double>> always = Lanes.Of(forced), rand = default;
        for (int j = 0; j < context.Dimension; j++, rand = rand[starts.Length..])
        {
            if (rand.IsEmpty)
            {
                context.RandomLanes.FillCoarse(tosses);
                rand = Lanes.Of(tosses);
            }

            ReadOnlySpan<Vector<double>> parents = state.Members.Points.Vectors(j);
            Span<Vector<double>> trial = trials.Points.Vectors(j);
            ref double x = ref state.Members.Points[j, 0];
            var coordinate = new Vector<double>(j);
            for (int v = 0; v < starts.Length; v++)
            {
                (int a, int b, int c) = starts[v];
                Vector<double> difference = Vector.LoadUnsafe(ref x, (uint)b) - Vector.LoadUnsafe(ref x, (uint)c);
                Vector<double> donor = Vector.LoadUnsafe(ref x, (uint)a) + (weight * difference);
                Vector<long> takes = Vector.LessThan(rand[v], crossover) | Vector.Equals(always[v], coordinate);
                trial[v] = Vector.ConditionalSelect(takes, donor, parents[v]);
            }
        }
    }

    private bool ValuesAgree()
    {
        Fitness best = state.Members[state.Members.Best()], worst = state.Members[state.Members.Worst()];
        double allowed = options.Tolerance * Math.Abs(best.Value);
        return best == worst || (best.Violation == worst.Violation && worst.Value - best.Value <= allowed);
    }
}

internal sealed class DifferentialEvolutionState
{
    /// <summary>The population, with room for one more block of columns.</summary>
    public required Batch Members { get; init; }

    /// <summary>The steps so far: generations, or single trials in an asynchronous study.</summary>
    public long Generation { get; set; }
}
