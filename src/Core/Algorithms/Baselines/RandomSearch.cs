using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>Uniform random points: the baseline that every other algorithm has to beat. It remembers nothing.</summary>
internal sealed class RandomSearch(SearchContext context, RandomSearchOptions options) : ISearch, IProposer
{
    private readonly Batch batch = new(context.Dimension, options.Batch);

    public static Algorithm Algorithm { get; } =
        new Algorithm<RandomSearchOptions, object>((context, options, _) => new RandomSearch(context, options))
        {
            Name = "random",
            Summary = "Uniform random points: the baseline.",
            Topology = Topology.None,
            FillsWindow = true,
        };

    public object State { get; } = new();

    public async ValueTask<StepOutcome> StepAsync()
    {
        if (context.IsAsynchronous)
        {
            await context.Evaluator.Window.AdvanceAsync(this);
            return StepOutcome.Searching;
        }

        context.Scatter(batch.Points, context.Space.Lower, context.Space.Upper);
        await context.Evaluator.EvaluateAsync(batch);
        return StepOutcome.Searching;
    }

    public double[] Propose(long number, IReadOnlyList<PendingTrial> pending) => context.RandomPoint();

    public void Tell(PendingTrial trial, Observation result) => Receive(result.Candidate);

    public void Receive(Candidate migrant)
    {
        // No point, however good, changes where the next ones fall.
    }
}

internal sealed record RandomSearchOptions : AlgorithmOptions
{
    [Option("Points that are offered for evaluation at once.", Min = 1, Max = 1_000_000)]
    public int Batch { get; init; } = 64;

    public override int Concurrency(int dimension, long budget) => Batch;

    public override double Numbers(int dimension) => 2.0 * Batch * dimension;
}
