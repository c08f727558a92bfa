using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>
/// The correlation of two points of the <see cref="UnitCube"/>: a mixture of the Matérn 5/2 kernel and a smoother
/// rational quadratic one, with a length for each variable. Each ordered coordinate is first warped towards one of its
/// ends, since a response often changes faster there.
/// </summary>
internal sealed class Kernel
{
    private readonly double[] odds;

    public Kernel(Hyperparameters parameters)
    {
        Parameters = parameters;
        Weights = new double[parameters.Dimension];
        odds = new double[parameters.Dimension];
        for (int j = 0; j < odds.Length; j++)
        {
            Weights[j] = PortableMath.Exp(-2 * parameters.LogLengths[j]);
            odds[j] = parameters.Skews[j] == 0 ? 1 : PortableMath.Exp(parameters.Skews[j]);
        }

        MaternShare = 1 / (1 + PortableMath.Exp(-parameters.Roughness));
        Noise = PortableMath.Exp(parameters.LogNoise);
    }

    public Hyperparameters Parameters { get; }

    /// <summary>One over the square of each length.</summary>
    public double[] Weights { get; }

    public double MaternShare { get; }

    /// <summary>The variance of the noise, as a multiple of the signal's.</summary>
    public double Noise { get; }

    /// <summary>Multiplies the odds u/(1 − u) of a coordinate by a constant, which keeps 0 and 1 in place.</summary>
    public double Warp(int j, double u) => u * odds[j] / (1 + ((odds[j] - 1) * u));

    public double WarpSlope(int j, double u) => odds[j] / ((1 + ((odds[j] - 1) * u)) * (1 + ((odds[j] - 1) * u)));

    /// <summary>The correlations of one warped point with the first columns of a matrix of them.</summary>
    /// <param name="point">The one.</param>
    /// <param name="others">The others.</param>
    /// <param name="values">Receives the correlations. Its length is padded.</param>
    /// <param name="slopes">Unless empty, receives their derivatives by the squared scaled distance.</param>
    /// <param name="gaps">Unless empty, receives their derivatives by <see cref="MaternShare"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correlate(
        ReadOnlySpan<double> point,
        LaneMatrix others,
        Span<double> values,
        Span<double> slopes = default,
        Span<double> gaps = default)
    {
        Span<Vector<double>> squares = Lanes.Of(values), bySquare = Lanes.Of(slopes), byShare = Lanes.Of(gaps);
        Vector<double> one = Vector<double>.One;
        squares.Clear();
        for (int j = 0; j < point.Length; j++)
        {
            Span<Vector<double>> row = others.Vectors(j)[..squares.Length];
            (Vector<double> u, Vector<double> weight) = (new(point[j]), new(Weights[j]));
            for (int v = 0; v < squares.Length; v++)
            {
                Vector<double> difference = row[v] - u;
                squares[v] += weight * Vector.MinNative(difference * difference, one);
            }
        }

        (Vector<double> share, Vector<double> rest) = (new(MaternShare), new(1 - MaternShare));
        for (int v = 0; v < squares.Length; v++)
        {
            Vector<double> r = Vector.SquareRoot(squares[v] * 5), decay = LaneMath.Exp(-r);
            Vector<double> matern = (one + r + (squares[v] * (5.0 / 3))) * decay;
            Vector<double> root = one / (one + (squares[v] * 0.25)), rational = root * root;
            squares[v] = (share * matern) + (rest * rational);
            if (!bySquare.IsEmpty)
            {
                bySquare[v] = (share * (one + r) * decay * (-5.0 / 6)) - (rest * rational * root * 0.5);
            }

            if (!byShare.IsEmpty)
            {
                byShare[v] = matern - rational;
            }
        }
    }
}
