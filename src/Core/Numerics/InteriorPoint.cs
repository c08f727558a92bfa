using System.Runtime.CompilerServices;

namespace ChaosOpt.Numerics;

/// <summary>
/// Mehrotra's predictor-corrector method for one <see cref="SparseProgram"/>. It takes some fifteen factorizations,
/// however many constraints become active.
/// </summary>
internal sealed class InteriorPoint
{
    /// <summary>Rounding may keep it from the last digits, so each later iteration doubles the tolerances.</summary>
    private const int UsualIterations = 25, MostIterations = 42;

    /// <summary>The relative tolerances of the equations and of the duality gap.</summary>
    private const double Accuracy = 1e-8, GapAccuracy = 1e-5;

    /// <summary>A step below this length counts as one of this length.</summary>
    private const double Shortest = 1e-12;

    /// <summary>
    /// No constraint is stiffer than H by more than this, or H would be lost in their sum's rounding. What the
    /// constraint yields is made up for in the next iteration.
    /// </summary>
    private const double MostStiffness = 1e10;

    private const double ToBoundary = 0.995;

    private readonly SparseHessian hessian;
    private readonly SparseVector[] normals;
    private readonly NewtonSystem system;
    private readonly Side[] sides;
    private readonly double[] gradient, weights, pushes, rises, move;
    private readonly double curvature;

    /// <summary>The sizes of the step, and of the objective's gradient there.</summary>
    private double length, force;

    private InteriorPoint(SparseHessian hessian, double[] gradient, NewtonSystem system, Side[] sides, double penalty)
    {
        (this.hessian, this.gradient, this.system, this.sides) = (hessian, gradient, system, sides);
        normals = system.Normals;
        (weights, pushes, rises) = (new double[normals.Length], new double[normals.Length], new double[normals.Length]);
        (move, curvature) = (new double[gradient.Length], Math.Max(hessian.Largest(), Dense.MaxAbs(gradient)));

        // It starts near the central path, with no multiplier above half of the penalty.
        double violation = sides.Select(side => -side.Limit).DefaultIfEmpty().Max();
        length = Math.Max(Math.Max(violation, Dense.MaxAbs(gradient) / curvature), Shortest);
        foreach (Side side in sides)
        {
            side.Slack = Math.Max(side.Limit, length);
            side.Multiplier = penalty / 2 * length / side.Slack;
            side.Miss = side.IsElastic ? side.Slack - side.Limit + length : 0;
            side.Reserve = side.IsElastic ? penalty - side.Multiplier : 1;
        }
    }

    /// <summary>Null where the program is too dense.</summary>
    public static InteriorPoint? Create(
        SparseHessian hessian, double[] gradient, (LinearRow Row, bool IsElastic)[] rows, double penalty)
    {
        SparseVector[] normals = [.. rows.Select(each => each.Row.Normal)];
        List<Side> sides = [];
        foreach ((int place, (LinearRow row, bool isElastic)) in rows.Index())
        {
            sides.AddRange(new Side(place, 1, row.Limit, isElastic), new Side(place, -1, -row.Floor, isElastic));
        }

        return NewtonSystem.Create(hessian, normals) is { } system
            ? new(hessian, gradient, system, [.. sides.Where(side => double.IsFinite(side.Limit))], penalty)
            : null;
    }

    public bool TrySolve(double[] step)
    {
        Array.Clear(step);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            (double[] pull, double gap, double error) = Measure(step);
            if (!(error > Math.ScaleB(1, Math.Max(0, iteration - UsualIterations))))
            {
                return !double.IsNaN(error);
            }

            system.Factor(weights);
            double reach = Direct(pull, centre: 0, corrects: false);
            double left = sides.Sum(side => side.Gap(reach)) / gap;
            reach = Direct(pull, centre: left * left * left * gap / sides.Length, corrects: true);
            Advance(step, ToBoundary * reach);
        }

