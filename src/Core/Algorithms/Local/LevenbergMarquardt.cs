using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// Levenberg–Marquardt inside the box, for a fit: each step minimizes ‖Jd + r‖² + λ‖Dd‖², where D holds the largest
/// length that each column of J has had (Moré, 1978). That makes it blind to the parameters' scales. In a curved valley
/// the step bends with it (geodesic acceleration: Transtrum and Sethna, 2012), by the curve of the step before.
/// </summary>
internal sealed class LevenbergMarquardt : GradientSolver
{
    private const double RootEpsilon = 1.5e-8;

    /// <summary>How far back along the last step its curve is measured.</summary>
    private const double LookBack = 0.3;

    private Workspace? workspace;

    /// <summary>λ.</summary>
    public double Damping { get; set; } = 1e-2;

    /// <summary>D; empty before the first iteration.</summary>
    public double[] Scales { get; set; } = [];

    /// <summary>The difference step of each continuous coordinate; empty before the first iteration.</summary>
    public double[] Steps { get; set; } = [];

    /// <summary>In units of the ranges; empty before the first iteration.</summary>
    public double[] LastStep { get; set; } = [];

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        SearchSpace space = context.Space;
        Workspace w = workspace ??= new Workspace(space.Dimension, space.Continuous.Length);
        Lay(space, w.Batch);
        await context.Evaluator.LinearizeAsync(w.Batch, w.Triangle);
        Read(space, w);

        double[] step = new double[space.Continuous.Length];
        for (double growth = 2; growth < 1e4 && TryPlan(space, w, step) is { } foreseen; growth *= 2)
        {
            Candidate trial = await TryAsync(context, step, 1);
            if (trial.Beats(Current))
            {
                // Nielsen's rule: the better the model foresaw the gain, the less damping.
                double ratio = (Current.Fitness.Value - trial.Fitness.Value) / foreseen;
                Damping = Math.Max(1e-30, Damping * Math.Max(0.1, 1 - PortableMath.Pow((2 * ratio) - 1, 3)));
                LastStep = MoveTo(space, trial);
                return Judge(context);
            }

            Damping *= growth;
        }

