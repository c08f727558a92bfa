using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>One <see cref="AlopexWalk"/>, from the study's start or a random point.</summary>
internal sealed class Alopex(SearchContext context, AlopexOptions options, AlopexState? saved) : ISearch
{
    private readonly AlopexState state =
        saved ?? new AlopexState(AlopexWalk.Idle(context.Dimension, options), Incumbent.None(context.Space));

    public static Algorithm Algorithm { get; } =
        new Algorithm<AlopexOptions, AlopexState>((context, options, saved) => new Alopex(context, options, saved))
        {
            Name = "alopex",
            Summary = "A random walk that favours the directions that last lowered the value.",
        };

    public object State => state;

    public async ValueTask<StepOutcome> StepAsync()
    {
        if (state.Walk.Steps == 0)
        {
            await BeginAsync();
        }

        int steps = options.Steps ?? (300 * context.Dimension);
        await state.Walk.AdvanceAsync(context, steps, options.Shrink, state.Best);
        return state.Walk.Steps < steps ? StepOutcome.Searching : StepOutcome.Converged;
    }

    public void Receive(Candidate migrant)
    {
        if (state.Best.Offer(migrant.Position, migrant.Fitness))
        {
            state.Walk.JumpTo(migrant.Position, migrant.Fitness);
        }
    }

    private async ValueTask BeginAsync()
    {
        Incumbent best = state.Best;
        for (int j = 0; j < context.Dimension; j++)
        {
            best.Position[j] = context.Start?.Position[j]
                ?? context.Random.NextDouble(context.Space.Lower[j], context.Space.Upper[j]);
        }

        best.Fitness = context.Start?.Fitness ?? await context.Evaluator.EvaluateAsync(best.Position);
        state.Walk.Begin(best.Position, best.Fitness, options.StepLength);
    }
}

internal sealed record AlopexState(AlopexWalk Walk, Incumbent Best);

internal sealed record AlopexOptions : WalkOptions
{
    [Option("Steps of the walk. By default 300 for each variable.", Min = 1)]
    public int? Steps { get; init; }

    [Option("δ: the first step length, as a fraction of each variable's range.", Above = 0, Max = 1)]
    public double StepLength { get; init; } = 0.01;

    [Option("γ: a coordinate's step length is multiplied by this when it reverses.", Above = 0, Max = 1)]
    public double Shrink { get; init; } = 1;

    public override double Numbers(int dimension) => 16.0 * dimension;
}
