using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Chaos;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Papers.ChaosPso;

/// <summary>
/// Particle swarm optimization with chaotic local search in a shrinking box (Liu and Yang, 2021). It starts with
/// uniform particles and the whole box as [a, b], and repeats these steps for a set number of iterations.
/// <list type="number">
/// <item>Move each particle by its inertia and towards its personal best and the swarm's best g.</item>
/// <item>Keep the best particles as elites. Each follows a chaotic orbit through [a, b] and moves to the first
/// point that is better. If its steps run out, it moves to the last point, although that is no better.</item>
/// <item>Shrink [a, b] around g by a random factor.</item>
/// <item>Replace all other particles by uniform ones in [a, b].</item>
/// </list>
/// As in the paper, all particles move and are evaluated before the bests are updated, unless a batch size is set.
/// </summary>
internal sealed class ChaosPso : ISearch
{
    /// <summary>The paper does not treat a collapsed box. Below this share of the full one, it opens again.</summary>
    private const double CollapsedWidth = 1e-12;

    private readonly SearchContext context;
    private readonly ChaosPsoOptions options;
    private readonly ChaosPsoState state;
    private readonly int[] elites;
    private readonly bool[] survives;
    private readonly int[] searching;
    private readonly double[] places;
    private readonly Batch? group;
    private readonly Batch trials;
    private readonly Batch newcomers;
    private readonly LaneMatrix newVelocities;
    private readonly int[] vacancies;

    public ChaosPso(SearchContext context, ChaosPsoOptions options, ChaosPsoState? saved)
    {
        this.context = context;
        this.options = options;
        elites = new int[Math.Max(1, (int)Math.Round(options.EliteShare * options.Particles))];
        places = new double[context.Dimension * elites.Length];
        state = saved ?? new ChaosPsoState
        {
            Swarm = Swarm.Scatter(context, options.Particles),
            Orbits = new Orbits(options.Map, places.Length, context.Random),
            Lower = [.. context.Space.Lower],
            Upper = [.. context.Space.Upper],
        };
        survives = new bool[options.Particles];
        searching = new int[elites.Length];
        group = options.Batch < options.Particles ? new Batch(context.Dimension, options.Batch.Value) : null;
        trials = new Batch(context.Dimension, elites.Length);
        vacancies = new int[options.Particles - elites.Length];
        newcomers = new Batch(context.Dimension, vacancies.Length);
        newVelocities = new LaneMatrix(context.Dimension, vacancies.Length);
    }

    public static Algorithm Algorithm { get; } = new Algorithm<ChaosPsoOptions, ChaosPsoState>(
        (context, options, saved) => new ChaosPso(context, options, saved))
    {
        Name = "chaos-pso",
        Summary = "Particle swarm with chaotic local search in a shrinking box (Liu and Yang, 2021).",
    };

    public object State => state;

    public async ValueTask<StepOutcome> StepAsync()
    {
        Swarm swarm = state.Swarm;
        if (state.Iteration == 0)
        {
            DrawVelocities(swarm.Velocities);
            await context.Evaluator.EvaluateAsync(swarm.Particles);
        }
        else if (group is null)
        {
            swarm.Fly(context, options, options.Inertia);
            await context.Evaluator.EvaluateAsync(swarm.Particles);
        }
        else
        {
            await swarm.FlyInTurnAsync(context, options, options.Inertia, group);
        }

        swarm.Remember();
        if (state.Iteration > 0)
        {
            swarm.Particles.Rank(elites);
            await SearchAroundElitesAsync();
            swarm.Remember();
            ShrinkBox();
            await ReplaceOthersAsync();
            swarm.Remember();
        }

        return state.Iteration++ < options.Iterations ? StepOutcome.Searching : StepOutcome.Converged;
    }

    public void Receive(Candidate migrant) => state.Swarm.Receive(migrant);

    /// <summary>
    /// Step 2. Each elite follows the orbit through its own place in the box, to a better point or to the last.
    /// </summary>
    private async ValueTask SearchAroundElitesAsync()
    {
        Batch particles = state.Swarm.Particles;
        for (int rank = 0; rank < elites.Length; rank++)
        {
            searching[rank] = rank;
        }

        trials.Count = elites.Length;
        SeedOrbits();
        for (int k = 0; k < options.ChaosSteps && trials.Count > 0; k++)
        {
            AdvanceOrbits();
            await context.Evaluator.EvaluateAsync(trials);
            bool mustMove = k == options.ChaosSteps - 1 && options.TakesLastPoint;
            for (int i = trials.Count - 1; i >= 0; i--)
            {
                int particle = elites[searching[i]];
                if (mustMove || trials[i].Beats(particles[particle]))
                {
                    particles.Set(particle, trials, i);
                    searching[i] = searching[--trials.Count];
                }
            }
        }
    }

