using System.Collections.ObjectModel;
using System.Text.Json.Serialization;
using ChaosOpt.Space;

namespace ChaosOpt;

/// <summary>
/// A worker's result for a point: its value and any constraint values, or why there is none. A number converts to it.
/// </summary>
public sealed class Answer
{
    /// <summary>The most constraint values in one answer.</summary>
    internal const int MostConstraints = 10_000;

    /// <summary>The most outputs in one answer.</summary>
    internal const int MostOutputs = 1000;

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

    /// <summary>The objective's value; NaN for a failure, and where the answer has only outputs.</summary>
    public double Value { get; }

    /// <summary>The constraint values, each met where it is 0 or less.</summary>
    public IReadOnlyList<double> Constraints { get; }

    /// <summary>Why the evaluation failed; null where it did not.</summary>
    public string? Failure { get; }

    /// <summary>
    /// Further results by name, such as a mass. They are kept with the trial, and the study's formulas can use those
    /// that it lists. One that is not a finite number is left out.
    /// </summary>
    /// <exception cref="ArgumentException">There are more than 1,000, or a name is empty or too long.</exception>
    public IReadOnlyDictionary<string, double> Outputs { get; init => field = Copy(value); } =
        ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The folder in which the call ran, on its worker's machine. It is only ever shown.</summary>
    [JsonInclude, JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal string? Folder { get; init; }

    /// <summary>An answer that is a value alone.</summary>
    public static implicit operator Answer(double value) => new(value);

    /// <summary>An answer with no value of its own, for a study whose value is a formula of outputs.</summary>
    /// <param name="outputs">The <see cref="Outputs"/>.</param>
    /// <param name="constraints">The <see cref="Constraints"/>.</param>
    public static Answer FromOutputs(
        IReadOnlyDictionary<string, double> outputs, params IReadOnlyList<double> constraints) =>
        new(double.NaN, constraints, Flaw(0, constraints)) { Outputs = outputs };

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

    /// <summary>Why outputs with these names cannot be kept; null where they can.</summary>
    internal static string? FlawOfOutputs(IReadOnlyCollection<string> names) =>
        names.Count > MostOutputs ? "An answer has at most 1,000 outputs."
        : names.Any(name => string.IsNullOrWhiteSpace(name) || name.Length > Limits.NameLength)
            ? $"An output's name needs 1 to {Limits.NameLength} characters."
        : null;

    /// <summary>The same answer, from a call that ran in that folder.</summary>
    internal Answer In(string? folder) => new(Value, Constraints, Failure) { Outputs = Outputs, Folder = folder };

    private static ReadOnlyDictionary<string, double> Copy(IReadOnlyDictionary<string, double>? outputs)
    {
        // A stored answer may be older than outputs are.
        if (outputs is null or { Count: 0 })
        {
            return ReadOnlyDictionary<string, double>.Empty;
        }

        return FlawOfOutputs([.. outputs.Keys]) is { } flaw
            ? throw new ArgumentException(flaw, nameof(outputs))
            : outputs.Where(output => double.IsFinite(output.Value)).ToDictionary().AsReadOnly();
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
