using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Chaos;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>The firefly algorithm, with an attraction β that a chaotic map sets anew in each generation.</summary>
internal sealed class ChaoticFirefly(SearchContext context, FireflyOptions options, FireflyState? saved) : ISearch
{
    private readonly FireflyState state = saved ?? new FireflyState
    {
        Members = new Batch(context.Dimension, options.Population),
        Attraction = new Orbits(options.Map, 1, context.Random),
        Generations = options.Generations
            ?? Math.Clamp(context.Remaining / options.Population, 1, Math.Max(2000, 100L * context.Dimension)),
    };

    /// <summary>The members' old positions as shares of the box, a member's together.</summary>
    private readonly double[] lights = new double[context.Dimension * options.Population];

    /// <summary>The members that are moving, one in each lane, as shares of the box.</summary>
    private readonly Vector<double>[] movers = new Vector<double>[context.Dimension];

    private readonly LaneMatrix noise = new(context.Dimension, options.Population);

    public static Algorithm Algorithm { get; } =
        new Algorithm<FireflyOptions, FireflyState>(
            (context, options, saved) => new ChaoticFirefly(context, options, saved))
        {
            Name = "chaotic-firefly",
            Summary = "Fireflies that move towards every brighter one, with a chaotic attraction.",
        };

    public object State => state;

    public async ValueTask<StepOutcome> StepAsync()
    {
        if (state.Generation == 0)
        {
            context.Scatter(state.Members.Points, context.Space.Lower, context.Space.Upper);
        }
        else
        {
            double beta = 0, progress = (double)state.Generation / state.Generations;
            state.Attraction.Next(new Span<double>(ref beta));
            double alpha = PortableMath.Exp(
                PortableMath.Lerp(PortableMath.Log(options.Noise), PortableMath.Log(options.FinalNoise), progress));
            Move(beta, alpha);
        }

        await context.Evaluator.EvaluateAsync(state.Members);
        return state.Generation++ < state.Generations ? StepOutcome.Searching : StepOutcome.Converged;
    }

    public void Receive(Candidate migrant) =>
        state.Members.Set(state.Members.Worst(), migrant.Position, migrant.Fitness);

    /// <summary>Every member is drawn to the better ones, and then jumps by α·W(rand − ½).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(double beta, double alpha)
    {
        LaneMatrix points = state.Members.Points;
        double[] lower = context.Space.Lower, width = context.Space.Width;
        int n = movers.Length;
        for (int j = 0; j < n; j++)
        {
            Vector<double> low = new(lower[j]), range = new(width[j]);
            foreach (ref Vector<double> x in points.Vectors(j))
            {
                x = (x - low) / range;
            }

            ReadOnlySpan<double> shares = points.Row(j)[..options.Population];
            for (int k = 0; k < shares.Length; k++)
            {
                lights[(k * n) + j] = shares[k];
            }
        }

        context.RandomLanes.FillCoarse(noise.Data);
        Span<Vector<double>> all = Lanes.Of(points.Data), rand = Lanes.Of(noise.Data);
        int vectors = points.Stride / Vector<double>.Count;
        for (int v = 0; v < vectors; v++)
        {
            for (int j = 0; j < n; j++)
            {
                movers[j] = all[(j * vectors) + v];
            }

            Attract(v, beta);
            for (int j = 0, at = v; j < n; j++, at += vectors)
            {
                Vector<double> share = movers[j] + (alpha * (rand[at] - new Vector<double>(0.5)));
                all[at] = new Vector<double>(lower[j]) + (share * width[j]);
            }
        }
    }

    /// <summary>x ← x + β·exp(−γd²)(x_k − x) for each better k in turn, d² being the mean squared difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Attract(int v, double beta)
    {
        Batch members = state.Members;
        Span<Vector<double>> x = movers;
        Vector<double> values = Lanes.Of(members.Values)[v], violations = Lanes.Of(members.Violations)[v];
        Vector<long> present = Vector.LessThan(Vector<long>.Indices, new(members.Count - (v * Vector<long>.Count)));
        for (int k = 0; k < members.Count; k++)
        {
            Vector<long> drawn =
                present & Fitness.Beats(new(members.Values[k]), new(members.Violations[k]), values, violations);
            if (drawn == Vector<long>.Zero)
            {
                continue;
            }

            ReadOnlySpan<double> light = lights.AsSpan(k * x.Length, x.Length);
            Vector<double> squares = Vector<double>.Zero;
            for (int j = 0; j < x.Length; j++)
            {
                Vector<double> gap = new Vector<double>(light[j]) - x[j];
                squares += gap * gap;
            }

            Vector<double> pull = beta * LaneMath.Exp(squares * (-options.Absorption / x.Length));
            pull &= Vector.AsVectorDouble(drawn);
            for (int j = 0; j < x.Length; j++)
            {
                x[j] += pull * (new Vector<double>(light[j]) - x[j]);
            }
        }
    }
}

internal sealed class FireflyState
{
    public required Batch Members { get; init; }

    /// <summary>The orbit of β.</summary>
    public required Orbits Attraction { get; init; }

    public required long Generations { get; init; }

    public long Generation { get; set; }
}

internal sealed record FireflyOptions : AlgorithmOptions
{
    [Option("Fireflies on each island. A generation's work grows with their square.", Min = 2, Max = 2000)]
    public int Population { get; init; } = 25;

    [Option("The map that sets the attraction β in each generation.")]
    public ChaoticMap Map { get; init; } = ChaoticMap.Gauss;

    [Option("γ: how quickly attraction fades with distance.", Min = 0, Max = 1e6)]
    public double Absorption { get; init; } = 1;

    [Option("α at the start: the random step, as a fraction of each range.", Above = 0, Max = 1)]
    public double Noise { get; init; } = 0.2;

    [Option("α at the end. It falls geometrically.", Above = 0, Max = 1)]
    public double FinalNoise { get; init; } = 2e-5;

    [Option("Generations of one run. By default what the budget allows, up to max(2000, 100 × variables).", Min = 1)]
    public int? Generations { get; init; }

    public override int Concurrency(int dimension, long budget) => Population;

    public override double Numbers(int dimension) => 4.0 * (Population + 8) * dimension;

    public override double Work(int dimension) => (20 + (6.0 * Population)) * dimension;
}
