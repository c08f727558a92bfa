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
/// <param name="Questions">The points, no two alike.</param>
/// <param name="Room">How many it can pay for. The first that it cannot, and all after it, are left out.</param>
/// <param name="Wait">Which answers end the wait.</param>
internal sealed record TrialRequest(Guid Asker, IReadOnlyList<Question> Questions, long Room, WaitFor Wait)
{
    /// <summary>How many of the answers the asker has already, which do not end its wait.</summary>
    public int Has { get; init; }

    /// <summary>The asker's island, from 0.</summary>
    public int Island { get; init; }

    /// <summary>
    /// The <see cref="Trial.Number"/> of the first question that is no repeat, and the step to the next.
    /// </summary>
    public long FirstNumber { get; init; } = 1;

    /// <inheritdoc cref="FirstNumber"/>
    public int NumberStep { get; init; } = 1;

    /// <summary>How many of them workers may hold at once.</summary>
    public int MostOut { get; init; } = int.MaxValue;
}

internal enum WaitFor
{
    All,
    Any,
    First,
}

/// <summary>A point to evaluate.</summary>
/// <param name="Key">Its <see cref="TrialKey"/>.</param>
/// <param name="Point">The point.</param>
/// <param name="Round">The round in which it was proposed. An answer from before that is a repeat.</param>
/// <param name="Proposer">The member of a portfolio that proposed it.</param>
internal sealed record Question(Guid Key, Point Point, long Round, string? Proposer = null)
{
    /// <summary>Its <see cref="Trial.Number"/>, where that does not follow from its place in the request.</summary>
    public long? Number { get; init; }
}

/// <summary>How a request stands.</summary>
/// <param name="Outcomes">One for each question that was not left out; null where it has no answer yet.</param>
/// <param name="IsSpent">Whether one was left out because the study has had as many answers as its budget.</param>
internal sealed record TrialReply(IReadOnlyList<Outcome?> Outcomes, bool IsSpent = false);

/// <summary>A point's answer.</summary>
/// <param name="Key">The point's <see cref="TrialKey"/>.</param>
/// <param name="Answer">The answer.</param>
/// <param name="IsRepeat">Whether it has been paid for before, and so costs no budget.</param>
internal sealed record Outcome(Guid Key, Answer Answer, bool IsRepeat)
{
    /// <summary>Its fitness, where it is a known result, which has no answer of a worker's.</summary>
    public Fitness? Known { get; init; }

    /// <summary>Its place in the order in which the study's answers came.</summary>
    public int Arrival { get; init; }
}
