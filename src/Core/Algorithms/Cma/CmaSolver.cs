using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Cma;

/// <summary>One run of active CMA-ES. Equation numbers are those of Hansen's tutorial (arXiv:1604.00772).</summary>
internal sealed class CmaSolver : Solver
{
    private Workspace? workspace;

    /// <summary>λ.</summary>
    public required int Population { get; init; }

    /// <summary>m, before it is folded into the box.</summary>
    public required double[] Mean { get; init; }

    /// <summary>The unit of each coordinate: its range, or more where a discrete one would otherwise freeze.</summary>
    public required double[] Units { get; init; }

    public required double Sigma { get; set; }

    public required Covariance Covariance { get; init; }

    public required double[] SigmaPath { get; init; }

    public required double[] CovariancePath { get; init; }

    [JsonPropertyName("Trend")]
    public required ConvergenceMonitor Convergence { get; init; }

    /// <summary>A point that takes the place of the next generation's first sample.</summary>
    [JsonPropertyName("Guest")]
    public double[]? InjectedPoint { get; set; }

    /// <param name="space">The box.</param>
    /// <param name="start">The first mean.</param>
    /// <param name="sigma">The first step size, as a share of each range.</param>
    /// <param name="population">λ.</param>
    /// <param name="diagonal">Whether to learn only each coordinate's scale.</param>
    public static CmaSolver Start(
        SearchSpace space, double[] start, double sigma, int population, bool diagonal) => new()
        {
            Best = [.. start],
            Population = population,
            Mean = BoundTransform.OutOf(start, space),
            Units = [.. space.Width],
            Sigma = sigma,
            Covariance = diagonal ? DiagonalCovariance.Identity(start.Length) : FullCovariance.Identity(start.Length),
            SigmaPath = new double[start.Length],
            CovariancePath = new double[start.Length],
            Convergence = new ConvergenceMonitor { Window = 10 + (30 * Math.Min(start.Length, 100) / population) },
        };

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        Workspace w = workspace ??= new Workspace(Mean.Length, Population, Covariance is DiagonalCovariance);
        Sample(context, w);
        await context.Evaluator.EvaluateAsync(w.Batch);
        w.Batch.Rank(w.Order);
        Consider(w.Batch, w.Order[0]);
        Convergence.Add(w.Batch[w.Order[0]], w.Batch[w.Order[Population / 2]]);
        return TryAdapt(w) && HasRoom(context.Space, w.Parameters) && !Convergence.HasSettled(Lag(context))
            ? StepOutcome.Searching
            : StepOutcome.Converged;
    }

    /// <summary>Equations 38 to 40: z ~ N(0, I), y = Az, x = m + σy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(SearchContext context, Workspace w)
    {
        w.Samples.Draw(context.RandomLanes, w.Z);
        if (InjectedPoint is not null)
        {
            Inject(context.Space, InjectedPoint, w.Z);
            InjectedPoint = null;
        }

        Covariance.Shape(w.Z, w.Y, Population);
        int vectors = LaneMatrix.VectorsFor(Population);
        for (int j = 0; j < Mean.Length; j++)
        {
            Span<Vector<double>> y = w.Y.Vectors(j), x = w.Batch.Points.Vectors(j)[..vectors];
            for (int v = 0; v < x.Length; v++)
            {
                x[v] = new Vector<double>(Mean[j]) + (Sigma * Units[j] * y[v]);
            }

            BoundTransform.Into(x, context.Space.Lower[j], context.Space.Upper[j], context.Space.Width[j]);
        }
    }

    /// <summary>The step towards the point, cut to a length that a sample could have (Hansen, 2011).</summary>
    private void Inject(SearchSpace space, double[] point, LaneMatrix z)
    {
        double n = Mean.Length;
        double[] step = [.. BoundTransform.OutOf(point, space).Select((x, j) => (x - Mean[j]) / Units[j])];
        Covariance.Unshape(step);
        double length = Dense.Norm(step) / Sigma;
        if (length > 0 && double.IsFinite(length))
        {
            Dense.Scale(step, Math.Min(1, (Math.Sqrt(n) + (2 * n / (n + 2))) / length) / Sigma);
            z.WriteColumn(0, step);
        }
    }

    private bool TryAdapt(Workspace w)
    {
        MoveMeanAndSigmaPath(w);
        double pathLength = Dense.Norm(SigmaPath);
        bool calm = IsCalm(w.Parameters, pathLength);
        UpdateCovariancePath(w, calm);
        UpdateSigma(w.Parameters, pathLength);
        WeighSteps(w);
        return TryUpdateCovariance(w, calm);
    }

    /// <summary>
    /// Equations 41 to 43: the parents' weighted step moves the mean and the conjugate path. The same pass collects
    /// the steps and their lengths for the covariance.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveMeanAndSigmaPath(Workspace w)
    {
        CmaParameters p = w.Parameters;
        double sigmaGain = Math.Sqrt(p.Cs * (2 - p.Cs) * p.MuEff);
        ReadOnlySpan<int> parents = w.Order.AsSpan(0, p.Parents);
        (double[] weights, double[] steps, int stride) = (p.Weights, w.Steps.Data, w.Steps.Stride);
        Span<Vector<double>> lengths = Lanes.Of(w.Lengths);
        lengths.Clear();
        for (int j = 0; j < Mean.Length; j++)
        {
            Span<double> z = w.Z.Row(j), y = w.Y.Row(j)[..Population];
            double meanZ = 0, meanY = 0;
            for (int rank = 0; rank < parents.Length; rank++)
            {
                meanZ += weights[rank] * z[parents[rank]];
                meanY += weights[rank] * y[parents[rank]];
            }

            for (int k = 0, at = j; k < y.Length; k++, at += stride)
            {
                steps[at] = y[k];
            }

            Span<Vector<double>> lanes = Lanes.Of(z);
            for (int v = 0; v < lengths.Length; v++)
            {
                lengths[v] += lanes[v] * lanes[v];
            }

            w.Steps[Population, j] = meanY;
            Mean[j] += Sigma * Units[j] * meanY;
            SigmaPath[j] = ((1 - p.Cs) * SigmaPath[j]) + (sigmaGain * meanZ);
        }
    }

    /// <summary>h_σ. While the step size is far too small, the path must not stretch the covariance.</summary>
    private bool IsCalm(CmaParameters p, double pathLength) =>
        pathLength / Math.Sqrt(1 - PortableMath.Pow(1 - p.Cs, 2.0 * Convergence.Generations))
        < (1.4 + (2.0 / (Mean.Length + 1))) * p.ExpectedLength;

    /// <summary>Equation 45. The path then takes the mean step's place among the steps.</summary>
    private void UpdateCovariancePath(Workspace w, bool calm)
    {
        CmaParameters p = w.Parameters;
        Span<double> last = w.Steps.Row(Population)[..Mean.Length];
        Dense.Scale(CovariancePath, 1 - p.Cc);
        Dense.AddScaled(CovariancePath, calm ? Math.Sqrt(p.Cc * (2 - p.Cc) * p.MuEff) : 0, last);
        CovariancePath.CopyTo(last);
    }

    /// <summary>Equation 44.</summary>
    private void UpdateSigma(CmaParameters p, double pathLength) =>
        Sigma *= PortableMath.Exp(Math.Min(1, p.Cs / p.Damping * ((pathLength / p.ExpectedLength) - 1)));

    /// <summary>Equation 46, with the path as one more weighted step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighSteps(Workspace w)
    {
        CmaParameters p = w.Parameters;
        for (int rank = 0; rank < Population; rank++)
        {
            int k = w.Order[rank];
            w.Weights[k] = p.CMu * p.Weights[rank] * (rank < p.Parents ? 1 : Mean.Length / (w.Lengths[k] + 1e-9));
        }

        w.Weights[Population] = p.C1;
    }

    /// <summary>Equation 47.</summary>
    private bool TryUpdateCovariance(Workspace w, bool calm)
    {
        CmaParameters p = w.Parameters;
        double keep = 1 + (calm ? 0 : p.C1 * p.Cc * (2 - p.Cc)) - p.C1 - (p.CMu * p.WeightSum);
        return Covariance.TryLearn(keep, w.Steps, w.Weights, p.C1 + p.CMu);
    }

    /// <summary>Keeps each coordinate's spread in its useful range, and says whether any can still move.</summary>
    private bool HasRoom(SearchSpace space, CmaParameters p)
    {
        bool moves = false;
        for (int j = 0; j < Mean.Length; j++)
        {
            double spread = Sigma * Covariance.Deviation(j) * Units[j];
            if (!(spread > 0 && double.IsFinite(spread)))
            {
                return false;
            }

            // Wider than the box, samples are uniform and the step size drifts. A discrete coordinate must now and
            // then try its neighbours (Marty, Hansen and others, 2024).
            Axis axis = space.Axes[j];
            double least = axis.IsDiscrete ? Math.Min(0.2, p.MuEff / Mean.Length) * axis.FinestStep : 0;
            Units[j] *= Math.Clamp(spread, least, (space.Upper[j] - space.Lower[j]) / 2) / spread;
            moves |= spread > 1e-15 * Math.Max(Math.Abs(Mean[j]), 1e-6 * space.Width[j]);
        }

        return moves && Sigma is > 1e-100 and < 1e100;
    }

    private sealed class Workspace(int n, int population, bool diagonal)
    {
        public CmaParameters Parameters { get; } = new(n, population, diagonal);

        public MirroredSamples Samples { get; } = new(n, population);

        public LaneMatrix Z { get; } = new(n, population);

        public LaneMatrix Y { get; } = new(n, population);

        public Batch Batch { get; } = new(n, population);

        public int[] Order { get; } = new int[population];

        /// <summary>‖z‖² of each sample.</summary>
        public double[] Lengths { get; } = new double[LaneMatrix.Pad(population)];

        /// <summary>A row for each sample's y, and one for the path.</summary>
        public LaneMatrix Steps { get; } = new(population + 1, n);

        public double[] Weights { get; } = new double[population + 1];
    }
}
