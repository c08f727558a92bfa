using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Formulas;
using ChaosOpt.Numerics;

namespace ChaosOpt.Fits;

/// <summary>
/// What a fit has left unexplained. The residuals are pooled in bins of several widths, along the rows and along each
/// of the model's columns. Mere noise cancels within a bin, and a peak or a wave that the fit has missed does not. A
/// wave that is shorter than a bin shows in the correlation of neighbouring rows.
/// </summary>
internal sealed class ResidualPattern
{
    private const int MostBins = 1 << 14, LeastRowsInBin = 4, Lags = 3;

    /// <summary>
    /// A sample shows a pattern if fitting it would gain so many times the residuals' variance there.
    /// </summary>
    private const double Visible = 25;

    private readonly FitFunction fit;
    private readonly double variance;

    /// <summary>The most that the bins of one width explain beyond chance, in variances.</summary>
    private double spread;

    /// <summary>The bins that hold the most in single ones that stand out, and that amount.</summary>
    private (Bins? Bins, double Excess) sharpest;

    /// <summary>Takes one pass over the rows at a point, given by its slots.</summary>
    public ResidualPattern(FitFunction fit, ReadOnlySpan<double> slots)
    {
        this.fit = fit;
        int count = (int)Math.Min(MostBins, 1u << BitOperations.Log2((uint)(fit.RowsUsed / LeastRowsInBin)));
        List<Bins> axes = [new Bins(fit.Table, -1, 0, fit.RowsUsed, count)];
        foreach (ColumnRange range in fit.Predictors)
        {
            axes.Add(new Bins(fit.Table, range.Column, range.Low, range.High - range.Low, count));
        }

        var point = new LaneMatrix(slots.Length, 1);
        point.WriteColumn(0, slots);
        double[] block = new double[FitFunction.BlockRows], products = new double[Lags];
        for (int first = 0; first < fit.RowsUsed; first += block.Length)
        {
            Span<double> run = fit.Residuals(point, 0, first, block);
            fit.Loss?.ToInfluence(run);
            variance += OrderedSum.Dot(run, run) / fit.RowsUsed;
            for (int lag = 1; lag <= Lags; lag++)
            {
                products[lag - 1] += Dense.Dot(run[lag..], run);
            }

            foreach (Bins bins in axes)
            {
                bins.Add(first, run[..Math.Min(run.Length, fit.RowsUsed - first)]);
            }
        }

        // What is left of data that the model meets to ten digits is nobody's concern.
        if (!(variance > 1e-20 * fit.LeftSquare && double.IsFinite(variance)))
        {
            return;
        }

        double correlated = Dense.MaxAbs(products) / variance;
        spread = correlated > 4.5 * Math.Sqrt(fit.RowsUsed) ? correlated : 0;
        foreach (Bins finest in axes)
        {
            for (Bins bins = finest; bins.Count >= 2; bins = bins.Widen())
            {
                Examine(bins);
            }
        }
    }

    /// <summary>Whether the residuals look like noise, so that no other point can be much better.</summary>
    public bool IsNoise => spread == 0 && sharpest.Bins is null;

    /// <summary>The variances that chance hardly ever puts into one of so many bins.</summary>
    private double Threshold => 12 + (1.4 * BitOperations.Log2((uint)fit.RowsUsed));

    /// <summary>Whether a sample of that size, half of it from <see cref="Rows"/>, would show the pattern.</summary>
    public bool ShowsIn(int size)
    {
        double shown = spread * size / fit.RowsUsed;
        for (int bin = 0; sharpest.Bins is { } bins && bin < bins.Count; bin++)
        {
            double excess = Excess(bins, bin);
            double drawn = size / 2 * excess / sharpest.Excess;
            shown += excess > 0 ? (excess + Threshold) * Math.Min(1, drawn / bins.Rows[bin]) : 0;
        }

        return IsNoise || shown >= Visible;
    }

    /// <summary>Up to that many rows from where the pattern stands out.</summary>
    public List<int> Rows(int count, RandomStream random)
    {
        List<int> rows = [];
        for (int row = 0; sharpest.Bins is { } bins && row < fit.RowsUsed; row++)
        {
            int bin = bins.Of(row);
            if (Excess(bins, bin) is > 0 and var excess
                && random.NextDouble() * bins.Rows[bin] * sharpest.Excess < count * excess)
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private double Excess(Bins bins, int bin) =>
        bins.Rows[bin] == 0 ? 0
            : Math.Max(0, (bins.Sums[bin] * bins.Sums[bin] / bins.Rows[bin] / variance) - Threshold);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Examine(Bins bins)
    {
        double explained = 0, chance = 0, standingOut = 0;
        for (int bin = 0; bin < bins.Count; bin++)
        {
            if (bins.Rows[bin] > 0)
            {
                // Each bin is measured against its own scatter, which may change along the data.
                double unit = bins.Rows[bin] * variance, expected = bins.Squares[bin] / unit;
                explained += (bins.Sums[bin] * bins.Sums[bin] / unit) - expected;
                chance += 2 * expected * expected;
                standingOut += Excess(bins, bin);
            }
        }

        spread = explained > Math.Max(Threshold, 4 * Math.Sqrt(chance)) ? Math.Max(spread, explained) : spread;
        sharpest = standingOut > sharpest.Excess ? (bins, standingOut) : sharpest;
    }

    /// <summary>Equal stretches of a column's range, or of the rows' numbers where the column is −1.</summary>
    private sealed class Bins(RowTable table, int column, double low, double span, int count)
    {
        private readonly double density = double.IsNormal(count / span) ? count / span : 0;

        public int Count => count;

        public int[] Rows { get; } = new int[count];

        public double[] Sums { get; } = new double[count];

        public double[] Squares { get; } = new double[count];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Of(int row)
        {
            double place = ((column < 0 ? row : table[row, column]) - low) * density;
            return place < count - 1 ? double.ConvertToIntegerNative<int>(place) : count - 1;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(int first, Span<double> residuals)
        {
            // Neighbouring rows mostly share a bin, and summing them in memory would wait for each store.
            for (int i = 0, next = Of(first); i < residuals.Length;)
            {
                (int bin, int from, double sum, double squares) = (next, i, 0, 0);
                do
                {
                    sum += residuals[i];
                    squares += residuals[i] * residuals[i];
                }
                while (++i < residuals.Length && (next = Of(first + i)) == bin);

                Rows[bin] += i - from;
                Sums[bin] += sum;
                Squares[bin] += squares;
            }
        }

        public Bins Widen()
        {
            var wider = new Bins(table, column, low, span, count / 2);
            for (int bin = 0; bin < count; bin++)
            {
                wider.Rows[bin / 2] += Rows[bin];
                wider.Sums[bin / 2] += Sums[bin];
                wider.Squares[bin / 2] += Squares[bin];
            }

            return wider;
        }
    }
}
