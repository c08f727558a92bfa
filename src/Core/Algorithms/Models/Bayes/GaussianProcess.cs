using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>
/// Gaussian process regression with a constant mean (Rasmussen and Williams, chapter 2). Its Cholesky factor grows by a
/// row for each point, so it has the same bits whether it was updated or made anew.
/// </summary>
internal sealed class GaussianProcess(Kernel kernel)
{
    private readonly List<double[]> points = [];
    private readonly double[] warped = new double[kernel.Weights.Length];
    private LaneMatrix inputs = new(kernel.Weights.Length, 0), factor = new(0, 0), block = new(0, 0);
    private double[] residuals = [], weights = [], row = [], slopes = [];

    /// <summary>Changing it forgets the points.</summary>
    public Kernel Kernel
    {
        get;
        set
        {
            field = value;
            points.Clear();
        }
    } = kernel;

    public int Count => points.Count;

    /// <summary>The prior's mean.</summary>
    public double Mean { get; private set; }

    /// <summary>The prior's variance.</summary>
    public double Variance { get; private set; } = 1;

    public double NoiseDeviation => Math.Sqrt(Variance * Kernel.Noise);

    /// <summary>The warped points, as columns.</summary>
    public LaneMatrix Inputs => inputs;

    /// <summary>L, where LLᵀ = K is the matrix of correlations with the noise on its diagonal.</summary>
    public LaneMatrix Factor => factor;

    /// <summary>K⁻¹(y − mean).</summary>
    public ReadOnlySpan<double> Weights => weights.AsSpan(0, Count);

    /// <summary>Takes these points, and keeps the rows of the factor as far as they are the ones it has.</summary>
    public void Place(IReadOnlyList<double[]> wanted)
    {
        Reserve(wanted.Count);
        int kept = 0;
        while (kept < Math.Min(Count, wanted.Count) && points[kept] == wanted[kept])
        {
            kept++;
        }

        points.RemoveRange(kept, Count - kept);
        while (Count < wanted.Count)
        {
            Add(wanted[Count], Kernel.Noise);
        }
    }

    /// <summary>Adds a point with that much noise. Its value is the posterior mean until others are observed.</summary>
    public void Add(double[] point, double noise)
    {
        int n = Count;
        Reserve(n + 1);
        double unexplained = Whiten(point, default);
        row.AsSpan(0, n).CopyTo(factor.Row(n));
        factor[n, n] = Math.Sqrt(Math.Max(unexplained, 0) + noise);
        inputs.WriteColumn(n, warped);
        (residuals[n], weights[n]) = (0, 0);
        points.Add(point);
    }

    /// <summary>Takes a value for each point, and estimates the prior's mean and variance unless it is given.</summary>
    public void Observe(ReadOnlySpan<double> values, (double Mean, double Variance)? prior = null)
    {
        Span<double> ones = row.AsSpan(0, Count), whitened = residuals.AsSpan(0, Count);
        ones.Fill(1);
        values.CopyTo(whitened);
        Dense.SolveLower(factor, ones);
        Dense.SolveLower(factor, whitened);
        Mean = prior?.Mean ?? (Dense.Dot(ones, whitened) / Dense.Dot(ones, ones));
        Dense.AddScaled(whitened, -Mean, ones);

        // Equal values would leave no variance, and no reason to look anywhere.
        Variance = prior?.Variance ?? Math.Max(1e-12, Dense.Dot(whitened, whitened) / Count);
        whitened.CopyTo(weights);
        Dense.SolveLowerTransposed(factor, weights.AsSpan(0, Count));
    }

