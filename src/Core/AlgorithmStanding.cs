using System.Text.Json.Serialization;
using ChaosOpt.Comparisons;

namespace ChaosOpt;

/// <summary>How one algorithm did over the problems of an experiment.</summary>
public sealed record AlgorithmStanding
{
    /// <summary>Its label.</summary>
    public required string Algorithm { get; init; }

    /// <summary>Its place among the algorithms, from 1, averaged over the problems.</summary>
    public required double MeanRank { get; init; }

    /// <summary>How many of its runs are counted.</summary>
    public required int Runs { get; init; }

    /// <summary>The runs whose best point misses a constraint.</summary>
    public required int InfeasibleRuns { get; init; }

    /// <summary>The runs with no valid point.</summary>
    public required int FailedRuns { get; init; }

    /// <summary>The share of its runs that solved their problem; null where none has an optimum or a target.</summary>
    public required double? SuccessRate { get; init; }

    /// <summary>The share of the 51 target errors that its runs reached; null where no optimum is known.</summary>
    public required double? TargetShare { get; init; }

    [JsonInclude]
    internal IReadOnlyList<TargetPoint> TargetCurve { get; init; } = [];

    /// <summary>The share at a point of the curve, such as a power of ten; null beyond the budget.</summary>
    internal double? TargetShareAt(double evaluationsPerDimension) => TargetCurve
        .Where(point => point.EvaluationsPerDimension == evaluationsPerDimension)
        .Select(point => (double?)point.Share)
        .FirstOrDefault();
}
