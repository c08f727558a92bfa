using ChaosOpt.Evaluation;
using ChaosOpt.Known;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;

namespace ChaosOpt.Trials;

/// <summary>
/// Gets one island's answers from workers. It offers a whole batch at once, but no point twice and none that the
/// island cannot pay for. Which members get an answer does not depend on the order in which answers come.
/// </summary>
internal sealed class TrialCaller(Problem problem, int island, ITrialDesk desk, KnownPoints? known = null)
{
    private readonly Guid asker = Guid.NewGuid();
    private readonly bool isNoisy = problem.Objective is WorkerObjective { Noisy: true };

    /// <summary>This round's answers. The desk calls a point a repeat only from the next round on.</summary>
    private readonly Dictionary<Guid, Answer> seen = [];

    private long round;

    /// <summary>Each member's outcome; null where the budget, the patience or a cancellation left it none.</summary>
    /// <param name="points">The decoded points.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="tally">The round so far.</param>
    /// <param name="progress">Sees the outcomes whenever more may have come.</param>
    public async Task<Outcome?[]> AskAsync(LaneMatrix points, int count, Tally tally, Action<Outcome?[]> progress)
    {
        if (round != tally.Round)
        {
            round = tally.Round;
            seen.Clear();
        }

        Question[] members = [.. Enumerable.Range(0, count).Select(member => Pose(points, member, tally))];
        Outcome?[] outcomes = Array.ConvertAll(members, member => Recall(member.Key));
        List<int> open = [.. Enumerable.Range(0, count).Where(IsNew).DistinctBy(member => members[member].Key)];
        long paid = 0;
        bool isCut = false;
        while (open.Count > 0 && !isCut && !tally.Cancellation.IsCancellationRequested)
        {
            // Until one answer is valid, only as many are offered as the study will see fail.
            long? patience = tally.Patience - tally.Evaluations;
            long room = Math.Min(tally.Room, patience ?? long.MaxValue) - paid;
            var request = new TrialRequest(asker, round, [.. open.Select(i => members[i])], room, patience is not null);
            IReadOnlyList<Outcome?> replies = (await desk.AskAsync(request, tally.Cancellation)).Outcomes;
            foreach ((int member, Outcome? outcome) in open.Zip(replies).Where(pair => pair.Second is not null))
            {
                (outcomes[member], seen[outcome!.Key]) = (outcome, outcome.Answer);
                paid += outcome.IsRepeat ? 0 : 1;
                tally.Patience = outcome is { IsRepeat: false, Answer.Failure: null } ? null : tally.Patience;
            }

            isCut = !replies.Contains(null) && (patience is null || tally.Patience is not null);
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

    private Question Pose(LaneMatrix points, int member, Tally tally)
    {
        double[] slots = new double[problem.Layout.SlotCount];
        for (int slot = 0; slot < slots.Length; slot++)
        {
            // Adding zero turns −0 into 0: they are one point.
            slots[slot] = points[slot, member] + 0.0;
        }

        Guid key = isNoisy ? TrialKey.Of(slots, round, island, tally.Evaluations + member) : TrialKey.Of(slots);
        return new Question(key, new Point(problem.Layout, slots));
    }
}
