using ChaosOpt.Numerics;

namespace ChaosOpt.Space;

/// <summary>
/// A function that computes many points at once, one in each lane. It is immutable and safe to share between
/// threads, allocates nothing once it is warm, and gives a point the same bits in any batch and at any vector width.
/// </summary>
internal interface IBatchFunction
{
    /// <summary>How many numbers it gives for each point.</summary>
    int OutputCount { get; }

    /// <summary>Roughly the arithmetic operations for one point, a sine counting as 20. It sizes rounds.</summary>
    double Cost { get; }

    /// <summary>Computes the first <paramref name="count"/> columns.</summary>
    /// <param name="points">
    /// A row for each slot of the <see cref="PointLayout"/>. The columns past the count hold leftovers, which may be
    /// computed and are never read back.
    /// </param>
    /// <param name="count">How many points there are.</param>
    /// <param name="outputs">Receives a row for each output. Its stride may differ from that of the points.</param>
    void Evaluate(LaneMatrix points, int count, LaneMatrix outputs);
}
