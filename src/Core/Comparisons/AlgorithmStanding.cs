namespace ChaosOpt.Comparisons;

/// <summary>How one algorithm did over the problems of a <see cref="Standings"/>.</summary>
internal sealed record AlgorithmStanding
{
    public required string Algorithm { get; init; }

    public required double MeanRank { get; init; }

    public required int Runs { get; init; }

    public required int InfeasibleRuns { get; init; }

    public required int FailedRuns { get; init; }

    /// <summary>The mean over the problems with an optimum or a target; null where there are none.</summary>
    public required double? SuccessRate { get; init; }

    /// <summary>At the runs' ends: the mean over the problems with a known optimum; null with none.</summary>
    public required double? TargetShare { get; init; }

    public required IReadOnlyList<TargetPoint> TargetCurve { get; init; }

    /// <summary>The share at a point of the curve, such as a power of ten; null beyond the budget.</summary>
    public double? TargetShareAt(double evaluationsPerDimension) => TargetCurve
        .Where(point => point.EvaluationsPerDimension == evaluationsPerDimension)
        .Select(point => (double?)point.Share)
        .FirstOrDefault();
}
