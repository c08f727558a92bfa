using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Space;

/// <summary>
/// The box of real coordinates in which algorithms search, whatever the kinds of the variables, and its decoding into
/// the slots of a point. Pinned variables have no coordinate.
/// </summary>
internal sealed class SearchSpace
{
    /// <summary>The slot of each coordinate.</summary>
    private readonly int[] slots;

    /// <summary>The first point's slots. They also hold the values of the pinned variables.</summary>
    private readonly double[] startSlots;

    /// <summary>The first point's coordinates, which decode to <see cref="startSlots"/> exactly.</summary>
    private readonly double[] start;

    private readonly bool isPlain;

    /// <summary>One more point whose coordinates decode to its slots exactly.</summary>
    private (double[] Position, double[] Slots)? anchor;

    /// <summary>Builds the space of variables that have passed validation.</summary>
    public SearchSpace(IReadOnlyList<Variable> variables)
    {
        Layout = PointLayout.Of(variables);
        startSlots = new double[Layout.SlotCount];
        var free = new List<(int Slot, Axis Axis, double Start)>();
        var vectors = new List<(int First, int Size)>();
        foreach ((Variable variable, Field field) in variables.Zip(Layout.Fields))
        {
            var axis = new Axis(variable);
            Dictionary<string, int>? places = field.Texts?.Index().ToDictionary(each => each.Item, each => each.Index);
            for (int element = 0; element < field.Length; element++)
            {
                int slot = field.Offset + element;
                double coordinate = axis.Middle;
                startSlots[slot] = axis.Decode(coordinate);
                if (variable.Start.Count > 0)
                {
                    Value given = variable.Start[element % variable.Start.Count];
                    startSlots[slot] = places?[given.Text!] ?? axis.Grid?.Find(given.Number) ?? given.Number;
                    coordinate = axis.Encode(startSlots[slot]);
                }

                if (!axis.IsPinned)
                {
                    free.Add((slot, axis, coordinate));
                }
            }

            if (field.Length > 1 && !axis.IsPinned)
            {
                vectors.Add((free.Count - field.Length, field.Length));
            }
        }

        slots = [.. free.Select(each => each.Slot)];
        start = [.. free.Select(each => each.Start)];
        Axes = [.. free.Select(each => each.Axis)];
        Lower = [.. Axes.Select(axis => axis.Lower)];
        Upper = [.. Axes.Select(axis => axis.Upper)];
        Focus = Box.Of(Dimension, j => Axes[j].FirstFocus(start[j]));
        Width = Focus.Widths();
        IsOpen = Axes.Any(axis => axis.IsOpen);
        Continuous = [.. Enumerable.Range(0, Dimension).Where(j => !Axes[j].IsDiscrete)];
        Vectors = [.. vectors];
        HasSets = Vectors.DistinctBy(vector => vector.Size).Count() < Vectors.Length;
        isPlain = Dimension == Layout.SlotCount && Axes.All(axis => axis.IsPlain);
        Start = Dimension == 0 || variables.Any(variable => variable.Start.Count > 0) ? start : null;
    }

    public PointLayout Layout { get; }

    public int Dimension => slots.Length;

    public Axis[] Axes { get; }

    /// <summary>The coordinates of real variables.</summary>
    public int[] Continuous { get; }

    /// <summary>The first coordinate and the size of each variable with several elements.</summary>
    public (int First, int Size)[] Vectors { get; }

    /// <summary>Whether two vectors have one size, as where each of a set of things has an element in both.</summary>
    public bool HasSets { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Whether a variable lacks a bound, so that there is no box to cover.</summary>
    public bool IsOpen { get; }

    /// <summary>
    /// Where searches draw their samples, which they may leave: the whole box, unless that is too wide.
    /// </summary>
    public Box Focus { get; private set; }

    /// <summary>The focus's widths, in which searches measure their steps.</summary>
    public double[] Width { get; private set; }

    /// <summary>How many points it has: infinitely many where a variable is real.</summary>
    public double Size => Axes.Aggregate(1.0, (size, axis) => size * axis.Levels);

    /// <summary>The point to evaluate first, if any. A variable with no start is at the middle of its range.</summary>
    public double[]? Start { get; }

    public int SlotOf(int coordinate) => slots[coordinate];

    /// <summary>The same space with another focus.</summary>
    public SearchSpace Within(Box focus)
    {
        var view = (SearchSpace)MemberwiseClone();
        (view.Focus, view.Width) = (focus, focus.Widths());
        return view;
    }

    /// <summary>Moves the first points into the box. Their padding moves too, so that it stays finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clip(LaneMatrix positions, int count)
    {
        int vectors = LaneMatrix.Pad(count) / Vector<double>.Count;
        for (int j = 0; j < Lower.Length; j++)
        {
            var low = new Vector<double>(Lower[j]);
            var high = new Vector<double>(Upper[j]);
            foreach (ref Vector<double> x in positions.Vectors(j)[..vectors])
            {
                x = Lanes.Clamp(x, low, high);
            }
        }
    }

    /// <summary>The slots of the first positions: in the scratch matrix, unless they are their own slots.</summary>
    public LaneMatrix Decode(LaneMatrix positions, int count, ref LaneMatrix? scratch)
    {
        if (isPlain)
        {
            return positions;
        }

        if (scratch is null || scratch.Stride < count)
        {
            scratch = new LaneMatrix(Layout.SlotCount, count);
            for (int slot = 0; slot < startSlots.Length; slot++)
            {
                scratch.Row(slot).Fill(startSlots[slot]);
            }
        }

        for (int j = 0; j < slots.Length; j++)
        {
            ReadOnlySpan<double> from = positions.Row(j)[..count];
            Span<double> to = scratch.Row(slots[j]);
            if (Axes[j].IsPlain)
            {
                from.CopyTo(to);
                continue;
            }

            for (int i = 0; i < from.Length; i++)
            {
                to[i] = Decode(j, from[i]);
            }
        }

        return scratch;
    }

    public Point Decode(ReadOnlySpan<double> position)
    {
        double[] values = [.. startSlots];
        for (int j = 0; j < slots.Length; j++)
        {
            values[slots[j]] = Axes[j].IsPlain ? position[j] : Decode(j, position[j]);
        }

        return new Point(Layout, values);
    }

    /// <summary>The position of a point of this space. On a log scale it may decode to a neighbouring number.</summary>
    public double[] Encode(double[] point) =>
        [.. Axes.Select((axis, j) => Math.Clamp(axis.Encode(point[slots[j]]), Lower[j], Upper[j]))];

    /// <summary>
    /// The position of a point of this space, which from now on decodes to it exactly: a logarithm alone would lose
    /// its last bits. It is for one point, while no search runs.
    /// </summary>
    public double[] Anchor(double[] point)
    {
        double[] position = new double[Dimension];
        for (int j = 0; j < position.Length; j++)
        {
            // The ends and the start keep their own values.
            double x = Axes[j].Encode(point[slots[j]]);
            bool rises = x - Lower[j] < Upper[j] - x;
            while ((x == Lower[j] || x == Upper[j] || x == Start?[j]) && Decode(j, x) != point[slots[j]])
            {
                x = rises ? Math.BitIncrement(x) : Math.BitDecrement(x);
            }

            position[j] = Math.Clamp(x, Lower[j], Upper[j]);
        }

        anchor = (position, point);
        return position;
    }

    private double Decode(int j, double coordinate) =>
        anchor is var (position, point) && coordinate == position[j] ? point[slots[j]]
        : Start is not null && coordinate == start[j] ? startSlots[slots[j]]
        : Axes[j].Decode(coordinate);
}
