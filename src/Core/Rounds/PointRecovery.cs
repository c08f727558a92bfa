using ChaosOpt.Trials;

namespace ChaosOpt.Rounds;

/// <summary>
/// Finds the points of answers that were stored with a hash alone, by running their study again on those answers. It
/// gets as far as this version proposes what the one that stored them did. No worker is called.
/// </summary>
internal sealed class PointRecovery : IAnswerSource
{
    private readonly TrialRegistry registry;

    private PointRecovery(IReadOnlyList<JournalEntry> journal)
    {
        // With no room for another answer, the first point that has none ends the replay.
        registry = new TrialRegistry(incarnation: "", journal.Count);
        foreach (JournalEntry entry in journal)
        {
            registry.Add(entry);
        }
    }

    /// <summary>The journal's entries, with the origins that could be found.</summary>
    public static IReadOnlyList<JournalEntry> Run(StudyPlan plan, IReadOnlyList<JournalEntry> journal)
    {
        var recovery = new PointRecovery(journal);
        bool isFirstRelease = journal.Any(entry => entry is { Origin: null, Worker: null });
        var rounds = new LocalRounds(isFirstRelease ? plan.AsFirstRelease() : plan, improved: null, recovery);
        do
        {
            rounds.Run(log: false);
        }
        while (rounds.Coordinator.Verdict(null) is null);

        return recovery.registry.Answers;
    }

    Task<TrialReply> IAnswerSource.AskAsync(TrialRequest request, CancellationToken cancellation)
    {
        _ = registry.Post(request);
        return Task.FromResult(registry.Look(request));
    }
}
