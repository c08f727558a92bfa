using System.Collections.ObjectModel;
using System.Text.Json.Serialization;

namespace ChaosOpt;

/// <summary>One evaluation of a study: a row of its trial table.</summary>
public sealed record TrialRecord
{
    /// <summary>Its place in the table, from 1.</summary>
    public required long Number { get; init; }

    /// <summary>The point; null only where version 0.1.0 stored the answer, and a replay cannot find it.</summary>
    public required Point? Variables { get; init; }

    /// <summary>The objective's value; null for a failed evaluation.</summary>
    public double? Value { get; init; }

    /// <summary>Whether it is valid and meets every constraint.</summary>
    public bool Feasible => Violation == 0;

    /// <summary>By how much it misses its constraints in all; null for a failed evaluation.</summary>
    public double? Violation { get; init; }

    /// <summary>The constraint values in a worker's answer.</summary>
    public IReadOnlyList<double> Constraints { get; init; } = [];

    /// <summary>The named outputs in a worker's answer.</summary>
    public IReadOnlyDictionary<string, double> Outputs { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Why the evaluation failed; null where it did not.</summary>
    public string? Failure { get; init; }

    /// <summary>The island that asked for it, from 1.</summary>
    public int Island { get; init; }

    /// <summary>The member of <c>auto</c> that proposed it; null for other algorithms, and in a replay.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Proposer { get; init; }

    /// <summary>The <see cref="Trial.Number"/> that its worker saw, if not its <see cref="Number"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Call { get; init; }

    /// <summary>The name of the worker that answered.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Worker { get; init; }

    /// <summary>When that worker took it; null where a silo's restart came in between.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? Started { get; init; }

    /// <summary>The time from then until its answer came.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Seconds { get; init; }

    /// <summary>The folder in which its program ran, on the worker's machine. <c>keep</c> may remove it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Folder { get; init; }
}
