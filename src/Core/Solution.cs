using System.Text.Json.Serialization;

namespace ChaosOpt;

/// <summary>The best point of a study.</summary>
public sealed record Solution
{
    /// <summary>The objective's value there.</summary>
    public required double Value { get; init; }

    /// <summary>
    /// In a noisy study that has stopped, the objective's expected value there. <see cref="Value"/> is then one value
    /// that was observed, and need not be the best one. Null in other studies, and with fewer than two valid trials.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ValueEstimate? Estimate { get; init; }

    /// <summary>Whether it meets every constraint. If not, it is the point that violates them least.</summary>
    public required bool Feasible { get; init; }

    /// <summary>The value of each variable.</summary>
    public required Point Variables { get; init; }

    /// <summary>Its total constraint violation; 0 if it is feasible.</summary>
    public double Violation { get; init; }

    /// <summary>The member of <c>auto</c> that found it; null for other algorithms.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? FoundBy { get; init; }

    /// <summary>Its margin for each constraint.</summary>
    public IReadOnlyList<ConstraintMargin> Constraints { get; init; } = [];

    /// <summary>The outputs of the worker's answer there; null where it had none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Outputs { get; init; }
}

/// <summary>A noisy objective's expected value at a point, by a model of the study's trials.</summary>
/// <param name="Value">The expected value.</param>
/// <param name="StandardError">Its uncertainty, as one standard deviation.</param>
public sealed record ValueEstimate(double Value, double StandardError);

/// <summary>A point's margin for one constraint.</summary>
/// <param name="Constraint">The constraint, as it was written.</param>
/// <param name="Margin">The slack: 0 or more if the constraint is met.</param>
public sealed record ConstraintMargin(string Constraint, double Margin);
