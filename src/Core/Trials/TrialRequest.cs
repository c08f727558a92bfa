using ChaosOpt.Space;

namespace ChaosOpt.Trials;

/// <summary>Where an island gets its answers: a <see cref="TrialRegistry"/>, in this process or in a grain.</summary>
internal interface IAnswerSource
{
    /// <summary>
    /// Offers the request's points in place of the asker's earlier ones, and waits for their answers. It may return
    /// before all have come, and does so at once after a cancellation, which also withdraws the offer.
    /// </summary>
    Task<TrialReply> AskAsync(TrialRequest request, CancellationToken cancellation);
}

/// <summary>Points that an island wants evaluated.</summary>
/// <param name="Asker">Tells this island in memory from every other.</param>
/// <param name="Round">The round in which it asks.</param>
/// <param name="Questions">The points, no two alike.</param>
/// <param name="Room">How many it can pay for. The first that it cannot, and all after it, are left out.</param>
/// <param name="IsEager">Whether the first answer ends the wait, rather than the last.</param>
internal sealed record TrialRequest(Guid Asker, long Round, IReadOnlyList<Question> Questions, long Room, bool IsEager);

/// <summary>A point, and its <see cref="TrialKey"/>.</summary>
internal sealed record Question(Guid Key, Point Point);

/// <summary>How a request stands.</summary>
/// <param name="Outcomes">One for each question that was not left out; null where it has no answer yet.</param>
internal sealed record TrialReply(IReadOnlyList<Outcome?> Outcomes);

/// <summary>A point's answer.</summary>
/// <param name="Key">The point's <see cref="TrialKey"/>.</param>
/// <param name="Answer">The answer.</param>
/// <param name="IsRepeat">Whether it has been paid for before, and so costs no budget.</param>
internal sealed record Outcome(Guid Key, Answer Answer, bool IsRepeat)
{
    /// <summary>Its fitness, where it is a result of earlier work.</summary>
    public Fitness? Known { get; init; }
}
