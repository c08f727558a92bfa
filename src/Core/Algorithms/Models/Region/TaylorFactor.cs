using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>
/// The part of a <see cref="TaylorModel"/> that needs no values: the factored covariance of a design's points, from
/// which the uncertainty at any other step follows. The value and the gradient at the centre have flat priors, the
/// orders two to four have normal ones, and what lies beyond counts as noise that grows with the distance.
/// </summary>
internal sealed class TaylorFactor
{
    /// <summary>The variance of the Hessian's multiple of the identity, which the metric makes its main part.</summary>
    public const double Roundness = 3;

    /// <summary>The least noise, as a share of a point's variance. It keeps the factor from breaking down.</summary>
    private const double Nugget = 1e-11;

    private readonly Design design;
    private readonly LaneMatrix lower, trends, trendFactor;

    public TaylorFactor(Design design, TaylorPrior prior)
    {
        (this.design, Prior) = (design, prior);
        double reach = prior.Reach / design.Frame.Radius, grain = prior.Grain / design.Frame.Radius;
        (Third, Noise) = (1 / (reach * reach), grain * grain * grain * grain);
        Fourth = prior.Decay * Third * Third;
        int count = design.Count, terms = design.Frame.Size + 1;
        (lower, trends, trendFactor) = (new(count, count), new(terms, count), new(terms, terms));
        IsValid = TryFactor();
        LogVolume = IsValid ? LogDiagonal(lower) + LogDiagonal(trendFactor) : 0;
    }

    public Design Design => design;

    public TaylorPrior Prior { get; }

    /// <summary>False where rounding or overflow has spoiled it.</summary>
    public bool IsValid { get; }

    /// <summary>The variances of the third and fourth orders and the noise, with that of the second as 1.</summary>
    public double Third { get; }

    public double Fourth { get; }

    public double Noise { get; }

    /// <summary>Half the logarithm of the determinant in the restricted likelihood.</summary>
    public double LogVolume { get; }

    /// <summary>Splits values into a plane and a weight for each point. Gives the weighted sum of squares.</summary>
    public double Solve(double[] values, out double[] trend, out double[] weights)
    {
        weights = [.. values];
        Dense.SolveLower(lower, weights);
        trend = new double[trends.Rows];

        // The second pass takes out what the ridge and rounding have left of the trend.
        for (int pass = 0; pass < 2; pass++)
        {
            double[] change = Dense.Multiply(trends, weights);
            Dense.SolveLower(trendFactor, change);
            Dense.SolveLowerTransposed(trendFactor, change);
            Dense.AddScaled(trend, 1, change);
            for (int k = 0; k < change.Length; k++)
            {
                Dense.AddScaled(weights, -change[k], trends.Row(k));
            }
        }

        double squares = Dense.Dot(weights, weights);
        Dense.SolveLowerTransposed(lower, weights);
        return squares;
    }

    /// <summary>The function's variance at a step, and how much a value there would lower the gradient's.</summary>
    public (double Variance, double Information) Uncertainty(double[] step)
    {
        double length = Dense.Dot(step, step);
        double[] squares = design.SquaresOf(step), shared = new double[design.Count];
        for (int i = 0; i < shared.Length; i++)
        {
            shared[i] = Covariance(
                Dense.Dot(step, design.Steps[i]), length * design.Lengths[i], Dense.Dot(squares, design.Squares[i]));
        }

        Dense.SolveLower(lower, shared);
        double[] rest = [1, .. step];
        Dense.AddScaled(rest, -1, Dense.Multiply(trends, shared));
        Dense.SolveLower(trendFactor, rest);
        double own = Covariance(length, length * length, Dense.Dot(squares, squares)) + Remainder(length);
        double variance = Math.Max(0, own - Dense.Dot(shared, shared)) + Dense.Dot(rest, rest);
        Dense.SolveLowerTransposed(trendFactor, rest);
        return (variance, Dense.Dot(rest.AsSpan(1), rest.AsSpan(1)) / (variance + Noise + Nugget));
    }

    /// <summary>The sum of the variances of the gradient's parts.</summary>
    public double GradientVariance()
    {
        double sum = 0;
        for (int k = 1; k < trends.Rows; k++)
        {
            double[] unit = new double[trends.Rows];
            unit[k] = 1;
            Dense.SolveLower(trendFactor, unit);
            sum += Dense.Dot(unit, unit);
        }

        return sum;
    }

    private static double LogDiagonal(LaneMatrix factor)
    {
        double sum = 0;
        for (int i = 0; i < factor.Rows; i++)
        {
            sum += PortableMath.Log(factor[i, i]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Covariance(double product, double lengths, double squares) =>
        (product * product * (1 + (product * (Third + (product * Fourth)))))
        + (Roundness * lengths) + (Prior.Separability * squares);

    /// <summary>The variance of the fifth order, given a step's squared length.</summary>
    private double Remainder(double length) =>
        Prior.Decay * Fourth * Third * length * length * length * length * length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFactor()
    {
        double[] lengths = design.Lengths;
        for (int i = 0; i < lengths.Length; i++)
        {
            Span<double> row = lower.Row(i), products = design.Products.Row(i), squares = design.SquareProducts.Row(i);
            for (int j = 0; j <= i; j++)
            {
                row[j] = Covariance(products[j], lengths[i] * lengths[j], squares[j]);
            }

            row[i] += Remainder(lengths[i]) + Noise + (Nugget * (1 + row[i]));
            for (int k = 0; k < trends.Rows; k++)
            {
                trends[k, i] = k == 0 ? 1 : design.Steps[i][k - 1];
            }
        }

        if (!Dense.TryCholesky(lower, lower))
        {
            return false;
        }

        for (int k = 0; k < trends.Rows; k++)
        {
            Span<double> row = trends.Row(k)[..lengths.Length];
            Dense.SolveLower(lower, row);
            for (int j = 0; j <= k; j++)
            {
                trendFactor[k, j] = Dense.Dot(row, trends.Row(j));
            }

            // A slight ridge leaves the slope at 0 in directions that no point has tried.
            trendFactor[k, k] += (1e-13 * trendFactor[k, k]) + (1e-8 / (1 + Noise));
        }

        return Dense.TryCholesky(trendFactor, trendFactor);
    }
}
