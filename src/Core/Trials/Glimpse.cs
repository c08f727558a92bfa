using ChaosOpt.Evaluation;
using ChaosOpt.Problems;

namespace ChaosOpt.Trials;

/// <summary>How an island stands in the middle of a round, which may take workers hours.</summary>
/// <param name="Calls">The round's answered calls.</param>
/// <param name="Best">The island's best point.</param>
internal sealed record Glimpse(IReadOnlyList<WorkerCall> Calls, Candidate? Best)
{
    /// <summary>All islands' glimpses as one. A call that several of them asked for counts once.</summary>
    public static Glimpse Merge(IEnumerable<Glimpse?> islands)
    {
        Glimpse[] parts = [.. islands.OfType<Glimpse>()];
        return new Glimpse(
            [.. parts.SelectMany(part => part.Calls).DistinctBy(call => call.Key)],
            parts.Select(part => part.Best).OfType<Candidate>().MinBy(best => best.Fitness));
    }
}
