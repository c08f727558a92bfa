using ChaosOpt.Numerics;
using ChaosOpt.Problems;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>
/// The models of the objective, the constraints and the failures around a region's centre, and the points that they
/// suggest. It is made anew for each proposal.
/// </summary>
internal sealed class Surrogate
{
    private readonly SearchContext context;
    private readonly TrustRegion region;
    private readonly Design design;
    private readonly List<ModelledConstraint> constraints;
    private readonly Subproblem subproblem;

    private Surrogate(
        SearchContext context, TrustRegion region, Design design, TaylorModel objective, List<ModelledConstraint> rows)
    {
        (this.context, this.region, this.design, Objective, constraints) = (context, region, design, objective, rows);
        subproblem = new Subproblem(objective, rows);
    }

    public Frame Frame => design.Frame;

    public TaylorModel Objective { get; }

    /// <summary>The steps to the nearest failures.</summary>
    public required List<double[]> Failures { get; init; }

    public required List<Cliff> Cliffs { get; init; }

    /// <summary>The points that every model has, and the prior of the one whose error matters most.</summary>
    public (Design Design, TaylorFactor Factor) Knowledge => Shared is { } shared
        ? (shared, new TaylorFactor(shared, Objective.Prior))
        : (design, constraints.Select(each => (each.Model, Weight: Math.Abs(each.Multiplier)))
            .Prepend((Model: Objective, Weight: 1)).MaxBy(each => each.Weight * each.Model.Curvature).Model.Factor);

    /// <summary>The Hessian of the Lagrangian at the centre.</summary>
    public LaneMatrix Hessian => subproblem.Lagrangian(new double[Frame.Size]);

    /// <summary>The size of the Lagrangian's second order, as the fits estimate it.</summary>
    public double Curvature => Combined(model => model.Curvature);

    public double Noise => Combined(model => model.Noise);

    /// <summary>The distance, in radii, below which noise would hide the curvature or, at a cliff, the slope.</summary>
    public double NoiseFloor => !(Noise > 0 && Curvature > 0) ? 0 : Math.Min(
        Math.Min(Math.Sqrt(7 * Noise / Curvature), 0.25 / Frame.Radius),
        Cliffs is [] ? double.MaxValue : 20 * Noise / Dense.Norm(Objective.Gradient));

    /// <summary>The constraints' points, where known results make them fewer than the objective's.</summary>
    private Design? Shared { get; init; }

    /// <summary>Null where no result is usable, or the numbers overflow.</summary>
    public static Surrogate? Fit(SearchContext context, TrustRegion region, Frame frame)
    {
        NearbyResult[] near = NearbyResult.Around(frame, region.Points);
        NearbyResult[] valid = [.. near.Where(each => !each.HasFailed).Take(Capacity(context, region))];
        var design = new Design(frame, [.. valid.Select(each => each.Step)]);
        double[] values = [.. valid.Select(each => each.Point.Fitness.Value)];
        var effort = new FitEffort(PriorChanges(context), context.IsNoisy, IsObjective: true, region.Constraints is []);
        if (valid is [] || region.Objective.Fit(design, values, effort) is not { } objective)
        {
            return null;
        }

        NearbyResult[] measured = [.. valid.Where(each => !each.Point.IsKnown)];
        Design? shared = region.Constraints.Count > 0 && measured.Length < valid.Length
            ? new Design(frame, [.. measured.Select(each => each.Step)])
            : null;
        List<ModelledConstraint> rows = [.. FitConstraints(context, region, shared ?? design, measured)];
        return new Surrogate(context, region, design, objective, rows)
        {
            Shared = shared,
            Failures = [.. near.Where(each => each.HasFailed).Select(each => each.Step)],
            Cliffs = Cliff.Find(frame, near.Take(20 * (frame.Size + 1))),
        };
    }

    /// <summary>The models' value and weighted violations at a step.</summary>
    public double Merit(double[] step) => Objective.ValueAt(step) + constraints.Sum(each =>
        region.Constraints[each.Row].Penalty
        * Math.Max(0, context.Evaluator.Problem.Excess(each.Row, each.Model.ValueAt(step))));

    /// <summary>The best position on the grid within so many radii. It also updates the constraints' weights.</summary>
    /// <param name="radius">The ball's size.</param>
    /// <param name="held">A discrete coordinate's place among the free ones, and the offset that it must take.</param>
    public double[] Minimize(double radius, (int Place, double Offset)? held = null)
    {
        subproblem.Planes.Clear();
        for (int k = 0; k < Frame.Size; k++)
        {
            (double low, double high) = held?.Place == k ? (held.Value.Offset, held.Value.Offset) : Frame.Range(k);
            Bound(k, low, high, radius);
        }

        Aim(null);
        double[] step = SolveBeforeCliffs(radius);
        foreach (int k in Frame.Discrete.OrderBy(k => Dense.Norm(Frame.Normal(k)) / Spacing(k)))
        {
            // The coarsest is rounded first, and the others make up for it.
            double offset = Frame.Snap(k, Dense.Dot(step, Frame.Normal(k)));
            Bound(k, offset, offset, radius);
            step = subproblem.Solve(radius);
        }

        if (constraints.Count > 0)
        {
            Aim(step);
            step = subproblem.Solve(radius);
            Weigh();
        }

        return Frame.PositionOf(step);
    }

