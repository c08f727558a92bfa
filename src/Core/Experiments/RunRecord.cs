using System.Text.Json.Serialization;

namespace ChaosOpt.Experiments;

/// <summary>
/// All that is kept of one run of an experiment: a few hundred bytes, however long it was. A
/// <see cref="RunRecorder"/> makes it. Its numbers are finite, so any JSON can hold it.
/// </summary>
internal sealed record RunRecord
{
    /// <summary>The algorithm's label, which tells it from the same algorithm with other options.</summary>
    public required string Algorithm { get; init; }

    /// <summary>The problem's label. Runs with one label and dimension are samples of one problem.</summary>
    public required string Problem { get; init; }

    public required int Dimension { get; init; }

    /// <summary>The benchmark's instance or shift, where it has one.</summary>
    public long? Instance { get; init; }

    public required long Seed { get; init; }

    /// <summary>The best value that there is, where it is known.</summary>
    public double? Optimum { get; init; }

    /// <summary>The value that counts as success. Without one, success is an error of 1e-8 or less.</summary>
    public double? Target { get; init; }

    public Goal Goal { get; init; }

    /// <summary>The value of the best point; null where no evaluation was valid.</summary>
    public double? Value { get; init; }

    /// <summary>By how much the best point misses its constraints; 0 where it is feasible.</summary>
    public double Violation { get; init; }

    public long Evaluations { get; init; }

    public long FailedEvaluations { get; init; }

    /// <summary>The most evaluations that it might have made; null where only time limited it.</summary>
    public long? Budget { get; init; }

    /// <summary>The evaluation that first met the mark of success; null where none did, or there is no mark.</summary>
    public long? EvaluationsToSuccess { get; init; }

    /// <summary>The evaluation that first reached each of the <see cref="ErrorTargets"/>, as far as any did.</summary>
    public IReadOnlyList<long> EvaluationsToTargets { get; init; } = [];

    public double ElapsedSeconds { get; init; }

    /// <summary>Why the run failed, where it did.</summary>
    public string? Message { get; init; }

    [JsonIgnore]
    public bool Feasible => Value is not null && Violation == 0;

    /// <summary>How far a feasible value is from a known optimum. It is negative where the value is better.</summary>
    [JsonIgnore]
    public double? Error => Feasible ? Shortfall(Value!.Value, Optimum) : null;

    /// <summary>By how much a value is worse than a mark, if there is one.</summary>
    public double? Shortfall(double value, double? mark) => mark is { } given
        ? Math.Clamp(Goal == Goal.Maximize ? given - value : value - given, double.MinValue, double.MaxValue)
        : null;
}
