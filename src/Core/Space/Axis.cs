using ChaosOpt.Numerics;

namespace ChaosOpt.Space;

/// <summary>
/// One variable as searches see it: a real interval, and the way from there to the variable's own values. Each whole
/// number, step and choice owns a stretch of length 1, so that uniform sampling treats the ends like the rest.
/// </summary>
internal sealed class Axis
{
    /// <summary>How many times smaller and larger than a value a search on a log scale looks without bounds.</summary>
    private const double LogReach = 1000;

    private readonly double min;
    private readonly double max;
    private readonly bool logarithmic;

    /// <summary>Numeric choices in rising order, so that neighbours on the axis are alike.</summary>
    private readonly double[]? numbers;

    public Axis(Variable variable)
    {
        Kind = variable.Kind;
        logarithmic = variable.Scale == Scale.Log;
        Grid = StepGrid.Of(variable);
        (min, max) = Kind == VariableKind.Choice ? (0, variable.Choices.Count - 1)
            : Grid is not null ? (0, Grid.Last)
            : (Limit(variable.Min), Limit(variable.Max));
        IsOpen = double.IsInfinity(variable.Min) || double.IsInfinity(variable.Max);
        IsLinear = Kind != VariableKind.Choice && Grid is null && !logarithmic;
        numbers = variable.Choices is [{ Text: null }, ..]
            ? [.. variable.Choices.Select(choice => choice.Number).Order()]
            : null;
        IsUnordered = Kind == VariableKind.Choice && numbers is null;
        double margin = IsDiscrete ? 0.5 : 0;
        Lower = Stretch(min - margin);
        Upper = Stretch(max + margin);
        double usual = max > 0 ? Math.Clamp(1, min, max) : Math.Min(-1, max);
        Middle = IsOpen ? Stretch(usual) : Lower + ((Upper - Lower) / 2);
    }

    public VariableKind Kind { get; }

    /// <summary>Its values, where it has a step. A coordinate is then a place on the grid.</summary>
    public StepGrid? Grid { get; }

    /// <summary>Whether it lacks a bound. That end is then as far out as any bound may be.</summary>
    public bool IsOpen { get; }

    /// <summary>Whether a coordinate is the variable's value, apart from rounding to a whole number.</summary>
    public bool IsLinear { get; }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>The middle of its range or, where it lacks a bound, the value nearest to 1.</summary>
    public double Middle { get; }

    public bool IsDiscrete => Kind != VariableKind.Real || Grid is not null;

    /// <summary>Whether its values are texts, of which none is nearer to one than to another.</summary>
    public bool IsUnordered { get; }

    /// <summary>Whether it has one value only, and so takes no part in the search.</summary>
    public bool IsPinned => min == max || Lower == Upper;

    /// <summary>Whether a coordinate is the variable's value as it stands.</summary>
    public bool IsPlain => !IsDiscrete && !logarithmic;

    /// <summary>How many values it has.</summary>
    public double Levels => IsDiscrete ? max - min + 1 : double.PositiveInfinity;

    /// <summary>The least distance between the coordinates of two values of a discrete variable.</summary>
    public double FinestStep => Stretch(max + 0.5) - Stretch(max - 0.5);

    /// <summary>The one coordinate that stands for all that decode to the same discrete value.</summary>
    public double Snap(double coordinate) => IsDiscrete ? Step(coordinate, 0) : Math.Clamp(coordinate, Lower, Upper);

    /// <summary>The slot's value at a coordinate inside the interval. The ends decode exactly.</summary>
    public double Decode(double coordinate)
    {
        double value = Level(coordinate);
        return Grid?.ValueAt((long)value) ?? numbers?[(int)value] ?? value;
    }

    /// <summary>The coordinate of a slot's value.</summary>
    public double Encode(double slot) =>
        Grid?.PlaceOf(slot) ?? Stretch(numbers is null ? slot : Array.BinarySearch(numbers, slot));

    /// <summary>
    /// The coordinate of the discrete value that lies so many steps away, or of the last one before it.
    /// </summary>
    public double Step(double coordinate, double steps) => Stretch(Math.Clamp(Level(coordinate) + steps, min, max));

    /// <summary>
    /// Whether a real or whole variable's value is within its bounds, or the limits that replace them.
    /// </summary>
    public bool Holds(double value) => value >= min && value <= max;

    /// <summary>Whether a value is beyond any that a problem is likely to need, on a side with no bound.</summary>
    public bool HasRunAway(double value) =>
        IsOpen && (value < 0 ? min : max) is var limit && Math.Abs(limit) == Limit(double.PositiveInfinity)
        && Math.Abs(value) >= Math.Min(1e50, Math.Abs(limit));

    /// <summary>Where to look at first, given a start: everywhere, unless it lacks a bound.</summary>
    public (double Low, double High) FirstFocus(double start) =>
        !IsOpen ? (Lower, Upper) : Around(start != 0 || logarithmic ? start : Middle);

    /// <summary>The coordinates of the values whose size is like that at a coordinate.</summary>
    public (double Low, double High) Around(double coordinate, double widening = 1)
    {
        double reach = logarithmic ? PortableMath.Log(LogReach)
            : Math.Max(2 * widening * Math.Abs(coordinate), IsDiscrete ? 10.5 : 1 / Limits.Bound);
        double centre = logarithmic ? coordinate : 0;
        return (Math.Max(Lower, centre - reach), Math.Min(Upper, centre + reach));
    }

    private double Limit(double bound) => double.IsFinite(bound) ? bound
        : logarithmic && bound < 0 ? (Kind == VariableKind.Whole ? 1 : 1 / Limits.Bound)
        : Math.CopySign(Kind == VariableKind.Whole ? Limits.WholeBound : Limits.Bound, bound);

    private double Level(double coordinate)
    {
        double value = !logarithmic ? coordinate
            : coordinate <= Lower ? min
            : coordinate >= Upper ? max
            : PortableMath.Exp(coordinate);
        return Math.Clamp(IsDiscrete ? Math.Floor(value + 0.5) : value, min, max);
    }

    private double Stretch(double value) => logarithmic ? PortableMath.Log(value) : value;
}