        return StepOutcome.Converged;
    }

    /// <summary>
    /// The current point, that point stepped along each continuous coordinate, and back along its way.
    /// </summary>
    private void Lay(SearchSpace space, Batch batch)
    {
        double[] x = Current.Position;
        batch.Points.FillColumns(x);

        foreach ((int k, int j) in space.Continuous.Index())
        {
            double least = Steps is [] ? 1e-6 * RootEpsilon * space.Width[j] : Steps[k];
            double h = Math.Min(Math.Max(RootEpsilon * Math.Abs(x[j]), least), space.Width[j] / 4);
            batch.Points[j, 1 + k] = x[j] + h > space.Upper[j] ? x[j] - h : x[j] + h;
            batch.Points[j, batch.Count - 1] -= LastStep is [] ? 0 : LookBack * LastStep[k] * space.Width[j];
        }
    }

    /// <summary>
    /// Turns the differences into J, in units of the ranges, and learns the scales and the next steps.
    /// </summary>
    private void Read(SearchSpace space, Workspace w)
    {
        int size = space.Continuous.Length;
        double[] lengths = new double[size];
        double largestTerm = Math.Sqrt(Math.Abs(Current.Fitness.Value));
        foreach ((int k, int j) in space.Continuous.Index())
        {
            double h = (w.Batch.Points[j, 1 + k] - Current.Position[j]) / space.Width[j];
            Span<double> column = w.Columns.Row(k)[..size];
            w.Triangle.ReadColumn(k, column);
            Dense.Scale(column, 1 / h);
            if (!double.IsFinite(Dense.Norm(column)))
            {
                column.Clear();
            }

            lengths[k] = Dense.Norm(column);
            largestTerm = Math.Max(largestTerm, lengths[k] * Math.Abs(Current.Position[j]) / space.Width[j]);
        }

        w.Triangle.ReadColumn(size + 1, w.Residuals);
        w.Triangle.ReadColumn(size, w.Curve);
        for (int k = 0; k < LastStep.Length; k++)
        {
            Dense.AddScaled(w.Curve, LookBack * LastStep[k], w.Columns.Row(k));
        }

        Scales = Scales is [] ? lengths : [.. Scales.Zip(lengths, Math.Max)];

        // A step must change the residuals by far more than the rounding of the model's largest term.
        Steps =
        [
            .. space.Continuous.Select((j, k) =>
                space.Width[j] * (lengths[k] > 0 ? Math.Min(1e-5, 1e-10 * largestTerm / lengths[k]) : 1e-5)),
        ];
    }

    /// <summary>
    /// Solves for the damped step, and gives the gain that the model foresees; null where there is none.
    /// </summary>
    private double? TryPlan(SearchSpace space, Workspace w, double[] step)
    {
        double[] gradient = new double[step.Length];
        for (int k = 0; k < step.Length; k++)
        {
            gradient[k] = Dense.Dot(w.Residuals, w.Columns.Row(k));
        }

        Confine(w.Program, space);
        Damp(w);
        if (!w.Program.TrySolve(w.Factor, gradient, step))
        {
            return null;
        }

        double[] change = new double[step.Length];
        for (int k = 0; k < step.Length; k++)
        {
            Dense.AddScaled(change, step[k], w.Columns.Row(k));
        }

        double gain = (-2 * Dense.Dot(step, gradient)) - Dense.Dot(change, change);
        Bend(w, gradient, step);
        return gain > 1e-15 * Math.Abs(Current.Fitness.Value) ? gain : null;
    }

    /// <summary>Plans again with the residuals' curve, as far as the step goes the last one's way.</summary>
    private void Bend(Workspace w, double[] gradient, double[] step)
    {
        double[] last = Scaled(LastStep), plain = Scaled(step), bent = new double[step.Length];
        double reach = Dense.Dot(last, plain) / Dense.Dot(last, last) / LookBack;
        for (int k = 0; k < step.Length; k++)
        {
            gradient[k] += reach * reach * Dense.Dot(w.Curve, w.Columns.Row(k));
        }

        if (double.IsFinite(reach) && w.Program.TrySolve(w.Factor, gradient, bent))
        {
            // A large correction says that the expansion does not hold so far.
            double[] correction = Scaled(bent);
            Dense.AddScaled(correction, -1, plain);
            if (Dense.Norm(correction) < Dense.Norm(plain))
            {
                bent.CopyTo(step, 0);
            }
        }
    }

    private double[] Scaled(double[] step) => [.. step.Zip(Scales, (d, scale) => d * scale)];

    /// <summary>Finds L with LLᵀ = JᵀJ + λD² by rotations, since forming JᵀJ would lose half of the digits.</summary>
    private void Damp(Workspace w)
    {
        LaneMatrix lower = w.Factor;
        w.Columns.Data.CopyTo(lower.Data, 0);
        double[] added = new double[lower.Rows];
        for (int first = 0; first < added.Length; first++)
        {
            // A parameter with no effect stays where it is, whatever its damping.
            added[first] = Scales[first] > 0 ? Math.Sqrt(Damping) * Scales[first] : 1;
            for (int k = first; k < added.Length; k++)
            {
                double length = PortableMath.Hypot(lower[k, k], added[k]);
                (double cos, double sin) = length > 0 ? (lower[k, k] / length, added[k] / length) : (1, 0);
                for (int i = k; i < added.Length; i++)
                {
                    double old = lower[i, k];
                    (lower[i, k], added[i]) = ((cos * old) + (sin * added[i]), (cos * added[i]) - (sin * old));
                }
            }
        }
    }

    private sealed class Workspace(int dimension, int size)
    {
        public Batch Batch { get; } = new(dimension, size + 2);

        public LaneMatrix Triangle { get; } = new(size + 2, size + 2);

        /// <summary>A row for each column of J, after the rotation that made J triangular.</summary>
        public LaneMatrix Columns { get; } = new(size, size);

        /// <summary>r after the same rotation, without the part that no step can change.</summary>
        public double[] Residuals { get; } = new double[size];

        /// <summary>What J does not explain of the change in r back along the last step, rotated too.</summary>
        public double[] Curve { get; } = new double[size];

        public LaneMatrix Factor { get; } = new(size, size);

        public QuadraticProgram Program { get; } = new(size);
    }
}
