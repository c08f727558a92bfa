using System.Runtime.CompilerServices;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Parts;

/// <summary>
/// The generation that fep, cultural and caamm share: every parent has one child, and a tournament picks the
/// survivors. They differ in how they mutate.
/// </summary>
internal abstract class EvolutionaryProgram : ISearch
{
    private readonly EvolutionOptions options;
    private readonly Tournament tournament;

    protected EvolutionaryProgram(SearchContext context, EvolutionOptions options, EvolutionState? saved)
    {
        Context = context;
        this.options = options;
        tournament = new Tournament(options.Population, options.Opponents);
        Population = saved ?? new EvolutionState
        {
            Parents = new Batch(context.Dimension, options.Population),
            Steps = options is IStepSizeOptions steps
                ? StepSizes.Initial(context.Space, steps, options.Population)
                : new LaneMatrix(0, options.Population),
        };
        Children = new Batch(context.Dimension, options.Population);
        ChildSteps = new LaneMatrix(Population.Steps.Rows, options.Population);
    }

    public virtual object State => Population;

    protected SearchContext Context { get; }

    protected EvolutionState Population { get; }

    protected Batch Children { get; }

    protected LaneMatrix ChildSteps { get; }

    /// <summary>Whether a search that has met its stop rule ends there.</summary>
    protected virtual bool EndsAlone => true;

    private int LastGeneration =>
        options.Generations ?? Math.Max(1000, options.Restart ? 100 * Context.Dimension : 0);

    public async ValueTask<StepOutcome> StepAsync()
    {
        if (Population.Generation == 0)
        {
            Context.Scatter(Population.Parents.Points, Context.Space.Lower, Context.Space.Upper);
            await Context.Evaluator.EvaluateAsync(Population.Parents);
        }
        else
        {
            Mutate();
            await Context.Evaluator.EvaluateAsync(Children);
            Succeed(tournament.Hold(Population.Parents, Children, Context.RandomLanes));
        }

        Population.Converged |= MeetsStopRule();
        Population.Generation++;
        return Population.Converged && EndsAlone ? StepOutcome.Converged : StepOutcome.Searching;
    }

    /// <summary>The migrant takes the worst parent's place, and the best one's step sizes.</summary>
    public void Receive(Candidate migrant)
    {
        int worst = Population.Parents.Worst();
        Population.Steps.CopyColumn(worst, Population.Steps, Population.Parents.Best());
        Population.Parents.Set(worst, migrant.Position, migrant.Fitness);
    }

    /// <summary>
    /// Writes each parent's child, in the same column of <see cref="Children"/> and <see cref="ChildSteps"/>.
    /// </summary>
    protected abstract void Mutate();

    /// <summary>Moves the surviving children into the places of the parents that have lost.</summary>
    protected virtual void Succeed(ReadOnlySpan<(int Parent, int Child)> successions)
    {
        Move(successions, Children.Points, Population.Parents.Points);
        Move(successions, ChildSteps, Population.Steps);
        foreach ((int parent, int child) in successions)
        {
            Population.Parents[parent] = Children[child];
        }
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
    /// Step 7. The paper's ε is absolute, and would end a run on small values at once, so it is scaled there.
    /// </summary>
    private bool MeetsStopRule()
    {
        double gap = MeanAboveBest();
        if (Population.FirstGap is null && gap is > 0 and < double.PositiveInfinity)
        {
            Population.FirstGap = gap;
        }

        return Population.Generation >= LastGeneration
            || (Population.Generation > 0 && gap < options.Tolerance * Math.Min(1, Population.FirstGap ?? 1));
    }

    /// <summary>Mean f − best f; infinite where failures or unequal violations leave values incomparable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MeanAboveBest()
    {
        Batch parents = Population.Parents;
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
