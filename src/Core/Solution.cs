using System.Text.Json.Serialization;

namespace ChaosOpt;

/// <summary>The best point of a study.</summary>
public sealed record Solution
{
    /// <summary>The objective's value there.</summary>
    public required double Value { get; init; }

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

/// <summary>A point's margin for one constraint.</summary>
/// <param name="Constraint">The constraint, as it was written.</param>
/// <param name="Margin">The slack: 0 or more if the constraint is met.</param>
public sealed record ConstraintMargin(string Constraint, double Margin);
