namespace ChaosOpt.Space;

/// <summary>An evaluated point of a <see cref="SearchSpace"/> with two coordinates.</summary>
internal readonly record struct Point2D(double X, double Y, Fitness Fitness)
{
    public static Point2D? Of(Candidate? candidate) =>
        candidate is { Position: [var x, var y] } ? new Point2D(x, y, candidate.Fitness) : null;
}
