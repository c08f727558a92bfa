using System.Text.Json.Serialization;

namespace ChaosOpt;

/// <summary>All that is kept of one run of an experiment: about a kilobyte, however long it was.</summary>
public sealed record RunRecord
{
    /// <summary>The algorithm's label, which tells it from the same algorithm with other options.</summary>
    public required string Algorithm { get; init; }

    /// <summary>The problem's label. Runs with one label and dimension are samples of one problem.</summary>
    public required string Problem { get; init; }

    /// <summary>How many variables the problem has.</summary>
    public required int Dimension { get; init; }

    /// <summary>The benchmark's instance or shift, where it has one.</summary>
    public long? Instance { get; init; }

    /// <summary>The run's seed.</summary>
    public required long Seed { get; init; }

    /// <summary>The best value that there is, where it is known.</summary>
    public double? Optimum { get; init; }

    /// <summary>The value that counts as success. Without one, success is an error of 1e-8 or less.</summary>
    public double? Target { get; init; }

    /// <summary>Whether lower or higher values are better.</summary>
    public Goal Goal { get; init; }

    /// <summary>The value of the best point; null where no evaluation was valid.</summary>
    public double? Value { get; init; }

    /// <summary>By how much the best point misses its constraints; 0 where it is feasible.</summary>
    public double Violation { get; init; }

    /// <summary>How many evaluations it made.</summary>
    public long Evaluations { get; init; }

    /// <summary>How many of those failed.</summary>
    public long FailedEvaluations { get; init; }

    /// <summary>The most evaluations that it might have made; null where only time limited it.</summary>
    public long? Budget { get; init; }

    /// <summary>The evaluation that first met the mark of success; null where none did, or there is no mark.</summary>
    public long? EvaluationsToSuccess { get; init; }

    /// <summary>The evaluation that first reached each error from 1e2 down to 1e-8, five to a decade.</summary>
    public IReadOnlyList<long> EvaluationsToTargets { get; init; } = [];

    /// <summary>How long it held a thread.</summary>
    public double ElapsedSeconds { get; init; }

    /// <summary>Why the run failed, where it did.</summary>
    public string? Message { get; init; }

    /// <summary>Whether it found a point that meets every constraint.</summary>
    [JsonIgnore]
    public bool Feasible => Value is not null && Violation == 0;

    /// <summary>How far a feasible value is from a known optimum. It is negative where the value is better.</summary>
    [JsonIgnore]
    public double? Error => Feasible ? Shortfall(Value!.Value, Optimum) : null;

    /// <summary>How its best value fell, as <see cref="Experiments.RunCurve"/> keeps it; null from 0.1.0.</summary>
    [JsonInclude]
    internal double[]? Curve { get; init; }

    /// <summary>By how much a value is worse than a mark, if there is one.</summary>
    internal double? Shortfall(double value, double? mark) => mark is { } given
        ? Math.Clamp(Goal == Goal.Maximize ? given - value : value - given, double.MinValue, double.MaxValue)
        : null;
}
