using System.Runtime.CompilerServices;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Shade;

/// <summary>
/// One run of L-SHADE (Tanabe and Fukunaga, 2014): differential evolution that draws F and CR around values that
/// succeeded before, and whose population shrinks linearly over its budget.
/// </summary>
internal sealed class ShadeSolver : Solver
{
    private const int FewestMembers = 4;

    /// <summary>Marks a memory in which only CR = 0 has succeeded.</summary>
    private const double NoCrossover = -1;

    private Workspace? workspace;

    public required ShadeOptions Options { get; init; }

    public required int FirstSize { get; init; }

    /// <summary>The evaluations over which the population shrinks.</summary>
    public required long Budget { get; init; }

    public required Batch Members { get; init; }

    /// <summary>Parents that lost to their trials.</summary>
    public required Batch Archive { get; init; }

    public required double[] ScaleMemory { get; init; }

    public required double[] CrossoverMemory { get; init; }

    public int NextMemory { get; set; }

    public long Used { get; set; }

    public static ShadeSolver Start(SearchContext context, ShadeOptions options, int size, long budget)
    {
        var members = new Batch(context.Dimension, size);
        context.Scatter(members.Points, context.Space.Focus.Lower, context.Space.Focus.Upper);
        return new ShadeSolver
        {
            Best = new double[context.Dimension],
            Options = options,
            FirstSize = size,
            Budget = Math.Max(budget, 1),
            Members = members,
            Archive = new Batch(context.Dimension, (int)(options.Archive * size)) { Count = 0 },
            ScaleMemory = [.. Enumerable.Repeat(0.5, options.Memory)],
            CrossoverMemory = [.. Enumerable.Repeat(0.5, options.Memory)],
        };
    }

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        Workspace w = workspace ??= new Workspace(context.Dimension, FirstSize);
        if (Used == 0)
        {
            await context.Evaluator.EvaluateAsync(Members);
        }
        else
        {
            Breed(context, w);
            await context.Evaluator.EvaluateAsync(w.Trials);
            Select(context.Random, w);
        }

        Used += Members.Count;
        Consider(Members, Members.Best());
        Shrink();
        Fitness worst = Members[Members.Worst()];
        double range = worst.IsFeasible ? worst.Value - BestFitness.Value : double.PositiveInfinity;
        bool settled = range <= 1e-14 * Math.Abs(BestFitness.Value) || range <= 1e-3 * Lag(context);
        return Used >= Budget || settled ? StepOutcome.Converged : StepOutcome.Searching;
    }

    /// <summary>The point takes the worst member's place.</summary>
    public void Receive(Candidate point) => Members.Set(Members.Worst(), point.Position, point.Fitness);

    /// <summary>current-to-pbest/1/bin: v = x + F(x_pbest − x) + F(x_r1 − x_r2); x_r2 may be archived.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Breed(SearchContext context, Workspace w)
    {
        RandomStream random = context.Random;
        int size = w.Trials.Count = Members.Count;
        Span<int> elite = w.Order.AsSpan(0, Math.Clamp((int)Math.Round(Options.Greed * size), 2, size));
        Members.Rank(elite);
        for (int i = 0; i < size; i++)
        {
            int memory = random.NextIndex(ScaleMemory.Length);
            double scale;
            do
            {
                scale = ScaleMemory[memory] + (0.1 * random.NextCauchy());
            }
            while (scale <= 0);

            double crossover = CrossoverMemory[memory] == NoCrossover
                ? 0
                : Math.Clamp(CrossoverMemory[memory] + (0.1 * random.NextNormal()), 0, 1);
            int first = (i + 1 + random.NextIndex(size - 1)) % size;
            int second;
            do
            {
                second = random.NextIndex(size + Archive.Count);
            }
            while (second == i || second == first);

            int leader = elite[random.NextIndex(elite.Length)], forced = random.NextIndex(context.Dimension);
            w.Plans[i] = new Plan(Math.Min(scale, 1), crossover, leader, first, second, forced);
        }

        for (int j = 0; j < context.Dimension; j++)
        {
            Span<double> x = Members.Points.Row(j), old = Archive.Points.Row(j), trial = w.Trials.Points.Row(j)[..size];
            (double low, double high) = (context.Space.Lower[j], context.Space.Upper[j]);
            context.RandomLanes.FillCoarse(trial);
            for (int i = 0; i < trial.Length; i++)
            {
                ref Plan plan = ref w.Plans[i];
                double other = plan.Second < size ? x[plan.Second] : old[plan.Second - size];
                double v = x[i] + (plan.Scale * (x[plan.Leader] - x[i] + x[plan.First] - other));

                // A coordinate that leaves the box goes half way from its parent to the bound.
                v = v < low ? (low + x[i]) / 2 : v > high ? (high + x[i]) / 2 : v;
                trial[i] = trial[i] < plan.Crossover || j == plan.Forced ? v : x[i];
            }
        }
    }

    /// <summary>Winners replace their parents. Their F and CR enter the memory as Lehmer means, by gain.</summary>
    private void Select(RandomStream random, Workspace w)
    {
        double scales = 0, scaleSquares = 0, crossovers = 0, crossoverSquares = 0;
        int room = (int)(Options.Archive * Members.Count);
        for (int i = 0; i < Members.Count; i++)
        {
            (Fitness parent, Fitness trial) = (Members[i], w.Trials[i]);
            if (!trial.Beats(parent))
            {
                continue;
            }

            double gain = parent.IsFailed ? 0
                : Math.Min(1e300, parent.IsFeasible ? parent.Value - trial.Value : parent.Violation - trial.Violation);
            Plan plan = w.Plans[i];
            scales += gain * plan.Scale;
            scaleSquares += gain * plan.Scale * plan.Scale;
            crossovers += gain * plan.Crossover;
            crossoverSquares += gain * plan.Crossover * plan.Crossover;
            if (room > 0)
            {
                Archive.Set(Archive.Count < room ? Archive.Count++ : random.NextIndex(room), Members, i);
            }
        }

        Members.KeepBetter(w.Trials, orEqual: true);
        if (scales > 0)
        {
            ScaleMemory[NextMemory] = scaleSquares / scales;
            CrossoverMemory[NextMemory] = crossovers > 0 && CrossoverMemory[NextMemory] != NoCrossover
                ? crossoverSquares / crossovers
                : NoCrossover;
            NextMemory = (NextMemory + 1) % ScaleMemory.Length;
        }
    }

    private void Shrink()
    {
        double size = FirstSize + ((FewestMembers - FirstSize) * Math.Min(1, (double)Used / Budget));
        while (Members.Count > Math.Round(size))
        {
            Members.Set(Members.Worst(), Members, Members.Count - 1);
            Members.Count--;
        }

        Archive.Count = Math.Min(Archive.Count, (int)(Options.Archive * Members.Count));
    }

    /// <summary>
    /// How one trial is made: F, CR, the three other members, and the coordinate that always changes.
    /// </summary>
    private readonly record struct Plan(double Scale, double Crossover, int Leader, int First, int Second, int Forced);

    private sealed class Workspace(int dimension, int size)
    {
        public Batch Trials { get; } = new(dimension, size);

        public Plan[] Plans { get; } = new Plan[size];

        public int[] Order { get; } = new int[size];
    }
}
