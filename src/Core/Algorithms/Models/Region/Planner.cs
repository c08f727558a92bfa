using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>Chooses a trust region's proposal: a step to the models' minimum, or a point that improves them.</summary>
internal sealed class Planner
{
    /// <summary>A geometry point is worth a call if it lowers <see cref="Geometry.Doubt"/> by this much.</summary>
    private const double Informative = 0.3;

    /// <summary>So much doubt means that some direction has not been tried at all.</summary>
    private const double Blind = 1e4;

    private const int MostWaiting = 60;

    private readonly SearchContext context;
    private readonly TrustRegion region;
    private readonly Surrogate surrogate;
    private readonly IReadOnlyList<PendingTrial> pending;
    private readonly List<double[]> waiting;
    private readonly Geometry geometry;

    /// <summary>How far away geometry points are, in radii.</summary>
    private readonly double probe;

    public Planner(SearchContext context, TrustRegion region, Surrogate surrogate, IReadOnlyList<PendingTrial> pending)
    {
        (this.context, this.region, this.surrogate, this.pending) = (context, region, surrogate, pending);
        waiting = [.. region.Proposals.TakeLast(MostWaiting).Select(each => Frame.StepTo(each.Position))];
        geometry = new Geometry(context, surrogate, waiting);
        probe = Math.Max(0.5, surrogate.NoiseFloor);
    }

    private Frame Frame => surrogate.Frame;

    /// <summary>Null where there is no new point near the centre.</summary>
    public Proposal? Choose()
    {
        bool wasInDoubt = region.IsInDoubt;
        region.IsInDoubt = false;
        return Explore(1, Blind * (1 + geometry.Noise))
            ?? (wasInDoubt ? Explore(probe, Informative) : null)
            ?? Descend(wasInDoubt)
            ?? Speculate()
            ?? TryNeighbours()
            ?? Explore(probe, 0)
            ?? Explore(4 * probe, 0);
    }

    private bool IsNew(double[] position) => !region.Points.Exists(each => each.Position.SequenceEqual(position))
        && !pending.Any(each => each.Coordinates.SequenceEqual(position));

    private Proposal? Explore(double length, double least) => geometry.Choose(length, least, IsNew) is { } position
        ? Describe(position) with { Gain = 0 }
        : null;

    private Proposal Describe(double[] position)
    {
        context.Evaluator.Confine(position);
        double[] step = Frame.StepTo(position);
        double baseline = surrogate.Merit(new double[Frame.Size]), gain = baseline - surrogate.Merit(step);
        return new Proposal(position, Frame.Centre)
        {
            Baseline = double.IsFinite(baseline) ? baseline : 0,
            Gain = double.IsFinite(gain) ? gain : 0,
            Length = Dense.Norm(step) * Frame.Radius,
            IsAtCliff = surrogate.Cliffs.Exists(cliff => cliff.Excess(step, region.Caution + 0.3) > 0),
        };
    }

    /// <summary>The trust-region step, unless it gains nothing, or less than the noise for the second time.</summary>
    private Proposal? Descend(bool wasInDoubt)
    {
        Proposal step = Describe(surrogate.Minimize(1));
        region.Expect(Math.Max(0, step.Gain));
        if (IsAwaited(step))
        {
            return null;
        }

        if (!(step.Gain > 1e-15 * Math.Abs(step.Baseline) && IsNew(step.Position)))
        {
            Proposal? other = Explore(probe, Informative) ?? TryNeighbours();
            region.Radius *= other is null ? 0.2 : 0.8;
            return other;
        }

        if (wasInDoubt && step.Gain < 0.5 * surrogate.Noise && Explore(probe, 0) is { } informative)
        {
            return informative;
        }

        region.IsInDoubt = step.Length < 0.1 * Frame.Radius || step.Gain < surrogate.Noise;
        return Dodge(step);
    }

    /// <summary>While that step is out, those for other radii.</summary>
    private Proposal? Speculate() => waiting is [] ? null : ((double[])[2, 0.5, 4])
        .Select(radius => Describe(surrogate.Minimize(radius)))
        .FirstOrDefault(step => step.Gain > 0 && IsNew(step.Position) && !IsAwaited(step));

    private bool IsAwaited(Proposal step) => IsNear(step, waiting, 0.3);

    private bool IsNear(Proposal step, List<double[]> others, double share)
    {
        double[] to = Frame.StepTo(step.Position);
        return others.Exists(other => Dense.Distance(other, to) <= share * Dense.Norm(to));
    }

    /// <summary>A step that has failed before may have done so by chance, so a shorter one is tried.</summary>
    private Proposal? Dodge(Proposal step)
    {
        if (step.IsAtCliff || !IsNear(step, surrogate.Failures, 0.1))
        {
            return step;
        }

        double[] to = Frame.StepTo(step.Position);
        Dense.Scale(to, context.Random.NextDouble(0.6, 0.9));
        return Describe(Frame.PositionOf(to)) is { Gain: > 0 } shorter && IsNew(shorter.Position) ? shorter : null;
    }

    /// <summary>The most hopeful next value of a discrete variable, which may lie outside the region.</summary>
    private Proposal? TryNeighbours() =>
        (from k in Frame.Discrete
         from direction in (int[])[1, -1]
         let offset = Frame.Neighbour(k, direction)
         where offset != 0
         let reach = 1 + (1.5 * Math.Abs(offset) / Dense.Norm(Frame.Normal(k)))
         let step = Describe(surrogate.Minimize(reach, (k, offset)))
         let hope = step.Gain + surrogate.Objective.Error(Frame.StepTo(step.Position))
         where hope > 0 && IsNew(step.Position)
         orderby hope descending
         select step with { Gain = 0 }).FirstOrDefault();
}
