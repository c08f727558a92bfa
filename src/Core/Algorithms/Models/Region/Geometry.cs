using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>Chooses geometry points, which are evaluated for what they tell of the gradient at the centre.</summary>
internal sealed class Geometry
{
    private readonly SearchContext context;
    private readonly Surrogate surrogate;
    private readonly TaylorFactor factor;

    /// <param name="context">The study.</param>
    /// <param name="surrogate">The models.</param>
    /// <param name="pending">The steps that are out, which count as known.</param>
    public Geometry(SearchContext context, Surrogate surrogate, List<double[]> pending)
    {
        (this.context, this.surrogate) = (context, surrogate);
        (Design design, factor) = surrogate.Knowledge;
        if (pending is not [])
        {
            var all = new TaylorFactor(new Design(design.Frame, [.. design.Steps, .. pending]), factor.Prior);
            factor = all.IsValid ? all : factor;
        }

        Doubt = factor.IsValid ? factor.GradientVariance() : 0;
    }

    /// <summary>The gradient's variance, against the square of the second order at the region's edge.</summary>
    public double Doubt { get; }

    public double Noise => factor.Noise;

    /// <summary>The most informative new point about that far away; null if it removes too little doubt.</summary>
    public double[]? Choose(double length, double least, Func<double[], bool> isNew)
    {
        if (Doubt <= least)
        {
            return null;
        }

        Frame frame = surrogate.Frame;
        List<(double[] Position, double[] Step, double Worth)> options = [];
        foreach (double[] position in Candidates(length))
        {
            context.Evaluator.Confine(position);
            double[] step = frame.StepTo(position);
            double size = Dense.Norm(step);
            bool isRisky = surrogate.Cliffs.Exists(cliff => cliff.Excess(step, 0.7) > 0)
                || surrogate.Failures.Exists(each => Dense.Distance(each, step) < size / 2);
            double worth = factor.Uncertainty(step).Information * (isRisky ? 0.05 : 1) * Math.Min(1, 2 * size / length);
            if (worth > least && isNew(position))
            {
                options.Add((position, step, worth));
            }
        }

        // Of those that tell about as much, the most promising.
        double enough = 0.7 * options.Select(each => each.Worth).DefaultIfEmpty().Max();
        options.RemoveAll(each => each.Worth < enough);
        return options is [] ? null : options.MinBy(each => surrogate.Merit(each.Step)).Position;
    }

    /// <summary>Each variable alone and, once those have been tried, random directions too.</summary>
    private IEnumerable<double[]> Candidates(double length)
    {
        Frame frame = surrogate.Frame;
        bool isOpening = surrogate.Objective.Surplus < 0 && surrogate.Failures is [] && Doubt > 1e6;
        for (int k = 0; k < frame.Size; k++)
        {
            yield return frame.Along(k, length);
            yield return frame.Along(k, -length);
            if (!isOpening)
            {
                double[] step = [.. Enumerable.Range(0, frame.Size).Select(_ => context.Random.NextDouble(-1, 1))];
                Dense.Scale(step, length / Dense.Norm(step));
                yield return frame.PositionOf(step);
                Dense.Scale(step, -1);
                yield return frame.PositionOf(step);
            }
        }
    }
}