    /// <summary>The posterior of the noise-free value at a point, with its gradients unless they are empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Mean, double Deviation) Predict(
        ReadOnlySpan<double> point, Span<double> byMean = default, Span<double> byDeviation = default)
    {
        int n = Count;
        double deviation = Deviation(Whiten(point, byMean.IsEmpty ? default : slopes.AsSpan(0, LaneMatrix.Pad(n))));
        Span<double> solved = row.AsSpan(0, n);
        double mean = Mean + Dense.Dot(solved, residuals);
        if (byMean.IsEmpty)
        {
            return (mean, deviation);
        }

        Dense.SolveLowerTransposed(factor, solved);
        Span<double> change = stackalloc double[LaneMatrix.Pad(n)];
        Span<Vector<double>> changes = Lanes.Of(change), bySquare = Lanes.Of(slopes);
        for (int j = 0; j < point.Length; j++)
        {
            Span<Vector<double>> others = inputs.Vectors(j);
            var u = new Vector<double>(warped[j]);
            for (int v = 0; v < changes.Length; v++)
            {
                changes[v] = bySquare[v] * (u - others[v]);
            }

            double chain = 2 * Kernel.Weights[j] * Kernel.WarpSlope(j, point[j]);
            byMean[j] = chain * Dense.Dot(change[..n], weights);
            byDeviation[j] = -chain * Dense.Dot(change[..n], solved) * Variance / deviation;
        }

        return (mean, deviation);
    }

    /// <summary>The posterior at each column of a matrix, with a column in each vector lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(LaneMatrix candidates, Span<double> means, Span<double> deviations)
    {
        LaneMatrix columns = candidates.Copy();
        for (int j = 0; j < columns.Rows; j++)
        {
            foreach (ref double u in columns.Row(j))
            {
                u = Kernel.Warp(j, u);
            }
        }

        block = block.Rows >= Count && block.Stride == columns.Stride ? block : new(factor.Rows, columns.Stride);
        means.Fill(Mean);
        deviations.Fill(1);
        Span<Vector<double>> unexplained = Lanes.Of(deviations);
        for (int i = 0; i < Count; i++)
        {
            inputs.ReadColumn(i, warped);
            Kernel.Correlate(warped, columns, block.Row(i));
            Dense.SubtractRows(block.Row(i), factor.Row(i)[..i], block);
            Span<Vector<double>> solved = block.Vectors(i);
            double scale = 1 / factor[i, i];
            for (int v = 0; v < solved.Length; v++)
            {
                solved[v] *= scale;
                unexplained[v] -= solved[v] * solved[v];
            }

            Dense.AddScaled(means, residuals[i], block.Row(i));
        }

        foreach (ref double each in deviations)
        {
            each = Deviation(each);
        }
    }

    /// <summary>Less than the floor is rounding error.</summary>
    private double Deviation(double unexplained) => Math.Sqrt(Variance * Math.Max(unexplained, 1e-14));

    /// <summary>Leaves L⁻¹k in the row, and gives the share of the prior variance that remains at the point.</summary>
    private double Whiten(ReadOnlySpan<double> point, Span<double> bySquare)
    {
        for (int j = 0; j < point.Length; j++)
        {
            warped[j] = Kernel.Warp(j, point[j]);
        }

        Kernel.Correlate(warped, inputs, row.AsSpan(0, LaneMatrix.Pad(Count)), bySquare);
        Span<double> solved = row.AsSpan(0, Count);
        Dense.SolveLower(factor, solved);
        return 1 - Dense.Dot(solved, solved);
    }

    private void Reserve(int count)
    {
        if (count > factor.Rows)
        {
            int room = LaneMatrix.Pad(count + (count / 4));
            (inputs, factor) = (Grow(inputs, inputs.Rows), Grow(factor, room));
            Array.Resize(ref residuals, room);
            Array.Resize(ref weights, room);
            (row, slopes) = (new double[room], new double[room]);

            LaneMatrix Grow(LaneMatrix old, int rows)
            {
                var grown = new LaneMatrix(rows, room);
                for (int i = 0; i < old.Rows; i++)
                {
                    old.Row(i).CopyTo(grown.Row(i));
                }

                return grown;
            }
        }
    }
}
