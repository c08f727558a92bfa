using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models;

internal sealed class GpSearch : ISearch, IProposer
{
    private readonly SearchContext context;
    private readonly BayesianOptimizer optimizer;

    public GpSearch(SearchContext context, BayesianState? saved)
    {
        this.context = context;
        BayesianState state = saved ?? new();
        (State, optimizer) = (state, new BayesianOptimizer(context, state, Effort.Thorough));
    }

    public static Algorithm Algorithm { get; } =
        new Algorithm<GpOptions, BayesianState>((context, _, saved) => new GpSearch(context, saved))
        {
            Name = "gp",
            Summary = "Bayesian optimization with Gaussian processes, for expensive objectives.",
            Islands = (_, _) => 1,
        };

    public object State { get; }

    public async ValueTask<StepOutcome> StepAsync()
    {
        await context.Evaluator.AdvanceAsync(this);
        return StepOutcome.Searching;
    }

    public double[] Propose(IReadOnlyList<PendingTrial> pending) => optimizer.Propose(pending);

    public void Tell(Candidate result) => optimizer.Tell(result);

    public void Receive(Candidate migrant) => optimizer.Tell(migrant);
}

internal sealed record GpOptions : AlgorithmOptions
{
    public override double Numbers(int dimension) => 1e6;
}
