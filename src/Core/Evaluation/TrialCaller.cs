using ChaosOpt.Known;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Trials;

namespace ChaosOpt.Evaluation;

/// <summary>
/// Gets one island's answers from workers. It offers a whole batch or window at once, but no point twice and none that
/// the island cannot pay for. Which members get an answer does not depend on the order in which answers come.
/// </summary>
internal sealed class TrialCaller(IslandRecord record, IAnswerSource source, CallRules rules, KnownPoints? known)
{
    private readonly Guid asker = Guid.NewGuid();
    private readonly bool isNoisy = record.Problem.Objective is WorkerObjective { Noisy: true };

    /// <summary>This round's answers. Their source calls a point a repeat only from the next round on.</summary>
    private readonly Dictionary<Guid, Answer> seen = [];

    private long round;

    private Problem Problem => record.Problem;

    private RoundCounters Counters => record.Counters;

    private Dictionary<Guid, Answer> Seen
    {
        get
        {
            if (round != Counters.Round)
            {
                round = Counters.Round;
                seen.Clear();
            }

            return seen;
        }
    }

    /// <summary>Each member's outcome; null where the budget, failures or a cancellation left it none.</summary>
    /// <param name="points">The decoded points.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="progress">Sees the outcomes whenever more may have come, and whether all on offer have.</param>
    public async Task<Outcome?[]> AskAsync(LaneMatrix points, int count, Action<Outcome?[], bool> progress)
    {
        RoundCounters counters = Counters;
        Question[] members =
        [
            .. Enumerable.Range(0, count).Select(member =>
                Pose(points.Column(member), counters.Round, counters.Evaluations + member, record.Asker)),
        ];
        Outcome?[] outcomes = Array.ConvertAll(members, member => known?.Find(member.Key));
        int[] asked = [.. Enumerable.Range(0, count).Where(IsNew).DistinctBy(member => members[member].Key)];
        Question[] questions = Array.ConvertAll(asked, member => members[member]);
        bool isDone = asked is [];
        for (int has = 0; !isDone && !counters.Cancellation.IsCancellationRequested;)
        {
            // Until one answer is valid, only as many are offered as the study will see fail.
            bool isLimited = counters.FailureAllowance is not null;
            long offered = counters.Allowance;
            IReadOnlyList<Outcome?> replies =
                await PostAsync(questions, offered, isLimited ? WaitFor.Any : WaitFor.All, has);
            foreach ((int member, Outcome? outcome) in asked.Zip(replies).Where(pair => pair.Second is not null))
            {
                has += outcomes[member] is null ? 1 : 0;
                outcomes[member] ??= Use(outcome!);
            }

            // A valid answer or a better point allows more of the batch.
            bool isWhole = !replies.Contains(null);
            progress(outcomes, isWhole);
            isDone = has == asked.Length || (isWhole && counters.Allowance == offered);
        }

        for (int member = 0; member < count; member++)
        {
            Guid key = members[member].Key;
            outcomes[member] ??= IsNew(member) ? null : new Outcome(key, Seen[key], IsRepeat: true);
        }

        return outcomes;

        bool IsNew(int member) => outcomes[member] is null && !Seen.ContainsKey(members[member].Key);
    }

    public Guid KeyOf(PendingTrial trial) => Pose(trial).Key;

    /// <summary>Whether this round or the window has a new proposal's point already.</summary>
    public bool HasAsked(PendingTrial proposal, IEnumerable<PendingTrial> window)
    {
        Guid key = KeyOf(proposal);
        return Seen.ContainsKey(key) || window.Any(other => KeyOf(other) == key);
    }

    /// <summary>
    /// Whether answers are used on arrival, and the newest trial repeats one that is out. It would keep a worker idle
    /// for as long as that call takes.
    /// </summary>
    public bool WouldIdle(IReadOnlyList<PendingTrial> window) =>
        rules.Order == AnswerOrder.Arrival && window[^1].IsRepeat
        && window.SkipLast(1).Select(KeyOf).Contains(KeyOf(window[^1]));

