using ChaosOpt.Formulas;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// Sequential quadratic programming for many variables. The differences show which variables each constraint reads.
/// One that reads few has a Hessian of its own, and the rest of the Lagrangian has one of limited memory.
/// </summary>
internal sealed class SparseSqp : SqpSolver
{
    /// <summary>A change of the gradient by less than this share may be the error of its differences.</summary>
    private const double Noise = 1e-4;

    /// <summary>The damping falls by this factor after a whole step, and else rises by at most this.</summary>
    private const double DampingFactor = 4;

    /// <summary>After a futile step the constraints weigh this much more, up to the largest weight.</summary>
    private const double WeightGrowth = 100, LargestWeight = 1e10;

    private const int RestoringIterations = 8;

    private SparseProgram? program;
    private SparseHessian? hessian;

    /// <summary>The gradients before the last step.</summary>
    public SparseVector[] LastSlopes { get; set; } = [];

    /// <summary>By the constraint's row.</summary>
    public ElementHessian?[] Elements { get; set; } = [];

    public LimitedHessian Rest { get; set; } = new();

    /// <summary>A multiple of the identity that stands in for the curvature that is not known; 0 at first.</summary>
    public double Damping { get; set; }

    /// <summary>What missing a constraint costs, as a multiple of the objective's steepest slope so far.</summary>
    public double Weight { get; set; } = ElasticWeight;

    public double LargestPull { get; set; }

    /// <summary>The length of the last iteration's first plan.</summary>
    public double PlannedLength { get; set; }

    protected override ConvexProgram Learn(SearchContext context, SparseVector[] slopes)
    {
        IReadOnlyList<Kink> kinks = context.Evaluator.Problem.Kinks.All;
        int size = context.Space.Continuous.Length + kinks.Count;
        Elements = Elements is [] ? new ElementHessian?[Current.Constraints.Length] : Elements;
        Weight = FutileSteps > 0 ? Math.Min(LargestWeight, WeightGrowth * Weight) : Weight;
        if (LastStep is { } step)
        {
            Update(step, slopes, kinks);
            double shortfall = PlannedLength / Dense.MaxAbs(step);
            Damping *= shortfall < 1.5 ? 1 / DampingFactor : Math.Min(shortfall, DampingFactor);
        }

        hessian = new SparseHessian(new double[size], [], []);
        foreach ((int row, ElementHessian? element) in Elements.Index())
        {
            if (element is not null && Multipliers[row] != 0)
            {
                hessian.Blocks.Add((element.Places, element.Weighted(Multipliers[row])));
            }
        }

        double pull = Dense.MaxAbs(slopes[0].Values);
        Damping = Damping > 0 ? Math.Max(Damping, 1e-8 * pull) : double.IsNormal(pull) ? pull : 1;
        Array.Fill(hessian.Diagonal, Damping);
        (hessian, PlannedLength) = (Rest.AddTo(hessian), 0);
        return program ??= new SparseProgram(size);
    }

    protected override void Remember(SparseVector[] slopes) => LastSlopes = slopes;

    /// <summary>Every step is elastic. Unbounded multipliers would inflate the Hessian, and it them in turn.</summary>
    protected override SqpPlan? Plan(SearchContext context, SqpSubproblem subproblem, double[] values)
    {
        LargestPull = Math.Max(LargestPull, subproblem.Pull);
        SqpPlan? plan = subproblem.SolveElastic(values, Weight * (LargestPull > 0 ? LargestPull : 1));
        (Rest, Damping) = plan is null ? (new(), 0) : (Rest, Damping);
        return plan;
    }

    /// <summary>Steps end outside curved constraints, so a run that the budget cuts short has no result.</summary>
    protected override bool MustRestore(SearchContext context) =>
        !Current.Fitness.IsFeasible && context.Remaining < RestoringIterations * context.Space.Continuous.Length
        && context.Evaluator.Problem.Kinks.All is not [{ Output: OutputRows.Value }, ..];

    protected override bool TrySolve(double[] gradient, double[] step)
    {
        bool isSolved = program!.TrySolve(hessian!, gradient, StepLimit, step);
        PlannedLength = isSolved && PlannedLength == 0 ? Dense.MaxAbs(step) : PlannedLength;
        return isSolved;
    }

    private void Update(double[] step, SparseVector[] slopes, IReadOnlyList<Kink> kinks)
    {
        (double[] change, double noise) = (new double[step.Length], 0);
        for (int output = 0; output < slopes.Length; output++)
        {
            // A constraint with a kink is smooth only together with its gaps.
            (SparseVector before, SparseVector after, int row) = (LastSlopes[output], slopes[output], output - 1);
            bool isElement = row >= 0 && row < Elements.Length && !kinks.Any(kink => kink.Output == output)
                && Math.Max(before.Values.Length, after.Values.Length) <= ElementHessian.LargestSize;
            if (isElement)
            {
                Elements[row] = ElementHessian.Learn(Elements[row], step, before, after);
                continue;
            }

            double multiplier = row < 0 ? 1 : Multipliers[row];
            after.AddTo(change, multiplier);
            before.AddTo(change, -multiplier);
            noise += Noise * Math.Abs(multiplier) * Dense.MaxAbs(after.Values);
        }

        if (Dense.MaxAbs(change) > noise)
        {
            Rest.Learn(step, change);
        }
    }
}
