using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// Limited-memory BFGS (Liu and Nocedal, 1989) for many variables. Coordinates that press against a bound rest
/// there. Only runs of version 0.1.0 bring it constraints: it then stays feasible, or else lowers the violation.
/// </summary>
internal sealed class LimitedBfgs : GradientSolver
{
    private const int Memory = 20;

    private Problem? problem;

    /// <summary>The latest steps s, each with the gradient's change y over it.</summary>
    public List<Pair> Pairs { get; init; } = [];

    /// <summary>The last step, and the gradient before it.</summary>
    public Pair? Last { get; set; }

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        problem = context.Evaluator.Problem;
        double[] gradient = MeritGradient(await MeasureAsync(context), context.Space.Continuous.Length);
        Learn(gradient);
        double[] step = Plan(context.Space, gradient);
        double slope = Dense.Dot(step, gradient);
        Candidate? next = slope < 0 && double.IsFinite(slope)
            ? await SearchLineAsync(context, step, slope, await TryAsync(context, step, 1), extend: true)
            : null;
        if (next is null)
        {
            Pairs.Clear();
            return RefineDifferences(context);
        }

        bool entered = next.Fitness.IsFeasible && !Current.Fitness.IsFeasible;
        Last = new Pair(MoveTo(context.Space, next), gradient);
        if (entered)
        {
            Pairs.Clear();
            Last = null;
        }

        return Judge(context);
    }

    protected override double Merit(Candidate point) =>
        !Current.Fitness.IsFeasible ? point.Fitness.Violation
        : point.Fitness.IsFeasible ? point.Fitness.Value
        : double.PositiveInfinity;

    private double[] MeritGradient(SparseVector[] slopes, int size)
    {
        if (Current.Fitness.IsFeasible)
        {
            return slopes[0].ToDense(size);
        }

        double[] gradient = new double[size];
        foreach ((int row, double value) in Current.Constraints.Index())
        {
            slopes[1 + row].AddTo(gradient, problem!.Excess(row, value) > 0 ? Math.Sign(value) : 0);
        }

        return gradient;
    }

    private void Learn(double[] gradient)
    {
        if (Last is (double[] s, double[] before))
        {
            double[] y = [.. gradient];
            Dense.AddScaled(y, -1, before);
            if (Dense.Dot(s, y) > 1e-10 * Dense.Norm(s) * Dense.Norm(y))
            {
                Pairs.Add(new Pair(s, y));
                Pairs.RemoveRange(0, Math.Max(0, Pairs.Count - Memory));
            }
        }

        Last = null;
    }

    /// <summary>−Hg by the two-loop recursion.</summary>
    private double[] Plan(SearchSpace space, double[] gradient)
    {
        double[] step = [.. gradient];
        Dense.Scale(step, -1);
        Rest(space, gradient, step);
        double[] alphas = new double[Pairs.Count];
        for (int i = Pairs.Count - 1; i >= 0; i--)
        {
            alphas[i] = Dense.Dot(Pairs[i].Step, step) / Dense.Dot(Pairs[i].Step, Pairs[i].Gradient);
            Dense.AddScaled(step, -alphas[i], Pairs[i].Gradient);
        }

        Dense.Scale(step, Pairs is [.., (var s, var y)] ? Dense.Dot(s, y) / Dense.Dot(y, y) : 0.1 / Dense.MaxAbs(step));
        for (int i = 0; i < Pairs.Count; i++)
        {
            double beta = Dense.Dot(Pairs[i].Gradient, step) / Dense.Dot(Pairs[i].Step, Pairs[i].Gradient);
            Dense.AddScaled(step, alphas[i] - beta, Pairs[i].Step);
        }

        Rest(space, gradient, step);
        return step;
    }

    private void Rest(SearchSpace space, double[] gradient, double[] step)
    {
        for (int k = 0; k < step.Length; k++)
        {
            int j = space.Continuous[k];
            double x = Current.Position[j];
            bool rests = (x <= space.Lower[j] && (gradient[k] > 0 || step[k] < 0))
                || (x >= space.Upper[j] && (gradient[k] < 0 || step[k] > 0));
            step[k] = rests ? 0 : step[k];
        }
    }

    internal sealed record Pair(double[] Step, double[] Gradient);
}