        return false;
    }

    /// <summary>Each row's multiplier. That of a row with room is only near 0, and is given as 0.</summary>
    public double[] Multipliers()
    {
        double[] multipliers = new double[normals.Length];
        foreach (Side side in sides.Where(each => each.Multiplier * length > 1e-3 * each.Slack * force))
        {
            multipliers[side.Row] += side.Sign * side.Multiplier;
        }

        return multipliers;
    }

    /// <summary>
    /// Sets the residuals and weights. Gives the Lagrangian's negated gradient, the duality gap, and the largest error
    /// as a multiple of its tolerance.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Pull, double Gap, double Error) Measure(double[] step)
    {
        double[] pull = hessian.Times(step);
        double gain = Math.Abs(Dense.Dot(step, gradient)) + Dense.Dot(step, pull);
        length = Math.Max(Dense.MaxAbs(step), Shortest);
        force = Dense.MaxAbs(gradient) + Dense.MaxAbs(pull) + (curvature * Shortest);
        Dense.AddScaled(pull, 1, gradient);
        (double gap, double residual, double largest) = (0, 0, force);
        Array.Clear(weights);
        foreach (Side side in sides)
        {
            side.Residual = (side.Sign * normals[side.Row].Dot(step)) + side.Slack - side.Miss - side.Limit;
            double compliance = (side.Slack / side.Multiplier) + (side.Miss / side.Reserve);
            weights[side.Row] += side.Weight = 1 / (compliance + (1 / (MostStiffness * curvature)));
            normals[side.Row].AddTo(pull, side.Sign * side.Multiplier);
            (gap, gain) = (gap + side.Gap(0), gain + (side.Miss * side.Multiplier));
            residual = Math.Max(residual, Math.Abs(side.Residual) / (length + side.Slack + side.Miss));
            largest = Math.Max(largest, side.Multiplier);
        }

        Dense.Scale(pull, -1);
        double error = Math.Max(residual, Dense.MaxAbs(pull) / largest) / Accuracy;
        return (pull, gap, Math.Max(error, gap / (GapAccuracy * (gain + (Shortest * force)))));
    }

    /// <summary>Newton's step to where each product is the centre. Gives how much of it keeps them positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Direct(double[] pull, double centre, bool corrects)
    {
        Array.Clear(pushes);
        foreach (Side side in sides)
        {
            double turn = corrects ? side.MultiplierStep : 0;
            side.SlackAim = centre - (side.Slack * side.Multiplier) - (side.SlackStep * turn);
            side.MissAim = side.IsElastic ? centre - (side.Miss * side.Reserve) + (side.MissStep * turn) : 0;
            double excess = side.Residual + (side.SlackAim / side.Multiplier) - (side.MissAim / side.Reserve);
            side.Push = side.Weight * excess;
            pushes[side.Row] += side.Sign * side.Push;
        }

        pull.CopyTo(move, 0);
        system.Solve(weights, pushes, move, rises);
        double strain = 1;
        foreach (Side side in sides)
        {
            side.MultiplierStep = (side.Weight * side.Sign * rises[side.Row]) + side.Push;
            side.SlackStep = (side.SlackAim - (side.Slack * side.MultiplierStep)) / side.Multiplier;
            side.MissStep = (side.MissAim + (side.Miss * side.MultiplierStep)) / side.Reserve;
            strain = Math.Max(strain, side.Strain());
        }

        return 1 / strain;
    }

    private void Advance(double[] step, double share)
    {
        Dense.AddScaled(step, share, move);
        foreach (Side side in sides)
        {
            side.Slack += share * side.SlackStep;
            side.Miss += share * side.MissStep;
            side.Multiplier += share * side.MultiplierStep;
            side.Reserve -= side.IsElastic ? share * side.MultiplierStep : 0;
        }
    }

    /// <summary>One end of a row: <c>Sign·a·d + Slack − Miss = Limit</c>. Only an elastic one has a miss.</summary>
    private sealed record Side(int Row, double Sign, double Limit, bool IsElastic)
    {
        /// <summary>The positive unknowns. The reserve is the penalty less the multiplier, or 1 with no miss.</summary>
        public double Slack, Miss, Multiplier, Reserve;

        /// <summary>Newton's step, and the terms of its equations.</summary>
        public double SlackStep, MissStep, MultiplierStep, Residual, Weight, Push, SlackAim, MissAim;

        /// <summary>Its share of the duality gap, after that much of the step.</summary>
        public double Gap(double length) =>
            ((Slack + (length * SlackStep)) * (Multiplier + (length * MultiplierStep)))
            + ((Miss + (length * MissStep)) * (Reserve - (length * MultiplierStep)));

        /// <summary>The largest share of its room that the whole step takes from any of its positive numbers.</summary>
        public double Strain() => Math.Max(
            Math.Max(-SlackStep / Slack, -MultiplierStep / Multiplier),
            IsElastic ? Math.Max(-MissStep / Miss, MultiplierStep / Reserve) : 0);
    }
}
