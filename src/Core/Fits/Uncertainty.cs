using ChaosOpt.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace ChaosOpt.Fits;

/// <summary>The diagonal of (JᵀJ)⁻¹ from J's triangular factor, whatever the units and the rank of J.</summary>
internal static class Uncertainty
{
    /// <summary>With columns of length 1, a direction that changes the residuals less than this is rounding.</summary>
    private const double Flat = 1e-12;

    /// <summary>A parameter with a larger part in the flat directions moves with them.</summary>
    private const double Involved = 1e-6;

    /// <summary>Each parameter's standard error for residuals that scatter by 1; NaN where it has none.</summary>
    public static double[] Of(LaneMatrix r, int parameters)
    {
        double[] lengths = new double[parameters];
        for (int column = 0; column < parameters; column++)
        {
            for (int row = 0; row <= column; row++)
            {
                lengths[column] = PortableMath.Hypot(lengths[column], r[row, column]);
            }
        }

        Svd<double> svd = Matrix<double>.Build.Dense(parameters, parameters, Scaled).Svd();
        return [.. lengths.Select((length, parameter) => Deviation(svd, parameter) / length)];

        double Scaled(int row, int column) => r[row, column] / lengths[column] is var part && double.IsFinite(part)
            ? part
            : 0;
    }

    private static double Deviation(Svd<double> svd, int parameter)
    {
        double variance = 0;
        double inFlat = 0;
        for (int direction = 0; direction < svd.S.Count; direction++)
        {
            double part = svd.VT[direction, parameter];
            if (svd.S[direction] > Flat * svd.S[0])
            {
                variance += part / svd.S[direction] * (part / svd.S[direction]);
            }
            else
            {
                inFlat += part * part;
            }
        }

        return inFlat > Involved * Involved ? double.NaN : Math.Sqrt(variance);
    }
}
