using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>The <see cref="BayesianOptimizer"/> as an algorithm of its own.</summary>
internal sealed class GpSearch : ISearch
{
    /// <summary>A study in which no worker evaluates is taken to be expensive up to this budget.</summary>
    private const int LargestThoroughBudget = 400;

    private readonly SearchContext context;
    private readonly GpOptions options;
    private readonly BayesianState state;
    private readonly BayesianOptimizer optimizer;

    public GpSearch(SearchContext context, GpOptions options, BayesianState? saved)
    {
        (this.context, this.options, state) = (context, options, saved ?? new());
        Effort effort = IsThorough ? Effort.Thorough : Effort.Quick(context.Dimension);
        optimizer = new BayesianOptimizer(context, state, effort);
        if (saved is null && context.Restarts == 0)
        {
            optimizer.Learn(context.Known);
        }

        if (saved is null && context.Start is { } start && start.Fitness.Beats(state.Best))
        {
            optimizer.Learn([start]);
        }
    }

    public static Algorithm Algorithm { get; } =
        new Algorithm<GpOptions, BayesianState>((context, options, saved) => new GpSearch(context, options, saved))
        {
            Name = "gp",
            Summary = "Bayesian optimization with Gaussian processes: for expensive, noisy or mixed objectives.",
            Islands = (_, _) => 1,
            FillsWindow = true,
        };

    public object State => state;

    public IProposer Proposer => optimizer;

    private bool IsThorough =>
        options.Thorough ?? (context.IsExpensive || context.Budget * context.Islands <= LargestThoroughBudget);

    public async ValueTask<StepOutcome> StepAsync()
    {
        await context.Evaluator.Window.AdvanceAsync(optimizer);

        // A restart would forget results that were costly.
        bool mayEnd = !options.Restart || !IsThorough;
        return mayEnd && state.Idle > 40 + (10 * context.Dimension) ? StepOutcome.Converged : StepOutcome.Searching;
    }

    public void Receive(Candidate migrant) => optimizer.Learn(migrant.Fitness.Beats(state.Best) ? [migrant] : []);
}

internal sealed record GpOptions : AlgorithmOptions
{
    [Option("Spend milliseconds on each proposal. The default is true with workers, and up to 400 evaluations.")]
    public bool? Thorough { get; init; }

    public override int Concurrency(int dimension, long budget) => ModelWindow(budget);

    public override double Numbers(int dimension) => 2e6 + (40.0 * dimension * dimension);

    public override double Work(int dimension) => 1e5 * dimension;
}
