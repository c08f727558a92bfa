using ChaosOpt.Numerics;

namespace ChaosOpt.Space;

/// <summary>
/// One variable as searches see it: a real interval, and the way from there to the variable's own values. Each whole
/// number, step and choice owns a stretch of length 1, so that uniform sampling treats the ends like the rest.
/// </summary>
internal sealed class Axis
{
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
            : (variable.Min, variable.Max);
        numbers = variable.Choices is [{ Text: null }, ..]
            ? [.. variable.Choices.Select(choice => choice.Number).Order()]
            : null;
        IsUnordered = Kind == VariableKind.Choice && numbers is null;
        double margin = IsDiscrete ? 0.5 : 0;
        Lower = Stretch(min - margin);
        Upper = Stretch(max + margin);
    }

    public VariableKind Kind { get; }

    /// <summary>Its values, where it has a step. A coordinate is then a place on the grid.</summary>
    public StepGrid? Grid { get; }

    public double Lower { get; }

    public double Upper { get; }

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
