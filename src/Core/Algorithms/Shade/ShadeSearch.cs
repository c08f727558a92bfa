using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Shade;

/// <summary>L-SHADE on its own: a run that shrinks over what is left of the island's budget.</summary>
internal sealed class ShadeSearch(SearchContext context, ShadeOptions options, ShadeSolver? saved) : ISearch
{
    private readonly ShadeSolver run = saved ?? ShadeSolver.Start(
        context,
        options,
        options.Population ?? ShadeOptions.UsualPopulation(context.Dimension, context.Remaining),
        Math.Clamp(context.Remaining, 100, 100_000L * context.Dimension));

    public static Algorithm Algorithm { get; } =
        new Algorithm<ShadeOptions, ShadeSolver>((context, options, saved) => new ShadeSearch(context, options, saved))
        {
            Name = "shade",
            Summary = "L-SHADE: differential evolution that tunes itself, with a shrinking population.",
            Islands = Algorithm.FewIslands,
        };

    public object State => run;

    public ValueTask<StepOutcome> StepAsync() => run.StepAsync(context);

    public void Receive(Candidate migrant) => run.Receive(migrant);
}

internal sealed record ShadeOptions : AlgorithmOptions
{
    private const int LargestUsual = 1000;

    [Option("Members at the start. By default 18 for each variable, or fewer on a small budget.", Min = 4, Max = 1e6)]
    public int? Population { get; init; }

    [Option("H: how many successful pairs of F and CR are remembered.", Min = 1, Max = 10_000)]
    public int Memory { get; init; } = 6;

    [Option("p: the share of the best members that trials move towards.", Above = 0, Max = 1)]
    public double Greed { get; init; } = 0.11;

    [Option("The archive of replaced parents, as a multiple of the population.", Min = 0, Max = 10)]
    public double Archive { get; init; } = 2.6;

    public static int UsualPopulation(int dimension, long budget) =>
        (int)Math.Max(8, Math.Min(Math.Min(18 * dimension, Room(dimension)), 2 * Math.Sqrt(budget / 5.0)));

    public override int Concurrency(int dimension, long budget) =>
        Population ?? UsualPopulation(dimension, budget);

    public override double Numbers(int dimension) => (3 + Archive) * (Population ?? Room(dimension)) * dimension;

    public override double Work(int dimension) => 1500 + (80.0 * dimension);

    private static int Room(int dimension) => Math.Clamp(500_000 / Math.Max(dimension, 1), 20, LargestUsual);
}
