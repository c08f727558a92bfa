namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>A trust region's point that is out, and what was expected of it.</summary>
/// <param name="Position">The point.</param>
/// <param name="From">The centre at the time.</param>
internal sealed record Proposal(double[] Position, double[] From)
{
    /// <summary>The models' merit at the centre.</summary>
    public double Baseline { get; init; }

    /// <summary>The predicted fall of the merit; 0 for a point that is only meant to inform.</summary>
    public double Gain { get; init; }

    /// <summary>How far it is from the centre, measured as the radius is.</summary>
    public double Length { get; init; }

    public bool IsAtCliff { get; init; }
}
