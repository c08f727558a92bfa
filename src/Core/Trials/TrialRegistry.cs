namespace ChaosOpt.Trials;

/// <summary>
/// A study's answers, and the points that its islands wait for. A point is a repeat where an earlier round asked for
/// it. Rounds follow one another, so that depends neither on timing nor on a replay. It is not thread-safe.
/// </summary>
/// <param name="incarnation">Seals the trials' ids.</param>
/// <param name="mostAnswers">
/// The budget. Islands keep to it themselves, unless another version left answers that they no longer ask for.
/// </param>
internal sealed class TrialRegistry(string incarnation, long mostAnswers = long.MaxValue)
{
    private readonly OrderedDictionary<Guid, JournalEntry> answered = [];
    private readonly OrderedDictionary<Guid, Offer> offers = [];

    /// <summary>
    /// The trials that have been on offer and have no answer. A worker may hold one that no longer is.
    /// </summary>
    private readonly Dictionary<Guid, (TrialOrigin Origin, long Round)> origins = [];

    /// <summary>The answers, in the order of their arrival.</summary>
    public IReadOnlyList<JournalEntry> Answers => answered.Values;

    /// <summary>How many more answers the budget has room for.</summary>
    public long Room => mostAnswers - answered.Count;

    public bool HasAnswer(Guid key) => answered.ContainsKey(key);

    public JournalEntry? Find(Guid key) => answered.GetValueOrDefault(key);

    /// <summary>What was asked, where a trial is open and has been on offer here.</summary>
    public TrialOrigin? OriginOf(Guid key) => origins.GetValueOrDefault(key).Origin;

    /// <summary>Says what was asked, where an answer is kept without that.</summary>
    public void Identify(Guid key, TrialOrigin origin)
    {
        if (Find(key) is { Origin: null } entry)
        {
            answered[key] = entry with { Origin = origin };
        }
    }

    /// <summary>The answers that a request has so far.</summary>
    public TrialReply Look(TrialRequest request)
    {
        List<Outcome?> outcomes = [];
        long room = request.Room;
        foreach (Question question in request.Questions)
        {
            answered.TryGetValue(question.Key, out JournalEntry? entry, out int arrival);
            bool isRepeat = entry?.Round < question.Round;
            if (!isRepeat && room-- <= 0)
            {
                break;
            }

            if (entry is null && Room <= 0)
            {
                return new TrialReply(outcomes, IsSpent: true);
            }

            outcomes.Add(entry is null ? null : new(question.Key, entry.Answer, isRepeat) { Arrival = arrival });
        }

        return new TrialReply(outcomes);
    }

    /// <summary>Offers what a request lacks, in place of its asker's last offer. The task ends its wait.</summary>
    public Task Post(TrialRequest request)
    {
        IReadOnlyList<Outcome?> outcomes = Look(request).Outcomes;
        var offer = new Offer(request);
        long number = request.FirstNumber;
        foreach (Question question in request.Questions.Skip(outcomes.Count))
        {
            Identify(question.Key, new TrialOrigin(question.Point, request.Island, question.Proposer, null));
        }

        foreach ((Question question, Outcome? outcome) in request.Questions.Zip(outcomes))
        {
            var origin = new TrialOrigin(question.Point, request.Island, question.Proposer, question.Number ?? number);
            number += outcome is { IsRepeat: true } ? 0 : request.NumberStep;
            if (outcome is null)
            {
                if (!origins.TryGetValue(question.Key, out (TrialOrigin, long Round) first)
                    || question.Round < first.Round)
                {
                    origins[question.Key] = (origin, question.Round);
                }

                offer.Missing.Add(question.Key);
            }
            else
            {
                Identify(question.Key, outcome.IsRepeat ? origin with { Number = null } : origin);
            }
        }

        if (offer.Missing.Count == 0)
        {
            Withdraw(request.Asker);
            return Task.CompletedTask;
        }

        offers[request.Asker] = offer;
        bool isServed = request.Wait == WaitFor.Any ? outcomes.Count - offer.Missing.Count > request.Has
            : request.Wait == WaitFor.First && outcomes[0] is not null;
        return isServed ? Task.CompletedTask : offer.Served.Task;
    }

    public void Withdraw(Guid asker)
    {
        if (offers.Remove(asker, out Offer? offer))
        {
            offer.Served.TrySetResult();
        }
    }

    /// <summary>Up to so many of the trials on offer, the oldest first.</summary>
    /// <param name="most">How many.</param>
    /// <param name="claim">Claims a trial by its key, unless it is claimed.</param>
    public Trial[] Take(int most, Func<Guid, bool> claim)
    {
        IEnumerable<Trial> trials =
            from offer in offers.Values
            from key in offer.Missing.Take(offer.Request.MostOut)
            where claim(key)
            let first = origins[key]
            select new Trial(TrialId.Of(incarnation, first.Round, key).ToString(), first.Origin.Point)
            {
                Number = first.Origin.Number!.Value,
            };
        return [.. trials.Take(most)];
    }

    /// <summary>Takes an answer in, unless its trial has one.</summary>
    public void Add(JournalEntry entry)
    {
        origins.Remove(entry.Key, out (TrialOrigin Origin, long Round) asked);
        if (!answered.TryAdd(entry.Key, entry.Origin is null ? entry with { Origin = asked.Origin } : entry))
        {
            return;
        }

        for (int i = offers.Count - 1; i >= 0; i--)
        {
            Offer offer = offers.GetAt(i).Value;
            if (offer.Missing.Remove(entry.Key) && offer.IsServedBy(entry.Key))
            {
                offer.Served.TrySetResult();
            }

            if (offer.Missing.Count == 0 || Room <= 0)
            {
                Withdraw(offer.Request.Asker);
            }
        }
    }

    private sealed record Offer(TrialRequest Request)
    {
        /// <summary>The keys that have no answer, in their order.</summary>
        public List<Guid> Missing { get; } = [];

        public TaskCompletionSource Served { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool IsServedBy(Guid key) =>
            Request.Wait == WaitFor.Any || (Request.Wait == WaitFor.First && Request.Questions[0].Key == key);
    }
}
