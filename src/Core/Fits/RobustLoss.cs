using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Fits;

/// <summary>
/// A loss that grows more slowly than the square. With the scale C, a residual r adds C²ρ(z), where z = (r/C)².
/// </summary>
internal sealed class RobustLoss(FitLoss kind, double scale)
{
    /// <summary>Whether a model that is linear in its parameters has only one minimum.</summary>
    public bool IsConvex => kind != FitLoss.Cauchy;

    /// <summary>Null for the plain sum of squares.</summary>
    /// <exception cref="StudyException">The loss or its scale cannot be used.</exception>
    public static RobustLoss? Of(FitObjective fit) =>
        !Enum.IsDefined(fit.Loss) ? throw new StudyException(FitKeys.Loss, "There is no such loss.")
        : fit.LossScale is not (>= 1e-100 and <= 1e100) ? throw new StudyException(
            FitKeys.LossScale, "The scale is the size of a usual residual: a positive number, from 1e-100 to 1e100.")
        : fit.Loss == FitLoss.Squared ? null
        : new RobustLoss(fit.Loss, fit.LossScale);

    /// <summary>The loss of one block of residuals, with the same bits at any vector width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum(Span<double> residuals)
    {
        Span<double> roots = stackalloc double[residuals.Length];
        Span<Vector<double>> from = Lanes.Of(residuals), to = Lanes.Of(roots);
        for (int v = 0; v < from.Length; v++)
        {
            to[v] = scale * Vector.SquareRoot(Rho(Square(from[v])));
        }

        return OrderedSum.Dot(roots, roots);
    }

    /// <summary>
    /// Half of the loss's first derivative by r, divided by r, and half of its second derivative: ρ′ and ρ′ + 2zρ″.
    /// Both are 1 for a small residual.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector<double> Weight, Vector<double> Curvature) Slopes(Vector<double> residual)
    {
        Vector<double> z = Square(residual), one = Vector<double>.One, inverse = one / (one + z);
        if (kind == FitLoss.Huber)
        {
            Vector<long> isSmall = Vector.LessThanOrEqual(z, one);
            return (Vector.ConditionalSelect(isSmall, one, one / Vector.SquareRoot(z)),
                Vector.ConditionalSelect(isSmall, one, Vector<double>.Zero));
        }

        return kind == FitLoss.Cauchy
            ? (inverse, inverse * (inverse + inverse - one))
            : (Vector.SquareRoot(inverse), Vector.SquareRoot(inverse) * inverse);
    }

    /// <summary>
    /// Scales a block's rows so that least squares has the loss's gradient and curvature (Triggs and others, 2000).
    /// </summary>
    /// <param name="block">A row for each column of differences, and then the residuals.</param>
    /// <param name="size">How many of those there are.</param>
    /// <param name="length">The rows of data.</param>
    /// <param name="caution">
    /// The least curvature of a row, as a share of its weight. With 1 it is reweighted least squares.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reweigh(LaneMatrix block, int size, int length, double caution)
    {
        Span<Vector<double>> residuals = Lanes.Of(block.Row(size - 1)[..length]);
        for (int v = 0; v < residuals.Length; v++)
        {
            (Vector<double> weight, Vector<double> curvature) = Slopes(residuals[v]);
            Vector<double> root = Vector.SquareRoot(Vector.Max(curvature, caution * weight));
            residuals[v] *= weight / root;
            for (int column = 0; column < size - 1; column++)
            {
                block.Vectors(column)[v] *= root;
            }
        }
    }

    /// <summary>Replaces each residual by its pull on the fit, ψ = rρ′, which is bounded.</summary>
    public void ToInfluence(Span<double> residuals)
    {
        foreach (ref Vector<double> each in Lanes.Of(residuals))
        {
            each *= Slopes(each).Weight;
        }
    }

    private Vector<double> Square(Vector<double> residual) => residual / scale * (residual / scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Rho(Vector<double> z)
    {
        Vector<double> one = Vector<double>.One, sum = one + z;
        return kind switch
        {
            FitLoss.Huber =>
                Vector.ConditionalSelect(Vector.LessThanOrEqual(z, one), z, (2 * Vector.SquareRoot(z)) - one),

            // The second term gives back what the sum has rounded away.
            FitLoss.Cauchy => LaneMath.Log(sum) + ((z - (sum - one)) / sum),
            _ => 2 * z / (Vector.SquareRoot(sum) + one),
        };
    }
}
