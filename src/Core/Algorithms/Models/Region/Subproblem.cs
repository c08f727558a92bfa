using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>
/// Minimizes the objective's model in a ball, under the constraints' models and some planes, by sequential quadratic
/// programming. Where the ball holds no feasible step, it asks for as much of the way as fits.
/// </summary>
internal sealed class Subproblem(TaylorModel objective, IReadOnlyList<ModelledConstraint> constraints)
{
    private const int MostIterations = 8;

    private readonly int size = objective.Gradient.Length;
    private readonly QuadraticProgram program = Unbounded(objective.Gradient.Length);

    /// <summary>Each normal's product with the step must not pass its limit.</summary>
    public List<LinearRow> Planes { get; } = [];

    /// <summary>The step. It also sets each constraint's multiplier.</summary>
    public double[] Solve(double radius)
    {
        double[] step = new double[size], gradient = new double[size];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double rise = objective.Rise(step, gradient);
            LaneMatrix hessian = Lagrangian(step);
            double unit = (Dense.MaxAbs(gradient) / radius) + Dense.MaxAbs(hessian.Data);
            unit = double.IsNormal(unit) ? unit : 1;
            Dense.Scale(gradient, 1 / unit);
            Dense.Scale(hessian.Data, 1 / unit);
            hessian = Convex(hessian);
            Dense.AddScaled(gradient, -1, Dense.Multiply(hessian, step));
            if (!TryLinearize(step, radius) || InBall(hessian, gradient, radius) is not { } next)
            {
                break;
            }

            ReadMultipliers(unit);
            for (int cut = 0; cut < 4 && iteration > 0 && constraints is [] && objective.Rise(next) > rise; cut++)
            {
                Dense.AddScaled(next, 1, step);
                Dense.Scale(next, 0.5);
            }

            (double move, step) = (Dense.Distance(step, next), next);
            if (move <= (constraints is [] ? 0.05 : 0.003) * Dense.Norm(step))
            {
                break;
            }
        }

        return step;
    }

    /// <summary>The Hessian of the Lagrangian at a step.</summary>
    public LaneMatrix Lagrangian(double[] step)
    {
        var hessian = new LaneMatrix(size, size);
        objective.AddHessian(hessian, 1, step);
        foreach (ModelledConstraint constraint in constraints.Where(each => each.Multiplier != 0))
        {
            constraint.Model.AddHessian(hessian, constraint.Multiplier, step);
        }

        return hessian;
    }

    private static QuadraticProgram Unbounded(int size)
    {
        var program = new QuadraticProgram(size);
        Array.Fill(program.Lower, double.NegativeInfinity);
        Array.Fill(program.Upper, double.PositiveInfinity);
        return program;
    }

    private LaneMatrix Convex(LaneMatrix hessian) => Dense.TryCholesky(hessian, new LaneMatrix(size, size))
        ? hessian
        : new SymmetricEigen(hessian).Map(value => Math.Max(value, -0.1 * value));

    private void ReadMultipliers(double unit)
    {
        int row = Planes.Count;
        foreach (ModelledConstraint constraint in constraints)
        {
            double multiplier = unit * constraint.Signs.Sum(sign => sign * program.Multiplier(row++));
            constraint.Multiplier = double.IsFinite(multiplier) ? multiplier : 0;
        }
    }

    /// <summary>Sets the program's rows, eased until the ball holds a step that meets them.</summary>
    private bool TryLinearize(double[] step, double radius)
    {
        List<(double[] Normal, double Limit)> rows = [];
        foreach (ModelledConstraint constraint in constraints)
        {
            double[] gradient = new double[size];
            double value = constraint.Model.Value + constraint.Model.Rise(step, gradient);
            double atCentre = value - Dense.Dot(gradient, step);
            rows.AddRange(constraint.Signs.Select(sign =>
                (gradient.Select(part => sign * part).ToArray(), constraint.Limit - (sign * atCentre))));
        }

        double[] shortest = new double[size];
        for (double share = 1; ; share = share > 0.1 ? share / 2 : 0)
        {
            Ask(share);
            if (program.TrySolve(Dense.Identity(size), new double[size], shortest))
            {
                Ask(share * Math.Min(1, 0.9 * radius / Dense.Norm(shortest)));
                return true;
            }

            if (share == 0)
            {
                return false;
            }
        }

        void Ask(double share)
        {
            program.Rows.Clear();
            program.Rows.AddRange(Planes);
            program.Rows.AddRange(
                rows.Select(row => new LinearRow(row.Normal, Math.Max(row.Limit, share * row.Limit))));
        }
    }

    /// <summary>Damps the program until its solution is no longer than about the radius.</summary>
    private double[]? InBall(LaneMatrix hessian, double[] gradient, double radius)
    {
        double low = 1e-8, high = Math.Max(Dense.Norm(gradient) / radius, 1e-6);
        double[]? outside = Damped(hessian, gradient, low);
        if (outside is not null && Dense.Norm(outside) <= 1.05 * radius)
        {
            return outside;
        }

        double[]? inside = Damped(hessian, gradient, high);
        for (int tries = 0; tries < 10 && inside is not null && Dense.Norm(inside) > 1.05 * radius; tries++)
        {
            (low, outside, high) = (high, inside, 5 * high);
            inside = Damped(hessian, gradient, high);
        }

        // The inverse of the length is nearly linear in the damping, unless rows hold the step.
        double[]? step = inside;
        for (int tries = 0; tries < 12 && step is not null && !IsOnEdge(step); tries++)
        {
            double from = outside is null ? 0 : 1 / Dense.Norm(outside), to = 1 / Dense.Norm(inside);
            double share = ((1 / radius) - from) / (to - from);
            bool interpolates = tries % 3 < 2 && share is > 0 and < 1;
            double damping = interpolates ? low + (share * (high - low)) : Math.Sqrt(low * high);
            step = Damped(hessian, gradient, damping);
            if (step is not null && Dense.Norm(step) > 1.05 * radius)
            {
                (low, outside) = (damping, step);
            }
            else if (step is not null)
            {
                (high, inside) = (damping, step);
            }
        }

        // The program must hold the multipliers of the step that is given.
        return step == inside ? inside : Damped(hessian, gradient, high);

        bool IsOnEdge(double[] each) => Math.Abs(Dense.Norm(each) - radius) <= 0.05 * radius;
    }

    private double[]? Damped(LaneMatrix hessian, double[] gradient, double damping)
    {
        LaneMatrix factor = Dense.Identity(size, damping);
        Dense.AddScaled(factor.Data, 1, hessian.Data);
        double[] step = new double[size];
        return Dense.TryCholesky(factor, factor) && program.TrySolve(factor, gradient, step) ? step : null;
    }
}

/// <summary>A constraint row's model, whose value, with each of the signs, must not pass the limit.</summary>
internal sealed class ModelledConstraint(int row, TaylorModel model, bool isEquality)
{
    public int Row => row;

    public TaylorModel Model => model;

    public bool IsEquality => isEquality;

    public double[] Signs { get; } = isEquality ? [1, -1] : [1];

    public double Limit { get; set; }

    public double Multiplier { get; set; }
}
