using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Parts;

/// <summary>Particles with their velocities x′ = x + v, their personal bests p and the swarm's best g.</summary>
internal sealed class Swarm
{
    private double[]? weights;

    public required Batch Particles { get; init; }

    public required LaneMatrix Velocities { get; init; }

    public required Batch PersonalBests { get; init; }

    public required double[] Best { get; init; }

    public Fitness BestFitness { get; set; } = Fitness.Failed;

    /// <summary>Particles at rest, uniform in the box and not yet evaluated.</summary>
    public static Swarm Scatter(SearchContext context, int size)
    {
        var swarm = new Swarm
        {
            Particles = new Batch(context.Dimension, size),
            Velocities = new LaneMatrix(context.Dimension, size),
            PersonalBests = new Batch(context.Dimension, size),
            Best = new double[context.Dimension],
        };
        context.Scatter(swarm.Particles.Points, context.Space.Lower, context.Space.Upper);
        swarm.Particles.Points.Data.CopyTo(swarm.PersonalBests.Points.Data, 0);
        swarm.Particles.Points.ReadColumn(0, swarm.Best);
        return swarm;
    }

    /// <summary>v ← ω·v + c1·rand·(p − x) + c2·rand·(g − x), clamped to the speed limit; then x ← x + v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fly(SearchContext context, SwarmOptions options, double inertia)
    {
        // Random weights are drawn for a few coordinates at a time, so that they stay in the nearest cache.
        int stride = Velocities.Stride;
        int rowsAtOnce = Math.Clamp(512 / stride, 1, Best.Length);
        weights ??= new double[2 * stride * rowsAtOnce];
        Span<Vector<double>> positions = Lanes.Of(Particles.Points.Data), velocities = Lanes.Of(Velocities.Data);
        Span<Vector<double>> personal = Lanes.Of(PersonalBests.Points.Data), rand = Lanes.Of(weights);
        Vector<double> omega = new(inertia), c1 = new(options.Cognitive), c2 = new(options.Social);
        int vectors = stride / Vector<double>.Count;
        int drawn = rand.Length;
        for (int j = 0, at = 0; j < Best.Length; j++, drawn += 2 * vectors)
        {
            if (drawn == rand.Length)
            {
                context.RandomLanes.FillCoarse(weights);
                drawn = 0;
            }

            var g = new Vector<double>(Best[j]);
            var limit = new Vector<double>(options.SpeedLimit * context.Space.Width[j]);
            for (int k = drawn; k < drawn + vectors; k++, at++)
            {
                Vector<double> x = positions[at];
                Vector<double> pull = (c1 * rand[k] * (personal[at] - x)) + (c2 * rand[k + vectors] * (g - x));
                Vector<double> v = Lanes.Clamp((omega * velocities[at]) + pull, -limit, limit);
                velocities[at] = v;
                positions[at] = x + v;
            }
        }
    }

    /// <summary>The same flight of one particle, which stays in the box.</summary>
    public void Fly(SearchContext context, SwarmOptions options, double inertia, int particle)
    {
        var moved = new Batch(Best.Length, 1);
        FlyGroup(context, options, inertia, particle, moved);
        context.Space.Clip(moved.Points, 1);
        Particles.Points.CopyColumn(particle, moved.Points, 0);
    }

    /// <summary>
    /// The same flight in groups, as many as the batch holds. Each is evaluated before the next sets out, so that the
    /// later ones follow a newer g.
    /// </summary>
    public async ValueTask FlyInTurnAsync(SearchContext context, SwarmOptions options, double inertia, Batch group)
    {
        int size = group.Count;
        for (int first = 0; first < Particles.Count; first += size)
        {
            group.Count = Math.Min(size, Particles.Count - first);
            FlyGroup(context, options, inertia, first, group);
            await context.Evaluator.EvaluateAsync(group);
            for (int i = 0; i < group.Count; i++)
            {
                Particles.Set(first + i, group, i);
            }

            Follow(group);
        }

        group.Count = size;
    }

    /// <summary>Brings p and g up to date with the evaluated particles.</summary>
    public void Remember()
    {
        PersonalBests.KeepBetter(Particles);
        Follow(Particles);
    }

    /// <summary>Brings p and g up to date with one particle's result.</summary>
    public void Remember(int particle, Candidate result)
    {
        if (result.Fitness.Beats(PersonalBests[particle]))
        {
            PersonalBests.Set(particle, result.Position, result.Fitness);
            Follow(PersonalBests);
        }
    }

    /// <summary>The migrant takes the place of the particle with the worst past, and leads the swarm.</summary>
    public void Receive(Candidate migrant)
    {
        int worst = PersonalBests.Worst();
        Particles.Set(worst, migrant.Position, migrant.Fitness);
        Remember();
    }

    private void Follow(Batch evaluated)
    {
        int best = evaluated.Best();
        if (evaluated[best].Beats(BestFitness))
        {
            BestFitness = evaluated[best];
            evaluated.Points.ReadColumn(best, Best);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FlyGroup(SearchContext context, SwarmOptions options, double inertia, int first, Batch group)
    {
        for (int j = 0; j < Best.Length; j++)
        {
            double limit = options.SpeedLimit * context.Space.Width[j];
            for (int i = first; i < first + group.Count; i++)
            {
                double x = Particles.Points[j, i];
                double pull = (options.Cognitive * context.Random.NextDouble() * (PersonalBests.Points[j, i] - x))
                    + (options.Social * context.Random.NextDouble() * (Best[j] - x));
                Velocities[j, i] = Math.Clamp((inertia * Velocities[j, i]) + pull, -limit, limit);
                group.Points[j, i - first] = x + Velocities[j, i];
            }
        }
    }
}

/// <summary>The parameters of the velocity update.</summary>
internal abstract record SwarmOptions : AlgorithmOptions
{
    [Option("c1: the pull towards a particle's own best point.", Min = 0, Max = 100)]
    public double Cognitive { get; init; } = 2;

    [Option("c2: the pull towards the swarm's best point.", Min = 0, Max = 100)]
    public double Social { get; init; } = 2;

    [Option("The largest step, as a fraction of each variable's range.", Above = 0, Max = 1)]
    public double SpeedLimit { get; init; } = 0.2;
}
