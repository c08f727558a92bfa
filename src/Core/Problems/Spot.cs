namespace ChaosOpt.Problems;

/// <summary>An evaluated point of a <see cref="SearchSpace"/> with two coordinates.</summary>
internal readonly record struct Spot(double X, double Y, Fitness Fitness)
{
    public static Spot? Of(Candidate? candidate) =>
        candidate is { Position: [var x, var y] } ? new Spot(x, y, candidate.Fitness) : null;
}