    /// <summary>z = (x − a)/(b − a), redrawn where it is not strictly inside (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SeedOrbits()
    {
        context.RandomLanes.Fill(places);
        for (int j = 0; j < context.Dimension; j++)
        {
            ReadOnlySpan<double> x = state.Swarm.Particles.Points.Row(j);
            Span<double> z = places.AsSpan(j * elites.Length, elites.Length);
            double a = state.Lower[j], width = state.Upper[j] - a;
            for (int rank = 0; rank < z.Length; rank++)
            {
                double share = (x[elites[rank]] - a) / width;
                z[rank] = share is > 0 and < 1 ? share : z[rank];
            }
        }

        state.Orbits.Seed(places);
    }

    /// <summary>The next z, and the trial a + z(b − a) of each elite that is still searching.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceOrbits()
    {
        state.Orbits.Next(places);
        ReadOnlySpan<int> ranks = searching.AsSpan(0, trials.Count);
        for (int j = 0; j < context.Dimension; j++)
        {
            ReadOnlySpan<double> z = places.AsSpan(j * elites.Length, elites.Length);
            Span<double> x = trials.Points.Row(j)[..ranks.Length];
            double a = state.Lower[j], width = state.Upper[j] - a;
            for (int i = 0; i < ranks.Length; i++)
            {
                x[i] = a + (z[ranks[i]] * width);
            }
        }
    }

    /// <summary>Step 3, equations 6 and 7: a ← max(a, g − r·w) and b ← min(b, g + r·w), with one r for all.</summary>
    private void ShrinkBox()
    {
        SearchSpace space = context.Space;
        double r = context.Random.NextDouble();
        bool collapsed = true;
        for (int j = 0; j < context.Dimension; j++)
        {
            double g = state.Swarm.Best[j];
            double reach = r * (state.Upper[j] - state.Lower[j]);
            (double a, double b) = (Math.Max(state.Lower[j], g - reach), Math.Min(state.Upper[j], g + reach));
            if (a >= b)
            {
                (a, b) = (Math.Max(space.Lower[j], g - reach), Math.Min(space.Upper[j], g + reach));
            }

            (state.Lower[j], state.Upper[j]) = (a, b);
            collapsed &= b - a < CollapsedWidth * space.Width[j];
        }

        if (collapsed)
        {
            space.Lower.CopyTo(state.Lower, 0);
            space.Upper.CopyTo(state.Upper, 0);
        }
    }

    /// <summary>Step 4. New particles, uniform in the box and each its own best, replace all but the elites.</summary>
    private async ValueTask ReplaceOthersAsync()
    {
        context.Scatter(newcomers.Points, state.Lower, state.Upper);
        DrawVelocities(newVelocities);
        await context.Evaluator.EvaluateAsync(newcomers);
        Array.Clear(survives);
        foreach (int elite in elites)
        {
            survives[elite] = true;
        }

        for (int particle = 0, next = 0; particle < survives.Length; particle++)
        {
            if (!survives[particle])
            {
                state.Swarm.Particles[particle] = state.Swarm.PersonalBests[particle] = newcomers[next];
                vacancies[next++] = particle;
            }
        }

        MoveIn();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveIn()
    {
        Swarm swarm = state.Swarm;
        for (int j = 0; j < context.Dimension; j++)
        {
            Span<double> x = swarm.Particles.Points.Row(j), p = swarm.PersonalBests.Points.Row(j);
            Span<double> v = swarm.Velocities.Row(j), newX = newcomers.Points.Row(j), newV = newVelocities.Row(j);
            for (int i = 0; i < vacancies.Length; i++)
            {
                int particle = vacancies[i];
                x[particle] = p[particle] = newX[i];
                v[particle] = newV[i];
            }
        }
    }

    /// <summary>Uniform in ±0.1(b − a).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawVelocities(LaneMatrix velocities)
    {
        context.RandomLanes.FillCoarse(velocities.Data);
        for (int j = 0; j < context.Dimension; j++)
        {
            double span = 0.2 * (state.Upper[j] - state.Lower[j]);
            foreach (ref Vector<double> v in velocities.Vectors(j))
            {
                v = (v - new Vector<double>(0.5)) * span;
            }
        }
    }
}

internal sealed class ChaosPsoState
{
    public required Swarm Swarm { get; init; }

    /// <summary>An orbit for each coordinate of each elite, a coordinate's together.</summary>
    public required Orbits Orbits { get; init; }

    /// <summary>The working box's lower corner, a.</summary>
    public required double[] Lower { get; init; }

    /// <summary>The working box's upper corner, b.</summary>
    public required double[] Upper { get; init; }

    public int Iteration { get; set; }
}
