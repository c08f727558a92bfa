using System.Runtime.CompilerServices;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Parts;

/// <summary>
/// The population of fep, cultural and caamm: every parent has one child, and a tournament picks the survivors. Its
/// owner mutates, by writing each parent's child in the same column of <see cref="Children"/> and
/// <see cref="ChildSteps"/>.
/// </summary>
internal sealed class EvolvingPopulation
{
    private readonly SearchContext context;
    private readonly EvolutionOptions options;
    private readonly Tournament tournament;

    public EvolvingPopulation(SearchContext context, EvolutionOptions options, EvolutionState? saved)
    {
        (this.context, this.options) = (context, options);
        tournament = new Tournament(options.Population, options.Opponents);
        State = saved ?? new EvolutionState
        {
            Parents = new Batch(context.Dimension, options.Population),
            Steps = options is IStepSizeOptions steps
                ? StepSizes.Initial(context.Space, steps, options.Population)
                : new LaneMatrix(0, options.Population),
        };
        Children = new Batch(context.Dimension, options.Population);
        ChildSteps = new LaneMatrix(Steps.Rows, options.Population);
    }

    public EvolutionState State { get; }

    public Batch Parents => State.Parents;

    public LaneMatrix Steps => State.Steps;

    public Batch Children { get; }

    public LaneMatrix ChildSteps { get; }

    /// <summary>Whether it has no parents yet.</summary>
    public bool IsNew => State.Generation == 0;

    private int LastGeneration =>
        options.Generations ?? Math.Max(1000, options.Restart ? 100 * context.Dimension : 0);

    /// <summary>Draws the first parents uniformly from the box, and evaluates them.</summary>
    public ValueTask BeginAsync()
    {
        context.Scatter(Parents.Points, context.Space.Lower, context.Space.Upper);
        return context.Evaluator.EvaluateAsync(Parents);
    }

    /// <summary>Holds the tournament, and moves the surviving children into the places that parents lost.</summary>
    public ReadOnlySpan<(int Parent, int Child)> Select()
    {
        ReadOnlySpan<(int Parent, int Child)> successions = tournament.Hold(Parents, Children, context.RandomLanes);
        Move(successions, Children.Points, Parents.Points);
        Move(successions, ChildSteps, Steps);
        foreach ((int parent, int child) in successions)
        {
            Parents[parent] = Children[child];
        }

        return successions;
    }

    /// <summary>Counts the generation, and says whether the stop rule has been met, now or before.</summary>
    public StepOutcome EndGeneration()
    {
        State.Converged |= MeetsStopRule();
        State.Generation++;
        return State.Converged ? StepOutcome.Converged : StepOutcome.Searching;
    }

    /// <summary>The migrant takes the worst parent's place, and the best one's step sizes.</summary>
    public void Receive(Candidate migrant)
    {
        int worst = Parents.Worst();
        Steps.CopyColumn(worst, Steps, Parents.Best());
        Parents.Set(worst, migrant.Position, migrant.Fitness);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Move(ReadOnlySpan<(int Parent, int Child)> successions, LaneMatrix children, LaneMatrix parents)
    {
        for (int j = 0; j < parents.Rows; j++)
        {
            Span<double> from = children.Row(j), to = parents.Row(j);
            foreach ((int parent, int child) in successions)
            {
                to[parent] = from[child];
            }
        }
    }

    /// <summary>
    /// The paper's ε is absolute, and would end a run on small values at once, so it is scaled there.
    /// </summary>
    private bool MeetsStopRule()
    {
        double gap = MeanAboveBest();
        if (State.FirstGap is null && gap is > 0 and < double.PositiveInfinity)
        {
            State.FirstGap = gap;
        }

        return State.Generation >= LastGeneration
            || (State.Generation > 0 && gap < options.Tolerance * Math.Min(1, State.FirstGap ?? 1));
    }

    /// <summary>Mean f − best f; infinite where failures or unequal violations leave values incomparable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MeanAboveBest()
    {
        Batch parents = Parents;
        Fitness best = parents[parents.Best()];
        double sum = 0;
        for (int i = 0; i < parents.Count; i++)
        {
            if (best.IsFailed || parents.Violations[i] != best.Violation)
            {
                return double.PositiveInfinity;
            }

            sum += parents.Values[i] - best.Value;
        }

        return sum / parents.Count;
    }
}

internal sealed class EvolutionState
{
    public required Batch Parents { get; init; }

    /// <summary>The parents' step sizes σ. It has no rows where the algorithm has none.</summary>
    public required LaneMatrix Steps { get; init; }

    public long Generation { get; set; }

    /// <summary>The first positive, finite gap between the mean value and the best.</summary>
    public double? FirstGap { get; set; }

    /// <summary>Whether the stop rule has been met.</summary>
    public bool Converged { get; set; }
}
