using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Fits;

/// <summary>
/// The factor of <see cref="FitFunction.Differentiate"/>, sooner. Exact derivatives are interpreted, so over many rows
/// differences of the machine code stand in for them, if both give the same standard errors on a sample.
/// </summary>
internal static class Jacobian
{
    private const int SampleSize = 256, ManyRows = 16 * SampleSize;

    /// <summary>The share of the left side by which a step changes the residuals.</summary>
    private const double Step = 2e-8;

    /// <summary>By how much the standard errors on the sample may differ.</summary>
    private const double Agreement = 1e-5;

    public static (LaneMatrix R, bool[] Broken) Factor(FitFunction fit, ReadOnlySpan<double> point, int[] slots)
    {
        if (fit.RowsUsed >= ManyRows && slots.Length <= ModelShape.MostSlots
            && Steps(fit.Over(RowSample.Draw(fit, SampleSize, null, new RandomStream(0))), point, slots) is { } steps
            && ByDifferences(fit, point, slots, steps) is { } factor)
        {
            return (factor, new bool[slots.Length + 1]);
        }

        return fit.Differentiate(point, slots);
    }

    /// <summary>Steps that give the exact derivatives' standard errors on these rows; null where they do not.</summary>
    private static double[]? Steps(FitFunction sample, ReadOnlySpan<double> point, int[] slots)
    {
        LaneMatrix exact = sample.Differentiate(point, slots).R;
        double signal = Math.Sqrt(sample.RowsUsed * sample.LeftSquare);
        double[] steps = new double[slots.Length];
        for (int k = 0; k < steps.Length; k++)
        {
            steps[k] = (sample.Shape.Linear([slots[k]]) is [] ? Step : 1) * signal / Dense.Norm(exact.Column(k));
        }

        if (ByDifferences(sample, point, slots, steps) is not { } rough)
        {
            return null;
        }

        (Uncertainty one, Uncertainty other) = (new(exact, slots.Length), new(rough, slots.Length));
        return Enumerable.Range(0, slots.Length)
            .All(k => Math.Abs((one.Deviation(k) / other.Deviation(k)) - 1) < Agreement)
            ? steps
            : null;
    }

    /// <summary>Null where a step has no value, or no length.</summary>
    private static LaneMatrix? ByDifferences(FitFunction fit, ReadOnlySpan<double> point, int[] slots, double[] steps)
    {
        int size = slots.Length + 1;
        (LaneMatrix points, LaneMatrix r, LaneMatrix values) =
            (new(point.Length, size), new(size, size), OutputRows.Create(0, size));
        points.FillColumns(point);
        for (int k = 0; k < slots.Length; k++)
        {
            points[slots[k], k + 1] += steps[k];
        }

        _ = new RowSweep(fit, points, null, CancellationToken.None).TryLinearize(size, values, r, caution: null);
        for (int k = 0; k < slots.Length; k++)
        {
            for (int row = 0; row <= k; row++)
            {
                r[row, k] /= points[slots[k], k + 1] - point[slots[k]];
            }
        }

        return double.IsFinite(Dense.Sum(r.Data) + Dense.Sum(values.Data)) ? r : null;
    }
}
