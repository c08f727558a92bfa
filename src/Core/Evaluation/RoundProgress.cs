using ChaosOpt.Space;

namespace ChaosOpt.Evaluation;

/// <summary>How an island stands in the middle of a round, which may take workers hours.</summary>
/// <param name="Calls">The round's answered calls.</param>
/// <param name="Best">The island's best point.</param>
internal sealed record RoundProgress(IReadOnlyList<CallProgress> Calls, Candidate? Best)
{
    /// <summary>All islands' progress as one. A call that several of them asked for counts once.</summary>
    public static RoundProgress Merge(IEnumerable<RoundProgress?> islands)
    {
        RoundProgress[] parts = [.. islands.OfType<RoundProgress>()];
        return new RoundProgress(
            [.. parts.SelectMany(part => part.Calls).DistinctBy(call => call.Key)],
            parts.Select(part => part.Best).OfType<Candidate>().MinBy(best => best.Fitness));
    }
}

/// <summary>An answered call of the round under way.</summary>
internal readonly record struct CallProgress(Guid Key, bool HasFailed);
