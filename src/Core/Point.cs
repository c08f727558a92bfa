using System.Text.Json.Serialization;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt;

/// <summary>A value for each variable of a study. In JSON it is an object with a property for each variable.</summary>
[JsonConverter(typeof(PointJsonConverter))]
public sealed class Point
{
    private readonly double[] slots;

    internal Point(PointLayout layout, double[] slots)
    {
        Layout = layout;
        this.slots = slots;
    }

    /// <summary>The variables' names, in the study's order.</summary>
    public IReadOnlyList<string> Names => [.. Layout.Fields.Select(each => each.Name)];

    internal PointLayout Layout { get; }

    internal ReadOnlySpan<double> Slots => slots;

    /// <summary>The value of a variable that is one number. True is 1, and false is 0.</summary>
    public double this[string name] => slots[Find(name, vector: false, text: false).Offset];

    /// <summary>The value of a variable that is one text.</summary>
    public string Text(string name)
    {
        Field field = Find(name, vector: false, text: true);
        return field.ValueOf(slots[field.Offset]).Text!;
    }

    /// <summary>The value of a variable whose choices are true and false.</summary>
    public bool Flag(string name) => Find(name) is { IsFlag: true, Size: null } field
        ? slots[field.Offset] != 0
        : throw Misread(Find(name));

    /// <summary>A copy of the elements of a vector of numbers.</summary>
    public double[] Vector(string name)
    {
        Field field = Find(name, vector: true, text: false);
        return slots.AsSpan(field.Offset, field.Length).ToArray();
    }

    /// <summary>The elements of a variable of any kind: one, unless it is a vector.</summary>
    public IReadOnlyList<Value> Values(string name)
    {
        Field field = Find(name);
        return [.. slots.Skip(field.Offset).Take(field.Length).Select(field.ValueOf)];
    }

    /// <summary>The point as <c>r = 42.1, x = [1, 2]</c>.</summary>
    public override string ToString() => string.Join(", ", Layout.Fields.Select(each =>
    {
        string values = string.Join(", ", Values(each.Name));
        return each.Size is null ? $"{each.Name} = {values}" : $"{each.Name} = [{values}]";
    }));

    /// <summary>
    /// Its slots in a layout with the same names; a point that was read from JSON counts its texts by itself. A text
    /// that is none of the choices comes after them all, and a value of the wrong kind is NaN.
    /// </summary>
    internal double[] SlotsIn(PointLayout layout) =>
    [
        .. layout.Fields.SelectMany(field => Values(field.Name).Select(value => (value.Text, field.Texts) switch
        {
            (null, null) => value.Number,
            ({ } own, { } texts) => texts.TakeWhile(text => text != own).Count(),
            _ => double.NaN,
        })),
    ];

    /// <summary>All of its numbers as one vector variable.</summary>
    internal Point AsVector(string name) => new(new PointLayout([new Field(name, 0, slots.Length, null)]), slots);

    private static InvalidOperationException Misread(Field field)
    {
        string reader = (field.Size, field.Words) switch
        {
            (null, null) => "the indexer",
            (null, _) => field.IsFlag ? nameof(Flag) : nameof(Text),
            (_, null) => nameof(Vector),
            _ => nameof(Values),
        };
        return new InvalidOperationException($"Read the variable '{field.Name}' with {reader}.");
    }

    private Field Find(string name) =>
        Layout.Find(name)
        ?? throw new KeyNotFoundException($"There is no variable '{name}'.{Suggestion.For(name, Names)}");

    private Field Find(string name, bool vector, bool text)
    {
        Field field = Find(name);
        return field.Size.HasValue == vector && field.Texts is not null == text ? field : throw Misread(field);
    }
}
