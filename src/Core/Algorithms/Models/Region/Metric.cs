using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>
/// The shape of a trust region: an ellipsoid of constant volume that follows the curvature, so that a badly scaled
/// problem comes to look round.
/// </summary>
/// <param name="Axes">Takes a step in the unit ball to shares of the variables' ranges.</param>
/// <param name="Inverse">Takes it back.</param>
internal sealed record Metric(LaneMatrix Axes, LaneMatrix Inverse)
{
    /// <summary>The share of the way that one step goes. A single Hessian is too uncertain to go all of it.</summary>
    private const double Rate = 0.3;

    public static Metric Round(int size) => new(Dense.Identity(size), Dense.Identity(size));

    /// <summary>The metric a part of the way to that in which a Hessian is a multiple of the identity.</summary>
    /// <param name="hessian">In this metric, with the radius as its unit.</param>
    /// <param name="doubt">The curvature below which it cannot be told from none.</param>
    /// <param name="radius">The region's radius.</param>
    public Metric Following(LaneMatrix hessian, double doubt, double radius)
    {
        int size = Axes.Rows;
        var curvatures = new SymmetricEigen(hessian);
        double usual = doubt + curvatures.Values.Average(Math.Abs);
        if (!double.IsNormal(usual))
        {
            return this;
        }

        // An axis that is as long as the box counts as curved, which ends its growth.
        LaneMatrix target = curvatures.Map(value => ((Math.Abs(value) + doubt) / usual) + 0.01);
        for (int j = 0; j < size; j++)
        {
            Dense.AddOuter(target, Math.Max(radius * radius, 1e-12), Axes.Row(j)[..size]);
        }

        var wanted = new SymmetricEigen(target);
        double middle = wanted.Values.Average(Logarithm), rate = Rate / 2;
        return new Metric(
            Dense.Multiply(Axes, wanted.Map(value => PortableMath.Exp(rate * (middle - Logarithm(value))))),
            Dense.Multiply(wanted.Map(value => PortableMath.Exp(rate * (Logarithm(value) - middle))), Inverse));

        static double Logarithm(double value) => PortableMath.Log(Math.Max(value, 1e-3));
    }
}
