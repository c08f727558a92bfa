using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Parts;

/// <summary>The best point of a search, or of one of its stages: the papers' x*. It saves with its owner.</summary>
internal sealed class Incumbent
{
    public required double[] Position { get; init; }

    public Fitness Fitness { get; set; } = Fitness.Failed;

    /// <summary>One that any valid point beats.</summary>
    public static Incumbent None(SearchSpace space) => new() { Position = [.. space.Lower] };

    /// <summary>
    /// How much better the second fitness is, as one number: the fall in violation where that differs, and otherwise
    /// in value. It is infinite between a failure and a valid point, and never NaN.
    /// </summary>
    public static double Gain(Fitness from, Fitness to) =>
        from.Violation != to.Violation ? from.Violation - to.Violation
        : from.IsFailed ? 0
        : from.Value - to.Value;

    /// <summary>Adopts a point that is strictly better, and says whether it was.</summary>
    public bool Offer(ReadOnlySpan<double> position, Fitness fitness)
    {
        if (!fitness.Beats(Fitness))
        {
            return false;
        }

        position.CopyTo(Position);
        Fitness = fitness;
        return true;
    }
}
