using ChaosOpt.Known;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Trials;

namespace ChaosOpt.Evaluation;

/// <summary>
/// Gets one island's answers from workers. It offers a whole batch at once, but no point twice and none that the
/// island cannot pay for. Which members get an answer does not depend on the order in which answers come.
/// </summary>
internal sealed class TrialCaller(Problem problem, int island, IAnswerSource answers, KnownPoints? known = null)
{
    private readonly Guid asker = Guid.NewGuid();
    private readonly bool isNoisy = problem.Objective is WorkerObjective { Noisy: true };

    /// <summary>This round's answers. Their source calls a point a repeat only from the next round on.</summary>
    private readonly Dictionary<Guid, Answer> seen = [];

    private long round;

    /// <summary>Each member's outcome; null where the budget, the patience or a cancellation left it none.</summary>
    /// <param name="points">The decoded points.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="counters">The round so far.</param>
    /// <param name="progress">Sees the outcomes whenever more may have come.</param>
    public async Task<Outcome?[]> AskAsync(
        LaneMatrix points, int count, RoundCounters counters, Action<Outcome?[]> progress)
    {
        if (round != counters.Round)
        {
            round = counters.Round;
            seen.Clear();
        }

        Question[] members = [.. Enumerable.Range(0, count).Select(member => Pose(points, member, counters))];
        Outcome?[] outcomes = Array.ConvertAll(members, member => Recall(member.Key));
        List<int> open = [.. Enumerable.Range(0, count).Where(IsNew).DistinctBy(member => members[member].Key)];
        long paid = 0;
        bool isCut = false;
        while (open.Count > 0 && !isCut && !counters.Cancellation.IsCancellationRequested)
        {
            // Until one answer is valid, only as many are offered as the study will see fail.
            long? patience = counters.Patience - counters.Evaluations;
            long room = Math.Min(counters.Room, patience ?? long.MaxValue) - paid;
            var request = new TrialRequest(asker, round, [.. open.Select(i => members[i])], room, patience is not null);
            IReadOnlyList<Outcome?> replies = (await answers.AskAsync(request, counters.Cancellation)).Outcomes;
            foreach ((int member, Outcome? outcome) in open.Zip(replies).Where(pair => pair.Second is not null))
            {
                (outcomes[member], seen[outcome!.Key]) = (outcome, outcome.Answer);
                paid += outcome.IsRepeat ? 0 : 1;
                counters.Patience = outcome is { IsRepeat: false, Answer.Failure: null } ? null : counters.Patience;
            }

            isCut = !replies.Contains(null) && (patience is null || counters.Patience is not null);
            open.RemoveAll(member => outcomes[member] is not null);
            progress(outcomes);
        }

        for (int member = 0; member < count; member++)
        {
            Guid key = members[member].Key;
            outcomes[member] ??= IsNew(member) ? null : new Outcome(key, seen[key], IsRepeat: true);
        }

        return outcomes;

        bool IsNew(int member) => outcomes[member] is null && !seen.ContainsKey(members[member].Key);
    }

    private Outcome? Recall(Guid key) => known?.Find(key) is { } fitness
        ? new Outcome(key, problem.Sign * fitness.Value, IsRepeat: true) { Known = fitness }
        : null;

    private Question Pose(LaneMatrix points, int member, RoundCounters counters)
    {
        double[] slots = new double[problem.Layout.SlotCount];
        for (int slot = 0; slot < slots.Length; slot++)
        {
            // Adding zero turns −0 into 0: they are one point.
            slots[slot] = points[slot, member] + 0.0;
        }

        Guid key = isNoisy ? TrialKey.Of(slots, round, island, counters.Evaluations + member) : TrialKey.Of(slots);
        return new Question(key, new Point(problem.Layout, slots));
    }
}
