using ChaosOpt.Algorithms.Papers.Caamm;
using ChaosOpt.Beliefs;
using ChaosOpt.Rounds;

namespace ChaosOpt.Views;

/// <summary>How a cultural study's beliefs have changed. Each list has a number for each of the evaluations.</summary>
internal sealed record BeliefsView(
    long[] Evaluations, int[] Eras, double[] Width, BeliefBounds[] Box, OperatorView[] Operators)
{
    public static BeliefsView Of(BeliefHistory history, StudyPlan plan)
    {
        List<BeliefPoint> points = history.Points;
        int shown = Math.Min(BeliefHistory.Coordinates, plan.Problem.Space.Dimension);
        return new BeliefsView(
            [.. points.Select(point => point.Evaluations)],
            [.. points.Select(point => point.Era)],
            [.. points.Select(point => point.Width)],
            [.. Enumerable.Range(0, shown).Select(Bounds)],
            plan.Options is not CaammOptions options ? [] :
            [
                new OperatorView("Cauchy", [.. points.Select(point => point.CauchyShare)]),
                new OperatorView(options.Variant.ToString(), [.. points.Select(point => 1 - point.CauchyShare)]),
            ]);

        BeliefBounds Bounds(int coordinate)
        {
            var axis = new PlotAxis(plan.Problem, coordinate);
            return new BeliefBounds(
                axis,
                [.. points.Select(point => axis.PlaceOf(point.Norms.Lower[coordinate]))],
                [.. points.Select(point => axis.PlaceOf(point.Norms.Upper[coordinate]))]);
        }
    }
}

/// <summary>The normative box along one variable.</summary>
internal sealed record BeliefBounds(PlotAxis Axis, double[] Lower, double[] Upper);

/// <summary>A mutation operator's share of the children.</summary>
internal sealed record OperatorView(string Name, double[] Shares);
