using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Chaos;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>
/// Teaching-learning-based optimization, with a chaotic search around the best member. Each phase is one batch, so
/// members see each other as they were when the phase began.
/// </summary>
internal sealed class ChaoticTlbo(SearchContext context, TlboOptions options, TlboState? saved) : ISearch
{
    private readonly TlboState state = saved ?? new TlboState
    {
        Members = new Batch(context.Dimension, options.Population),
        Orbits = new Orbits(options.Map, context.Dimension, context.Random),
    };

    private readonly Batch trials = new(context.Dimension, options.Population);
    private readonly Batch sweep = new(context.Dimension, options.ChaosSteps);

    /// <summary>For each member, the teaching factor T_F, or the sign of its step towards its partner.</summary>
    private readonly double[] factors = new double[LaneMatrix.Pad(options.Population)];

    private readonly int[] partners = new int[options.Population];
    private readonly double[] from = new double[context.Dimension];
    private readonly double[] to = new double[context.Dimension];

    public static Algorithm Algorithm { get; } =
        new Algorithm<TlboOptions, TlboState>((context, options, saved) => new ChaoticTlbo(context, options, saved))
        {
            Name = "chaotic-tlbo",
            Summary = "Teaching-learning-based optimization with a chaotic search around the best.",
        };

    public object State => state;

    public async ValueTask<StepOutcome> StepAsync()
    {
        Batch members = state.Members;
        if (!state.HasBegun)
        {
            context.Scatter(members.Points, context.Space.Lower, context.Space.Upper);
            await context.Evaluator.EvaluateAsync(members);
            state.HasBegun = true;
            return StepOutcome.Searching;
        }

        Teach();
        await context.Evaluator.EvaluateAsync(trials);
        KeepImprovements();

        Learn();
        await context.Evaluator.EvaluateAsync(trials);
        KeepImprovements();

        if (options.ChaosSteps > 0)
        {
            int best = members.Best();
            AimAround(best);
            state.Orbits.Fill(sweep.Points, sweep.Count, from, to);
            await context.Evaluator.EvaluateAsync(sweep);
            if (sweep[sweep.Best()].Beats(members[best]))
            {
                members.Set(best, sweep, sweep.Best());
                state.Idle = 0;
            }
        }

        return state.Idle++ < options.Patience ? StepOutcome.Searching : StepOutcome.Converged;
    }

    public void Receive(Candidate migrant)
    {
        state.Members.Set(state.Members.Worst(), migrant.Position, migrant.Fitness);
        state.Idle = 0;
    }

    /// <summary>x + rand·(best − T_F·mean), with T_F 1 or 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Teach()
    {
        Batch members = state.Members;
        for (int i = 0; i < members.Count; i++)
        {
            factors[i] = 1 + context.Random.NextIndex(2);
        }

        int teacher = members.Best();
        context.RandomLanes.FillCoarse(trials.Points.Data);
        for (int j = 0; j < context.Dimension; j++)
        {
            double sum = 0;
            foreach (double coordinate in members.Points.Row(j)[..members.Count])
            {
                sum += coordinate;
            }

            Vector<double> best = new(members.Points[j, teacher]), mean = new(sum / members.Count);
            Span<Vector<double>> x = members.Points.Vectors(j), y = trials.Points.Vectors(j);
            Span<Vector<double>> factor = Lanes.Of(factors);
            for (int v = 0; v < x.Length; v++)
            {
                y[v] = x[v] + (y[v] * (best - (factor[v] * mean)));
            }
        }
    }

    /// <summary>x ± rand·(x_k − x): towards a partner k, or away from one that is worse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Learn()
    {
        Batch members = state.Members;
        for (int i = 0; i < partners.Length; i++)
        {
            partners[i] = (i + 1 + context.Random.NextIndex(partners.Length - 1)) % partners.Length;
            factors[i] = members[i].Beats(members[partners[i]]) ? -1 : 1;
        }

        context.RandomLanes.FillCoarse(trials.Points.Data);
        for (int j = 0; j < context.Dimension; j++)
        {
            Span<double> x = members.Points.Row(j), y = trials.Points.Row(j);
            for (int i = 0; i < partners.Length; i++)
            {
                y[i] = x[i] + (factors[i] * y[i] * (x[partners[i]] - x[i]));
            }
        }
    }

    /// <summary>The box of x + (z − ½)·(the population's range).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AimAround(int member)
    {
        for (int j = 0; j < context.Dimension; j++)
        {
            ReadOnlySpan<double> x = state.Members.Points.Row(j)[..state.Members.Count];
            double least = x[0], most = x[0];
            foreach (double coordinate in x)
            {
                (least, most) = (Math.Min(least, coordinate), Math.Max(most, coordinate));
            }

            (from[j], to[j]) = (x[member] - ((most - least) / 2), x[member] + ((most - least) / 2));
        }
    }

    private void KeepImprovements()
    {
        for (int i = 0; i < trials.Count && state.Idle > 0; i++)
        {
            state.Idle = trials[i].Beats(state.Members[i]) ? 0 : state.Idle;
        }

        state.Members.KeepBetter(trials);
    }
}

internal sealed class TlboState
{
    public required Batch Members { get; init; }

    public required Orbits Orbits { get; init; }

    public bool HasBegun { get; set; }

    /// <summary>Generations since a member last improved.</summary>
    public int Idle { get; set; }
}

internal sealed record TlboOptions : AlgorithmOptions
{
    [Option("Learners on each island.", Min = 2, Max = 1_000_000)]
    public int Population { get; init; } = 30;

    [Option("The map of the search around the best member.")]
    public ChaoticMap Map { get; init; } = ChaoticMap.Logistic;

    [Option("Chaotic trials of the best member after each generation; 0 leaves them out.", Min = 0, Max = 1000)]
    public int ChaosSteps { get; init; } = 10;

    [Option("Generations in which no member improves, after which the run has converged.", Min = 1)]
    public int Patience { get; init; } = 50;

    public override int Concurrency(int dimension, long budget) => Population;

    public override double Numbers(int dimension) => 3.0 * (Population + ChaosSteps + 16) * dimension;
}
