using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>
/// What is assumed of a function's Taylor series at the centre, in proportion to the size of its Hessian's entries.
/// Lengths are shares of the ranges, in the region's metric.
/// </summary>
/// <param name="Reach">The distance at which the third and higher orders are as large as the second.</param>
/// <param name="Grain">The distance at which the second order is as large as the noise; 0 for exact values.</param>
/// <param name="Separability">The variance of the variables' own curvatures, against that of their couplings.</param>
/// <param name="Decay">Below 1, how much faster than that the orders beyond the third fall off.</param>
internal sealed record TaylorPrior(double Reach, double Grain, double Separability, double Decay)
{
    public static TaylorPrior Usual => new(Knob.Of("reach", 0.5), 0, Knob.Of("sep", 5), Knob.Of("c4", 0.3));

    /// <summary>The logarithm of its plausibility before any data. Noise needs evidence, unless it is declared.</summary>
    public double LogDensity(bool isNoisy)
    {
        double reach = PortableMath.Log(Reach / Usual.Reach), separability = PortableMath.Log(Separability / Usual.Separability);
        double decay = PortableMath.Log(Decay / Usual.Decay);
        return (-reach * reach / Knob.Of("preach", 4)) - (separability * separability / Knob.Of("psep", 8)) - (decay * decay / Knob.Of("pdecay", 8))
            - (Grain > 0 == isNoisy ? 0 : Knob.Of("pnoise", 6));
    }
}
