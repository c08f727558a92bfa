using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using static System.FormattableString;

namespace ChaosOpt.Views;

/// <summary>A coordinate of the search as a chart's axis. A place on it is a value, or the index of a choice.</summary>
internal sealed class PlotAxis
{
    /// <summary>The share of a range that a close-up shows.</summary>
    private const double CloseUp = 0.1;

    private readonly Axis axis;
    private readonly int slot;
    private readonly double lower;
    private readonly double upper;

    /// <param name="problem">The study's problem.</param>
    /// <param name="coordinate">Which of its coordinates.</param>
    /// <param name="around">The slots of a point, to show only the part of a real variable's range around it.</param>
    public PlotAxis(Problem problem, int coordinate, double[]? around = null)
    {
        (axis, slot) = (problem.Space.Axes[coordinate], problem.Space.SlotOf(coordinate));
        (Variable variable, Field field) =
            problem.Variables.Zip(problem.Layout.Fields).First(each => slot < each.Second.Offset + each.Second.Length);
        var view = VariableView.Of(variable);
        Name = field.Size is null ? field.Name : Invariant($"{field.Name}[{slot - field.Offset + 1}]");
        (Type, Scale, Step) = (view.Type, view.Scale, view.Step);
        double margin = axis.IsDiscrete ? (Step ?? 1) / 2 : 0;
        (Min, Max) = ((view.Min ?? 0) - margin, (view.Max ?? axis.Levels - 1) + margin);
        Labels = view.Choices?.Select(each => each is bool flag ? $"{(Value)flag}" : Invariant($"{each}")).ToArray();
        (lower, upper) = problem.Space.Focus[coordinate];
        if (axis.IsOpen)
        {
            // The search may have left the part where it began.
            double x = around is null ? lower : axis.Encode(around[slot]);
            (lower, upper) = x < lower || x > upper ? axis.Around(x) : (lower, upper);
            (Min, Max) = (axis.Decode(lower) - margin, axis.Decode(upper) + margin);
        }

        if (around is not null && !axis.IsDiscrete)
        {
            double width = CloseUp * (upper - lower);
            lower = Math.Max(lower, Math.Min(axis.Encode(around[slot]) - (width / 2), upper - width));
            upper = Math.Min(upper, lower + width);
            (Min, Max) = (axis.Decode(lower), axis.Decode(upper));
        }
    }

    public string Name { get; }

    public string Type { get; }

    public Scale Scale { get; }

    public double Min { get; }

    public double Max { get; }

    public double? Step { get; }

    public IReadOnlyList<string>? Labels { get; }

    public double PlaceOf(double coordinate) =>
        axis.Kind == VariableKind.Choice ? axis.Snap(coordinate) : axis.Decode(coordinate);

    public double PlaceIn(ReadOnlySpan<double> slots) =>
        axis.Kind == VariableKind.Choice ? axis.Encode(slots[slot]) : slots[slot];

    /// <summary>Divides it into cells of one width on the chart, or one for each value if those are fewer.</summary>
    /// <returns>The places of the cells' edges, and the coordinate of each cell's middle.</returns>
    public (double[] Edges, double[] Middles) Divide(int most)
    {
        if (axis.Levels <= most)
        {
            double[] edges = [.. Enumerable.Range(0, (int)axis.Levels + 1).Select(i => Min + (i * (Step ?? 1)))];
            return (edges, [.. edges[..^1].Select((_, i) => axis.Step(axis.Lower, i))]);
        }

        IEnumerable<double> inner = Enumerable.Range(1, most - 1).Select(i =>
            axis.Grid is not null ? Min + ((Max - Min) * i / most)
            : Scale == Scale.Log ? PortableMath.Exp(At(i))
            : At(i));
        return ([Min, .. inner, Max], [.. Enumerable.Range(0, most).Select(i => At(i + 0.5))]);

        double At(double cells) => lower + ((upper - lower) * cells / most);
    }
}
