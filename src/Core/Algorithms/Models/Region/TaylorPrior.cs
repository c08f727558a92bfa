using System.Text.Json.Serialization;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>
/// What is assumed of a function's Taylor series at the centre, in proportion to the size of its Hessian's entries.
/// Lengths are shares of the ranges, in the region's metric.
/// </summary>
/// <param name="Reach">The distance at which the third order is as large as the second.</param>
/// <param name="Decay">Below 1, how much faster than that the variances of the higher orders fall.</param>
/// <param name="Separability">The variance of the variables' own curvatures, against that of their couplings.</param>
/// <param name="Grain">The distance at which the second order is as large as the noise; 0 for exact values.</param>
internal sealed record TaylorPrior(double Reach, double Decay, double Separability, double Grain)
{
    /// <summary>How many numbers <see cref="Changed"/> takes.</summary>
    public const int Changes = 48;

    public static TaylorPrior Usual { get; } = new(Reach: 0.5, Decay: 0.3, Separability: 5, Grain: 0);

    /// <summary>The logarithm of its plausibility before any data, apart from the noise.</summary>
    [JsonIgnore]
    public double LogDensity =>
        -Surprise(Reach / Usual.Reach, 2) - Surprise(Decay / Usual.Decay, 4)
        - Surprise(Separability / Usual.Separability, 4);

    public TaylorPrior WithGrain(double grain) => this with { Grain = Math.Min(grain, 10) };

    /// <summary>A neighbouring prior. Consecutive numbers raise and lower each parameter in turn.</summary>
    public TaylorPrior Changed(int number, Design design)
    {
        // Noise shows first at about the distance of the nearest points.
        double near = design.Frame.Radius * Math.Sqrt(design.Lengths[1 + (number / 16)]);
        bool isEvenTurn = number % 16 < 8;
        return (number % 8) switch
        {
            0 => this with { Reach = Math.Min(Reach * 1.6, 1e4) },
            1 => this with { Reach = Math.Max(Reach / 1.6, 1e-12) },
            2 => WithGrain(Grain > 0 ? Grain * 1.5 : near / (isEvenTurn ? 2 : 6)),
            3 => WithGrain(isEvenTurn ? Grain / 1.5 : 0),
            4 => this with { Separability = Math.Min(Separability * 4, 1e6) },
            5 => this with { Separability = Math.Max(Separability / 4, 1e-2) },
            6 => this with { Decay = Math.Min(Decay * 3, 100) },
            _ => this with { Decay = Math.Max(Decay / 3, 1e-4) },
        };
    }

    /// <summary>The negative logarithm of a log-normal density.</summary>
    private static double Surprise(double ratio, double variance) =>
        PortableMath.Log(ratio) * PortableMath.Log(ratio) / (2 * variance);
}
