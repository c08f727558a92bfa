using ChaosOpt.Algorithms.Models;
using ChaosOpt.Algorithms.Models.Bayes;
using ChaosOpt.Algorithms.Models.Region;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>
/// Divides proposals between Bayesian optimization and a trust region, by their progress. Both learn from every result.
/// The first finds the basin and the categories; the second follows narrow valleys, and starts again wherever the first
/// finds a better point beyond its reach.
/// </summary>
internal sealed class ModelProposer(SearchContext context, ModelState state) : IProposer
{
    /// <summary>The least shares, beside the credit for progress.</summary>
    private const double BayesFloor = 0.3, RegionFloor = 0.05;

    private readonly BayesianOptimizer bayes = new(context, state.Bayes, Effort.Thorough);

    public List<Sample> Valid => bayes.Archive.Valid();

    /// <summary>A trust region needs real variables, and values that are not hidden by noise.</summary>
    private bool RegionIsOfUse => context.Space.Continuous is not []
        && !context.IsNoisy
        && !state.Bayes.Best.IsFailed
        && state.Bayes.Told >= (3 * context.Dimension) + 5;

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

    public double[] Propose(long number, IReadOnlyList<PendingTrial> pending)
    {
        bool isBehind = state.Region is null || state.Bayes.Best.Beats(state.RegionBest);
        bool mayDescend = RegionIsOfUse && (isBehind || !state.Region!.HasConverged);
        int method = state.Shares.Next(BayesFloor, mayDescend ? RegionFloor : 0);
        if (method == 1 && isBehind)
        {
            StartRegion();
        }

        context.Evaluator.Asker = (method == 0 ? GpSearch.Algorithm : TrustRegionSearch.Algorithm).Name;
        double[] position = method == 0 ? bayes.Propose(number, pending) : state.Region!.Propose(context, pending);
        state.Shares.Note(method, position, pending);
        return position;
    }

    public void Tell(PendingTrial trial, Observation result)
    {
        state.Shares.Judge(result.Candidate, state.Bayes.Best);
        bayes.Tell(trial, result);
        if (state.Region is { } region)
        {
            region.Tell(context, result.Candidate);
            state.RegionBest = region.BestFitness.Beats(state.RegionBest) ? region.BestFitness : state.RegionBest;
        }
    }

    /// <summary>The first radius is about the distance of the nearest results, which the models are made of.</summary>
    private void StartRegion()
    {
        List<Sample> samples = bayes.Archive.Samples;
        Sample best = samples.MinBy(sample => sample.Fitness)!;
        double reach = samples.Select(sample => UnitCube.SquaredDistance(sample.Point, best.Point)).Order()
            .Take(2 + (context.Dimension / 2)).Last();
        state.Region = TrustRegion.Start(
            context, best.Trial.Position, Math.Clamp(Math.Sqrt(reach), 1e-6, 0.2), samples.Select(each => each.Trial));
        state.RegionBest = state.Bayes.Best;
    }
}

/// <summary>What a <see cref="ModelProposer"/> saves.</summary>
internal sealed class ModelState
{
    public BayesianState Bayes { get; init; } = new();

    /// <summary>The part of the space that they model; null for the space's own focus.</summary>
    public Box? Focus { get; set; }

    public TrustRegion? Region { get; set; }

    /// <summary>The best result that the region has started from or taken in.</summary>
    public Fitness RegionBest { get; set; } = Fitness.Failed;

    /// <summary>Between those two.</summary>
    public ProgressShares Shares { get; init; } = ProgressShares.Among(2);
}
