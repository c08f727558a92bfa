namespace ChaosOpt.Trials;

/// <summary>
/// A study's answers, and the points that its islands wait for. A point is a repeat where an earlier round asked for
/// it. Rounds follow one another, so that depends neither on timing nor on a replay. It is not thread-safe.
/// </summary>
/// <param name="incarnation">Seals the trials' ids.</param>
internal sealed class TrialRegistry(string incarnation)
{
    private readonly Dictionary<Guid, JournalEntry> answered = [];
    private readonly OrderedDictionary<Guid, Offer> offers = [];

    public bool HasAnswer(Guid key) => answered.ContainsKey(key);

    /// <summary>Whether this very entry is its trial's answer.</summary>
    public bool Holds(JournalEntry entry) => ReferenceEquals(answered.GetValueOrDefault(entry.Key), entry);

    /// <summary>The answers that a request has so far.</summary>
    public TrialReply Look(TrialRequest request)
    {
        List<Outcome?> outcomes = [];
        long room = request.Room;
        foreach (Question question in request.Questions)
        {
            JournalEntry? entry = answered.GetValueOrDefault(question.Key);
            bool isRepeat = entry?.Round < request.Round;
            if (!isRepeat && room-- <= 0)
            {
                break;
            }

            outcomes.Add(entry is null ? null : new Outcome(question.Key, entry.Answer, isRepeat));
        }

        return new TrialReply(outcomes);
    }

    /// <summary>Offers what a request lacks, in place of its asker's last offer. The task ends its wait.</summary>
    public Task Post(TrialRequest request)
    {
        IReadOnlyList<Outcome?> outcomes = Look(request).Outcomes;
        Question[] open = [.. request.Questions.Take(outcomes.Count).Where((_, i) => outcomes[i] is null)];
        if (open.Length == 0)
        {
            Withdraw(request.Asker);
            return Task.CompletedTask;
        }

        var offer = new Offer(request, open);
        offers[request.Asker] = offer;
        return request.IsEager && open.Length < outcomes.Count ? Task.CompletedTask : offer.Served.Task;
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
            from question in offer.Questions
            where offer.Missing.Contains(question.Key) && claim(question.Key)
            select new Trial(TrialId.Of(incarnation, offer.Request.Round, question.Key).ToString(), question.Point);
        return [.. trials.Take(most)];
    }

    /// <summary>Takes an answer in, unless its trial has one.</summary>
    public void Add(JournalEntry entry)
    {
        if (!answered.TryAdd(entry.Key, entry))
        {
            return;
        }

        for (int i = offers.Count - 1; i >= 0; i--)
        {
            Offer offer = offers.GetAt(i).Value;
            if (offer.Missing.Remove(entry.Key) && offer.Request.IsEager)
            {
                offer.Served.TrySetResult();
            }

            if (offer.Missing.Count == 0)
            {
                Withdraw(offer.Request.Asker);
            }
        }
    }

    private sealed record Offer(TrialRequest Request, Question[] Questions)
    {
        public HashSet<Guid> Missing { get; } = [.. Questions.Select(question => question.Key)];

        public TaskCompletionSource Served { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}

/// <summary>An answer as it is kept.</summary>
/// <param name="Key">Its trial's <see cref="TrialKey"/>.</param>
/// <param name="Round">The round that asked for it first.</param>
/// <param name="Answer">The answer.</param>
internal sealed record JournalEntry(Guid Key, long Round, Answer Answer);
