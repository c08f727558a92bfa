using System.Text.Json.Serialization;

namespace ChaosOpt;

/// <summary>
/// A worker's result for a point: its value and any constraint values, or why there is none. A number converts to it.
/// </summary>
public sealed class Answer
{
    /// <summary>The most constraint values in one answer.</summary>
    internal const int MostConstraints = 10_000;

    /// <summary>The most characters that are kept of a failure's reason.</summary>
    internal const int LongestReason = 4000;

    /// <summary>Makes an answer. NaN or an infinity as the value, or NaN as a constraint, makes it a failure.</summary>
    /// <param name="value">The objective's value.</param>
    /// <param name="constraints">
    /// The point is feasible where each is 0 or less. Every answer of a study must have as many, 10,000 at most.
    /// </param>
    public Answer(double value, params IReadOnlyList<double> constraints)
        : this(value, constraints, Flaw(value, constraints))
    {
    }

    [JsonConstructor]
    internal Answer(double value, IReadOnlyList<double> constraints, string? failure)
    {
        Value = failure is null ? value : double.NaN;
        Constraints = failure is null ? constraints.ToArray() : [];
        Failure = failure;
    }

    /// <summary>The objective's value; NaN for a failure.</summary>
    public double Value { get; }

    /// <summary>The constraint values, each met where it is 0 or less.</summary>
    public IReadOnlyList<double> Constraints { get; }

    /// <summary>Why the evaluation failed; null where it did not.</summary>
    public string? Failure { get; }

    /// <summary>An answer that is a value alone.</summary>
    public static implicit operator Answer(double value) => new(value);

    /// <summary>A failed evaluation: it is counted, and is never the best.</summary>
    /// <param name="reason">Why. Of more than 4,000 characters, the middle is left out.</param>
    public static Answer Failed(string reason)
    {
        ArgumentNullException.ThrowIfNull(reason);
        const int Half = (LongestReason / 2) - 2;
        string kept = reason.Length <= LongestReason ? reason : $"{reason[..Half]} … {reason[^Half..]}";

        // Half a surrogate pair would not come back from storage as it went in.
        return new Answer(double.NaN, [], string.Concat(kept.EnumerateRunes()));
    }

    private static string? Flaw(double value, IReadOnlyList<double> constraints)
    {
        ArgumentNullException.ThrowIfNull(constraints);
        return double.IsNaN(value) ? "The value is not a number."
            : double.IsInfinity(value) ? "The value is infinite."
            : constraints.Count > MostConstraints ? "The answer has more than 10,000 constraint values."
            : constraints.Any(double.IsNaN) ? "A constraint value is not a number."
            : null;
    }
}
