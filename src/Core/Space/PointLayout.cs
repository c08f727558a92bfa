namespace ChaosOpt.Space;

/// <summary>
/// Where each variable lies in a decoded point, which is a flat run of numbers called slots. A slot holds the
/// variable's value or, for a text choice, the text's place in <see cref="Field.Texts"/>.
/// </summary>
internal sealed class PointLayout
{
    private readonly Dictionary<string, Field> byName;

    public PointLayout(IReadOnlyList<Field> fields)
    {
        Fields = fields;
        byName = fields.ToDictionary(each => each.Name, StringComparer.Ordinal);
        SlotCount = fields.Sum(each => each.Length);
    }

    public IReadOnlyList<Field> Fields { get; }

    public int SlotCount { get; }

    /// <summary>Lays out variables that have passed validation.</summary>
    public static PointLayout Of(IEnumerable<Variable> variables)
    {
        var fields = new List<Field>();
        int offset = 0;
        foreach (Variable variable in variables)
        {
            string[]? texts = variable.Choices is [{ Text: not null }, ..]
                ? [.. variable.Choices.Select(choice => choice.Text!)]
                : null;
            bool isFlag = variable.Choices is [{ Flag: not null }, ..];
            fields.Add(new Field(variable.Name, offset, variable.Size, texts, isFlag));
            offset += variable.Size ?? 1;
        }

        return new PointLayout(fields);
    }

    public Field? Find(string name) => byName.GetValueOrDefault(name);

    /// <summary>The name of each slot in a table: <c>r</c>, or <c>x[2]</c> in a vector.</summary>
    public IEnumerable<string> Columns() => Fields.SelectMany(field =>
        field.Size is { } size ? Enumerable.Range(1, size).Select(i => $"{field.Name}[{i}]") : [field.Name]);

    /// <summary>The name of one of a table's own columns, with underscores before it where a variable has it.</summary>
    public string OwnColumn(string name) => Find(name) is null ? name : OwnColumn($"_{name}");
}

/// <summary>One variable's place in a decoded point.</summary>
/// <param name="Name">The variable's name.</param>
/// <param name="Offset">Its first slot.</param>
/// <param name="Size">Its length, where it is a vector.</param>
/// <param name="Texts">Its choices, where they are texts.</param>
/// <param name="IsFlag">Whether its choices are Booleans, which a slot holds as 1 and 0.</param>
internal sealed record Field(string Name, int Offset, int? Size, IReadOnlyList<string>? Texts, bool IsFlag = false)
{
    public int Length => Size ?? 1;

    /// <summary>Whether it is no variable, but an output of a worker's answer that formulas read like one.</summary>
    public bool IsOutput { get; init; }

    /// <summary>How each value of a slot is written, unless it is written as a number.</summary>
    public IReadOnlyList<string>? Words => IsFlag ? ["false", "true"] : Texts;

    public Value ValueOf(double slot) => IsFlag ? slot != 0 : Texts is null ? slot : Texts[(int)slot];
}
