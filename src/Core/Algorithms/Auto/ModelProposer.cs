using ChaosOpt.Algorithms.Models.Bayes;
using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

internal sealed class ModelState
{
    public BayesianState Bayes { get; init; } = new();
}

internal sealed class ModelProposer(SearchContext context, ModelState state) : IProposer
{
    private readonly BayesianOptimizer bayes = new(context, state.Bayes, Effort.Thorough);

    public List<Sample> Valid => bayes.Archive.Valid();

    /// <summary>Learns the known results at first, and later the best points that others have found.</summary>
    public void CatchUp()
    {
        if (state.Bayes.Told == 0)
        {
            bayes.Learn(context.Known);
        }

        if (context.Evaluator.Best is { } best && best.Fitness.Beats(state.Bayes.Best))
        {
            bayes.Learn([best]);
        }
    }

    public double[] Propose(IReadOnlyList<PendingTrial> pending)
    {
        context.Evaluator.Asker = "gp";
        return bayes.Propose(pending);
    }

    public void Tell(Candidate result) => bayes.Tell(result);
}
