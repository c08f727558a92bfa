using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>
/// A function near the centre, by Bayesian regression on its Taylor series. With few points this is Powell's quadratic
/// of least curvature. With more, higher orders explain the far ones, which so inform the Hessian and do not spoil it.
/// </summary>
internal sealed class TaylorModel
{
    private readonly Design design;
    private readonly double[] trend, weights;
    private readonly double origin;

    private TaylorModel(TaylorFactor factor, double[] values, Warp warp)
    {
        (design, Factor, Warp, origin) = (factor.Design, factor, warp, warp.Apply(values[0]));
        double[] rises = new double[values.Length];
        double stretch = 0;
        for (int i = 0; i < values.Length; i++)
        {
            rises[i] = warp.Apply(values[i]) - origin;
            stretch += warp.Rate == 0 ? 0 : warp.LogSlope(values[i]) / values.Length;
        }

        double unit = Dense.MaxAbs(rises) is var largest && double.IsNormal(largest) ? largest : 1;
        Dense.Scale(rises, 1 / unit);
        double squares = factor.Solve(rises, out trend, out weights);
        Dense.Scale(trend, unit);
        Dense.Scale(weights, unit);
        Curvature = Surplus > 0 ? unit * Math.Sqrt(squares / Surplus) : 0;
        LogLikelihood = (Surplus * (stretch - PortableMath.Log(Curvature))) - factor.LogVolume;
    }

    /// <summary>The model is one of the warped values. Only <see cref="ValueAt"/> undoes that.</summary>
    public Warp Warp { get; }

    public TaylorFactor Factor { get; }

    public TaylorPrior Prior => Factor.Prior;

    /// <summary>The size of the second order at the region's edge. It is the factor's unit.</summary>
    public double Curvature { get; }

    /// <summary>The standard deviation of the values' noise.</summary>
    public double Noise => Curvature * Math.Sqrt(Factor.Noise);

    public double Value => origin + trend[0];

    public ReadOnlySpan<double> Gradient => trend.AsSpan(1);

    /// <summary>How many more points it has than a plane needs.</summary>
    public int Surplus => design.Count - trend.Length;

    public double LogLikelihood { get; }

    /// <summary>The Hessian at the centre.</summary>
    public LaneMatrix Hessian => field ??= SecondOrder();

    /// <summary>Null where the numbers overflow.</summary>
    public static TaylorModel? Fit(TaylorFactor factor, double[] values, Warp warp) =>
        factor.IsValid
        && new TaylorModel(factor, values, warp) is var model
        && double.IsFinite(model.Curvature + Dense.MaxAbs(model.weights) + Dense.MaxAbs(model.trend))
            ? model
            : null;

    public double ValueAt(double[] step) => Warp.Invert(Value + Rise(step));

    /// <summary>The standard deviation of its error at a step.</summary>
    public double Error(double[] step) => Curvature * Math.Sqrt(Factor.Uncertainty(step).Variance);

    /// <summary>The value at a step, less that at the centre.</summary>
    /// <param name="step">Where.</param>
    /// <param name="gradient">Receives the gradient there, if given.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Rise(double[] step, double[]? gradient = null)
    {
        double[] bend = Dense.Multiply(Hessian, step);
        double rise = Dense.Dot(step, Gradient) + (Dense.Dot(step, bend) / 2);
        for (int i = 0; i < weights.Length; i++)
        {
            double product = Dense.Dot(step, design.Steps[i]), weight = weights[i] * product * product;
            rise += weight * product * (Factor.Third + (Factor.Fourth * product));
            if (gradient is not null)
            {
                Dense.AddScaled(bend, weight * ((3 * Factor.Third) + (4 * Factor.Fourth * product)), design.Steps[i]);
            }
        }

        if (gradient is not null)
        {
            Dense.AddScaled(bend, 1, Gradient);
            bend.CopyTo(gradient, 0);
        }

        return rise;
    }

    /// <summary>Adds a multiple of the Hessian at a step to a matrix.</summary>
    public void AddHessian(LaneMatrix sum, double factor, double[] step)
    {
        Dense.AddScaled(sum.Data, factor, Hessian.Data);
        for (int i = 0; i < weights.Length; i++)
        {
            if (Dense.Dot(step, design.Steps[i]) is var product and not 0)
            {
                double bend = product * ((6 * Factor.Third) + (12 * Factor.Fourth * product));
                Dense.AddOuter(sum, factor * weights[i] * bend, design.Steps[i]);
            }
        }
    }

    private LaneMatrix SecondOrder()
    {
        int size = design.Frame.Size;
        LaneMatrix hessian = Dense.Identity(size, 2 * TaylorFactor.Roundness * Dense.Dot(weights, design.Lengths));
        double[] own = new double[size];
        for (int i = 0; i < weights.Length; i++)
        {
            Dense.AddOuter(hessian, 2 * weights[i], design.Steps[i]);
            Dense.AddScaled(own, 2 * weights[i] * Prior.Separability, design.Squares[i]);
        }

        for (int k = 0; k < size; k++)
        {
            Dense.AddOuter(hessian, own[k], design.Directions.Row(k)[..size]);
        }

        return hessian;
    }
}