    /// <summary>How many points a model holds: somewhat more than a quadratic needs, and more against noise.</summary>
    private static int Capacity(SearchContext context, TrustRegion region) =>
        context.IsNoisy || region.Objective.Prior.Grain > 0
            ? TrustRegion.MostPoints
            : Math.Min(100, (13 * (region.Free.Length + 1) * (region.Free.Length + 2) / 20) + 6);

    private static int PriorChanges(SearchContext context) => context.IsExpensive ? 4 : 1;

    /// <summary>Models the rows that come nearest to being violated: as many as can be active, and a few.</summary>
    private static IEnumerable<ModelledConstraint> FitConstraints(
        SearchContext context, TrustRegion region, Design design, NearbyResult[] results)
    {
        Problem problem = context.Evaluator.Problem;
        IEnumerable<(int, double[])> critical =
            from row in Enumerable.Range(0, results is [] ? 0 : region.Constraints.Count)
            let values = results.Select(each => each.Point.Constraints[row]).ToArray()
            let spread = values.Max() - values.Min()
            where spread > 0
            orderby region.Constraints[row].Multiplier == 0, -problem.Excess(row, values[0]) / spread
            select (row, values);
        foreach ((int row, double[] values) in critical.Take(region.Free.Length + 8))
        {
            Response response = region.Constraints[row];
            int changes = PriorChanges(context) / (response.Multiplier == 0 ? 3 : 1);
            if (response.Fit(design, values, new FitEffort(changes, IsNoisy: false)) is { } model)
            {
                yield return new(row, model, problem.IsEquality(row)) { Multiplier = response.Multiplier };
            }
        }
    }

    private double Combined(Func<TaylorModel, double> size) =>
        size(Objective) + constraints.Sum(each => Math.Abs(each.Multiplier) * size(each.Model));

    /// <summary>Cuts off each solution that is beyond a cliff by a tangent plane. The centre always stays.</summary>
    private double[] SolveBeforeCliffs(double radius)
    {
        double[] step = subproblem.Solve(radius);
        for (int cut = 0; cut < 8 && Cliffs.Find(IsPassed) is { } cliff; cut++)
        {
            double[] normal = new double[Frame.Size];
            double excess = cliff.Excess(step, region.Caution, normal);
            subproblem.Planes.Add((normal, Math.Max(0, Dense.Dot(normal, step) - excess)));
            step = subproblem.Solve(radius);
        }

        return step;

        bool IsPassed(Cliff cliff) => cliff.Excess(step, region.Caution - 0.1) > 0;
    }

    private double Spacing(int k) => Math.Max(Frame.Neighbour(k, 1), -Frame.Neighbour(k, -1));

    private void Bound(int k, double low, double high, double radius)
    {
        double[] normal = Frame.Normal(k);
        double length = Dense.Norm(normal), slack = low == high ? 1e-9 * length : 0;
        if (high < 2 * radius * length)
        {
            subproblem.Planes.Add((normal, high + slack));
        }

        if (low > -2 * radius * length)
        {
            subproblem.Planes.Add(([.. normal.Select(part => -part)], slack - low));
        }
    }

    /// <summary>Aims inside each inequality by its model's error at a step, which shrinks as the steps do.</summary>
    private void Aim(double[]? step)
    {
        // The last few steps have no time left to come back from outside.
        double caution = context.Remaining <= 3 * context.Evaluator.Concurrency ? 2 : 0.35;
        foreach (ModelledConstraint each in constraints)
        {
            double least = 1e-9 * Dense.Norm(each.Model.Gradient);
            each.Limit = each.IsEquality ? Math.Max(least, context.Evaluator.Problem.Tolerance(each.Row) / 2)
                : step is null ? 0
                : -least - (caution * (each.Model.Error(step) + each.Model.Noise));
        }
    }

    /// <summary>A violation must cost more than it gains. With no multiplier, the slopes set the price.</summary>
    private void Weigh()
    {
        double slope = Dense.Norm(Objective.Gradient) + Objective.Curvature;
        region.Constraints.ForEach(response => response.Multiplier = 0);
        foreach (ModelledConstraint each in constraints)
        {
            Response response = region.Constraints[each.Row];
            double price = each.Multiplier != 0
                ? 2.5 * Math.Abs(each.Multiplier)
                : slope / (Dense.Norm(each.Model.Gradient) + each.Model.Curvature);
            response.Multiplier = each.Multiplier;
            if (double.IsFinite(price))
            {
                response.Penalty = Math.Max(price, (price + response.Penalty) / 2);
            }
        }
    }
}
