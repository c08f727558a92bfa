using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>Trust regions, one after another. The first sets out from the best point that is known.</summary>
internal sealed class TrustRegionSearch(SearchContext context, TrustRegionOptions options, TrustRegion? saved)
    : ISearch
{
    private TrustRegion region = saved ?? Begin(context, options);

    public static Algorithm Algorithm { get; } = new Algorithm<TrustRegionOptions, TrustRegion>(
        (context, options, saved) => new TrustRegionSearch(context, options, saved))
    {
        Name = "trust-region",
        Summary = "Local models of the objective and the constraints: for expensive, smooth or rounded functions.",
        FillsWindow = true,
        Islands = Algorithm.FewIslands,
    };

    public object State => region;

    public IProposer Proposer => region.ProposerIn(context);

    public ValueTask<StepOutcome> StepAsync() => region.StepAsync(context);

    public void Receive(Candidate migrant) =>
        region = Begin(context, options, migrant.Position, [.. region.Points, migrant]);

    private static TrustRegion Begin(SearchContext context, TrustRegionOptions options)
    {
        if (context.Start is { } start)
        {
            return Begin(context, options, start.Position, context.Known.Append(start).Distinct());
        }

        SearchSpace space = context.Space;
        double[] position = context.RandomPoint(context.Restarts + context.Island == 0 ? 0.1 : 0.9);
        if (context.Evaluator.Best is not { } best)
        {
            return Begin(context, options, position, []);
        }

        // With many variables a run moves only some, so the next goes on from its end.
        if (space.Dimension > TrustRegion.MostVariables && context.Restarts % 8 > 0)
        {
            return Begin(context, options, best.Position, [best]);
        }

        // No run moves a categorical variable, so most restarts change only one of those.
        int[] categorical = [.. Enumerable.Range(0, space.Dimension).Where(j => space.Axes[j].IsUnordered)];
        if (categorical is not [] && context.Restarts % 4 > 0)
        {
            int j = categorical[context.Random.NextIndex(categorical.Length)];
            Axis axis = space.Axes[j];
            position = [.. best.Position];
            position[j] = (axis.Snap(position[j]) + 1 + context.Random.NextIndex((int)axis.Levels - 1)) % axis.Levels;
        }

        return Begin(context, options, position, []);
    }

    private static TrustRegion Begin(
        SearchContext context, TrustRegionOptions options, double[] start, IEnumerable<Candidate> known)
    {
        TrustRegion region = TrustRegion.Start(context, start, options.Radius, known);
        region.Tolerance = options.Tolerance ?? (context.IsExpensive ? 1e-4 : 1e-9);
        region.GiveUpRatio = 0.05;
        return region;
    }
}

internal sealed record TrustRegionOptions : AlgorithmOptions
{
    [Option("The first radius, as a share of each range.", Above = 0, Max = 0.5)]
    public double Radius { get; init; } = 0.2;

    [Option("The radius at which a run has converged.", Above = 0, Max = 0.5)]
    public double? Tolerance { get; init; }

    public override int Concurrency(int dimension, long budget) => ModelWindow(budget);

    public override double Numbers(int dimension) => (2.0 * TrustRegion.MostPoints * dimension) + 200_000;

    public override double Work(int dimension) =>
        (20.0 * dimension) + 20_000 + (20_000.0 * Math.Min(dimension, TrustRegion.MostVariables));
}
