using ChaosOpt.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace ChaosOpt.Fits;

/// <summary>
/// The covariance (JᵀJ)⁻¹ from J's triangular factor, whatever the units and the rank of J. It is that of the
/// parameters for residuals that scatter by 1.
/// </summary>
internal sealed class Uncertainty
{
    /// <summary>With columns of length 1, a direction that changes the residuals less than this is rounding.</summary>
    private const double Flat = 1e-12;

    /// <summary>A quantity with a larger part in the flat directions moves with them.</summary>
    private const double Involved = 1e-6;

    private readonly double[] lengths;
    private readonly double[] singular;

    /// <summary>Each parameter's part in each singular direction.</summary>
    private readonly double[][] parts;

    public Uncertainty(LaneMatrix r, int parameters)
    {
        lengths = new double[parameters];
        for (int column = 0; column < parameters; column++)
        {
            for (int row = 0; row <= column; row++)
            {
                lengths[column] = PortableMath.Hypot(lengths[column], r[row, column]);
            }
        }

        Svd<double> svd = Matrix<double>.Build.Dense(parameters, parameters, Scaled).Svd();
        (singular, parts) = (svd.S.ToArray(), svd.VT.ToColumnArrays());

        double Scaled(int row, int column) => r[row, column] / lengths[column] is var part && double.IsFinite(part)
            ? part
            : 0;
    }

    /// <summary>A parameter's standard error; NaN where it has none.</summary>
    public double Deviation(int parameter) => Length(parts[parameter]) / lengths[parameter];

    /// <summary>
    /// The standard error of a quantity with that gradient; NaN where it has none. It may have one even if its
    /// parameters have not, as <c>a*b</c> does in <c>a*b*x</c>.
    /// </summary>
    public double Deviation(IEnumerable<double> gradient)
    {
        double[] scaled = [.. gradient.Select((slope, j) => slope == 0 ? 0 : slope / lengths[j])];
        double size = scaled.Aggregate(0.0, PortableMath.Hypot);
        double[] along = new double[singular.Length];
        for (int j = 0; j < scaled.Length && size != 0; j++)
        {
            Dense.AddScaled(along, scaled[j] / size, parts[j]);
        }

        return Length(along) * size;
    }

    /// <summary>NaN where either parameter has no standard error.</summary>
    public double Correlation(int first, int second)
    {
        double covariance = Enumerable.Range(0, singular.Length).Where(IsDetermined)
            .Sum(k => parts[first][k] / singular[k] * (parts[second][k] / singular[k]));
        double correlation = covariance / (Length(parts[first]) * Length(parts[second]));
        return first == second && !double.IsNaN(correlation) ? 1 : Math.Clamp(correlation, -1, 1);
    }

    private bool IsDetermined(int direction) => singular[direction] > Flat * singular[0];

    /// <summary>The deviation along a unit vector, which is given by its parts in the singular directions.</summary>
    private double Length(double[] along)
    {
        double variance = 0;
        double inFlat = 0;
        foreach ((int direction, double part) in along.Index())
        {
            if (IsDetermined(direction))
            {
                variance += part / singular[direction] * (part / singular[direction]);
            }
            else
            {
                inFlat += part * part;
            }
        }

        return inFlat <= Involved * Involved ? Math.Sqrt(variance) : double.NaN;
    }
}
