using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>
/// The portfolio's member for expensive objectives. It keeps the window full, and ends only where the rest of the
/// budget is enough for the other members to be of use.
/// </summary>
internal sealed class ModelSolver : Solver
{
    /// <summary>With a larger budget, calls are taken to be too quick to be worth a model.</summary>
    private const int LargestBudget = 10_000;

    private const int MostVariables = 50;

    /// <summary>After so many calls, the time that the models take is no longer well spent.</summary>
    public const int MostCalls = 2000;

    private ModelProposer? proposer;

    /// <summary>What the models know. A later run goes on from it.</summary>
    public required ModelState Models { get; init; }

    public int Calls { get; set; }

    /// <summary>Whether the output is rounded, jittery or noisy; null until a run has ended.</summary>
    public bool? IsRough { get; set; }

    public static bool Suits(SearchContext context) =>
        context.IsExpensive && Suits(context.Dimension, context.IsOpenEnded ? 0 : context.Budget * context.Islands);

    public static bool Suits(int dimension, long budget) => dimension <= MostVariables && budget <= LargestBudget;

    public override ModelProposer ProposerIn(SearchContext context) =>
        proposer ??= new(context.Within(Models.Focus), Models);

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        context = Follow(context);
        (TrialWindow window, ModelProposer models) = (context.Evaluator.Window, ProposerIn(context));
        models.CatchUp();
        Keep(await window.AdvanceAsync(models));
        Calls++;
        if (!IsDone(context))
        {
            return StepOutcome.Searching;
        }

        while (window.Count > 0)
        {
            Keep(await window.CollectAsync(models));
        }

        IsRough ??= context.IsNoisy || await Roughness.ShowsAsync(context, models.Valid);
        return StepOutcome.Converged;
    }

    /// <summary>The models see only their focus, so it grows where the best point comes near its edge.</summary>
    private SearchContext Follow(SearchContext context)
    {
        context = context.Within(Models.Focus);
        if (context.Evaluator.Best is not { } best || Zoom.Widen(context.Space, best.Position) is not { } wider)
        {
            return context;
        }

        (Models.Focus, Models.Region, proposer) = (wider, null, null);
        return context.Within(wider);
    }

    private bool IsDone(SearchContext context)
    {
        int n = context.Dimension;

        // Batches of finite differences would leave workers idle, and noise would spoil them.
        bool othersWouldWaste = context.IsNoisy || (context.IsAsynchronous && context.Evaluator.Concurrency > 1);
        bool othersCannotStart = context.Remaining < 30 * n || Models.Bayes.Best.IsFailed;
        bool isStalled = Calls >= 20 * n && Models.Bayes.Idle > (3 * n) + 10;
        return othersWouldWaste || othersCannotStart ? Calls >= MostCalls
            : isStalled || Calls >= Math.Clamp(30 * n, 100, 400);
    }

    private void Keep(Candidate result)
    {
        if (result.Fitness.Beats(BestFitness))
        {
            BestFitness = result.Fitness;
            result.Position.CopyTo(Best, 0);
        }
    }
}
