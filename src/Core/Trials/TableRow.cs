using ChaosOpt.Space;

namespace ChaosOpt.Trials;

/// <summary>A stored row of a trial table: what a worker said, and what the study made of it.</summary>
/// <param name="Entry">The answer, as it came.</param>
/// <param name="Value">The study's value; null for a failure.</param>
/// <param name="Violation">The sum of its constraints' excesses; null for a failure.</param>
/// <param name="Failure">Why the study did not take an answer that was no failure itself.</param>
internal sealed record TableRow(JournalEntry Entry, double? Value, double? Violation, string? Failure)
{
    /// <param name="entry">The answer, as it came.</param>
    /// <param name="taken">The answer as the study takes it.</param>
    /// <param name="fitness">How good that is.</param>
    public static TableRow Of(JournalEntry entry, Answer taken, Fitness fitness) => fitness.IsFailed
        ? new TableRow(entry, null, null, entry.Answer.Failure is null ? taken.Failure : null)
        : new TableRow(entry, taken.Value, fitness.Violation, null);

    public TrialRecord ToRecord(long number) => new()
    {
        Number = number,
        Variables = Entry.Origin?.Point,
        Value = Value,
        Violation = Violation,

        // JSON has no infinity.
        Constraints = [.. Entry.Answer.Constraints.Select(each => Math.Clamp(each, double.MinValue, double.MaxValue))],
        Outputs = Entry.Answer.Outputs,
        Failure = Failure ?? Entry.Answer.Failure,
        Island = (Entry.Origin?.Island ?? 0) + 1,
        Proposer = Entry.Origin?.Proposer,
        Call = Entry.Origin?.Number == number ? null : Entry.Origin?.Number,
        Worker = Entry.Worker,
        Started = Entry.Started,
        Seconds = Entry.Seconds,
        Folder = Entry.Answer.Folder,
    };
}
