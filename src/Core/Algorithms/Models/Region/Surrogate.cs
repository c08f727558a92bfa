using ChaosOpt.Numerics;
using ChaosOpt.Space;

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
    public double Curvature => Objective.Curvature + constraints.Sum(each => Math.Abs(each.Multiplier) * each.Model.Curvature);

    public double Noise => Objective.Noise + constraints.Sum(each => Math.Abs(each.Multiplier) * each.Model.Noise);

    /// <summary>The distance, in radii, below which noise would hide the curvature or, at a cliff, the slope.</summary>
    public double NoiseFloor => !(Noise > 0 && Curvature > 0) ? 0 : Math.Min(
        Math.Min(Math.Sqrt(7 * Noise / Curvature), 0.25 / Frame.Radius),
        Cliffs is [] ? double.MaxValue : 20 * Noise / Dense.Norm(Objective.Gradient));

    /// <summary>The constraints' points, where known results make them fewer than the objective's.</summary>
    private Design? Shared { get; init; }

    /// <summary>How many points a model holds at most: more than a quadratic needs, as far as that is quick.</summary>
    public static int Capacity(int size) =>
        (int)Math.Min(100, (1.3 * (size + 1) * (size + 2) / 2) + 6);

    /// <summary>Null where the numbers overflow.</summary>
    public static Surrogate? Fit(SearchContext context, TrustRegion region, Frame frame)
    {
        bool isNoisy = context.IsNoisy || region.Objective.Prior.Grain > 0;
        int capacity = isNoisy ? TrustRegion.MostPoints : Capacity(frame.Size), changes = (int)(context.IsExpensive ? 4 : 1);
        (Candidate Point, double[] Step)[] near =
            [.. region.Points.Select(point => (point, Step: frame.StepTo(point.Position))).OrderBy(each => Dense.Norm(each.Step))];
        (Candidate Point, double[] Step)[] valid = [.. near.Where(each => !each.Point.Fitness.IsFailed).Take(capacity)];
        var design = new Design(frame, [.. valid.Select(each => each.Step)]);
        double[] values = [.. valid.Select(each => each.Point.Fitness.Value)];
        if (region.Objective.Fit(design, values, changes, context.IsNoisy, mayWarp: region.Constraints is [] && Knob.Of(context.IsNoisy ? "nwarp" : "warp", 1) > 0) is not { } objective)
        {
            return null;
        }

        (Candidate Point, double[] Step)[] measured = [.. valid.Where(each => !each.Point.IsKnown)];
        Design? shared = region.Constraints.Count > 0 && measured.Length < valid.Length
            ? new Design(frame, [.. measured.Select(each => each.Step)])
            : null;
        List<ModelledConstraint> rows = [];
        foreach (int row in Critical(context, region, [.. measured.Select(each => each.Point)]))
        {
            Response response = region.Constraints[row];
            values = [.. measured.Select(each => each.Point.Constraints[row])];
            if (response.Fit(shared ?? design, values, response.Multiplier == 0 ? changes / 3 : changes) is { } model)
            {
                rows.Add(new(row, model, context.Evaluator.Problem.IsEquality(row)) { Multiplier = response.Multiplier });
            }
        }

        return new Surrogate(context, region, design, objective, rows)
        {
            Shared = shared,
            Failures = [.. near.Where(each => each.Point.Fitness.IsFailed).Select(each => each.Step)],
            Cliffs = Cliff.Find(frame, near.Take((int)20 * (frame.Size + 1)).Select(each => (each.Step, each.Point.Fitness.IsFailed))),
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

    /// <summary>The rows that come nearest to being violated, as many as can matter at once and a few more.</summary>
    private static IEnumerable<int> Critical(SearchContext context, TrustRegion region, Candidate[] points) =>
        (from row in Enumerable.Range(0, points is [] ? 0 : region.Constraints.Count)
         let values = points.Select(point => point.Constraints[row])
         let spread = values.Max() - values.Min()
         where spread > 0 && double.IsFinite(spread)
         orderby region.Constraints[row].Multiplier == 0, -context.Evaluator.Problem.Excess(row, values.First()) / spread
         select row).Take(region.Free.Length + 8);

    /// <summary>Cuts off each solution that lies beyond a cliff by a tangent plane. The centre always remains.</summary>
    private double[] SolveBeforeCliffs(double radius)
    {
        double[] step = subproblem.Solve(radius);
        for (int cut = 0; cut < 8 && Cliffs.Find(cliff => cliff.Excess(step, region.Caution - 0.1) > 0) is { } cliff; cut++)
        {
            double[] normal = new double[Frame.Size];
            double excess = cliff.Excess(step, region.Caution, normal);
            subproblem.Planes.Add((normal, Math.Max(0, Dense.Dot(normal, step) - excess)));
            step = subproblem.Solve(radius);
        }

        return step;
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
        double caution = context.Remaining <= 3 * context.Evaluator.Concurrency ? 2 : 0.35;
        foreach (ModelledConstraint each in constraints)
        {
            double least = 1e-9 * Dense.Norm(each.Model.Gradient);
            each.Limit = each.IsEquality ? Math.Max(least, context.Evaluator.Problem.Objective.Tolerance / 2)
                : step is null ? 0
                : -least - (caution * (each.Model.Error(step) + each.Model.Noise));
        }
    }

    /// <summary>A violation must cost more than it gains. Without a multiplier, the slopes' ratio is the price.</summary>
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
            response.Penalty = double.IsFinite(price) ? Math.Max(price, (price + response.Penalty) / 2) : response.Penalty;
        }
    }
}