    /// <summary>
    /// Offers the whole window, and waits for the trial to use next: the oldest, or the first to be answered. Null
    /// where the budget or a cancellation left none.
    /// </summary>
    public async Task<(int Place, Outcome? Outcome)?> AskAsync(IReadOnlyList<PendingTrial> window)
    {
        Question[] all = [.. window.Select(Pose)];
        int usable = rules.Order == AnswerOrder.Arrival ? all.Length : 1;
        for (int i = 0; i < usable; i++)
        {
            Guid key = all[i].Key;
            Answer? repeated = window[i].IsRepeat ? Seen.GetValueOrDefault(key) : null;
            if ((known?.Find(key) ?? (repeated is null ? null : new(key, repeated, IsRepeat: true))) is { } recalled)
            {
                return (i, recalled);
            }
        }

        // A repeat is asked for once it could be used and its original has been. It then has an earlier round's answer.
        int[] places =
        [
            .. Enumerable.Range(0, all.Length)
                .Where(i => i < usable || (!window[i].IsRepeat && known?.Find(all[i].Key) is null))
                .DistinctBy(i => all[i].Key),
        ];
        Question[] questions =
            Array.ConvertAll(places, i => window[i].IsRepeat ? all[i] with { Round = Counters.Round } : all[i]);
        WaitFor wait = rules.Order == AnswerOrder.Arrival ? WaitFor.Any : WaitFor.First;
        bool isCut = false;
        while (!isCut)
        {
            IReadOnlyList<Outcome?> replies = await PostAsync(questions, long.MaxValue, wait);

            // No further answer is waited for after that, so any that has come will do.
            isCut = Counters.Cancellation.IsCancellationRequested || Counters.IsSpent;
            (int place, Outcome? next) = places.Zip(replies.Take(wait == WaitFor.Any || isCut ? replies.Count : 1))
                .Where(pair => pair.Second is not null).OrderBy(pair => pair.Second!.Arrival).FirstOrDefault();
            if (next is not null)
            {
                return (place, Use(next with { IsRepeat = next.IsRepeat || window[place].IsRepeat }));
            }
        }

        return null;
    }

    private async Task<IReadOnlyList<Outcome?>> PostAsync(Question[] questions, long room, WaitFor wait, int has = 0)
    {
        var request = new TrialRequest(asker, questions, room, wait)
        {
            Has = has,
            Island = rules.Island,
            FirstNumber = rules.NumberOf(record.Used + 1),
            NumberStep = rules.Islands,
            MostOut = rules.MostOut,
        };
        TrialReply reply = await source.AskAsync(request, Counters.Cancellation);
        Counters.IsSpent |= reply.IsSpent;
        return reply.Outcomes;
    }

    private Outcome Use(Outcome outcome)
    {
        Seen[outcome.Key] = outcome.Answer;
        if (outcome is { IsRepeat: false, Answer.Failure: null })
        {
            Counters.FailureAllowance = null;
        }

        return outcome;
    }

    /// <summary>Batches count a round's calls from 0, so a noisy proposal's negative count is none of theirs.</summary>
    private Question Pose(PendingTrial trial) =>
        Pose([.. Problem.Space.Decode(trial.Coordinates).Slots], trial.Round, -trial.Number, trial.Proposer) with
        {
            Number = rules.Order == AnswerOrder.Arrival ? rules.NumberOf(trial.Number) : null,
        };

    private Question Pose(double[] slots, long proposed, long call, string? proposer)
    {
        for (int slot = 0; slot < slots.Length; slot++)
        {
            // Adding zero turns −0 into 0: they are one point.
            slots[slot] += 0.0;
        }

        Guid key = isNoisy ? TrialKey.Of(slots, proposed, rules.Island, call) : TrialKey.Of(slots);
        return new Question(key, new Point(Problem.Layout, slots), proposed, proposer);
    }
}

/// <summary>How one island of a study calls its workers.</summary>
/// <param name="Island">The island, from 0.</param>
/// <param name="Islands">How many there are.</param>
/// <param name="Inherited">How many trials the study has taken over.</param>
/// <param name="MostOut">How many of the island's trials workers may hold at once.</param>
/// <param name="Order">The order in which a window's answers are used.</param>
internal sealed record CallRules(int Island, int Islands, long Inherited, int MostOut, AnswerOrder Order)
{
    /// <summary>The study's number for the island's own call of that number: the islands take turns.</summary>
    public long NumberOf(long call) => Inherited + ((call - 1) * Islands) + Island + 1;
}
