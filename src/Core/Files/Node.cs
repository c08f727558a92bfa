using System.Globalization;

namespace ChaosOpt.Files;

/// <summary>One value of a TOML or JSON document, which knows its key and its line.</summary>
internal sealed class Node(NodeKind kind, int line)
{
    private List<Node>? children;
    private Dictionary<string, Node>? byName;
    private Node? parent;
    private int place;

    public NodeKind Kind => kind;

    /// <summary>The line of its key, or of the value itself in a list, counted from 1.</summary>
    public int Line => line;

    /// <summary>Its key in its table; empty for the root and in a list.</summary>
    public string Name { get; private set; } = "";

    public string Text { get; init; } = "";

    /// <summary>The exact value of a whole number; 1 or 0 for a Boolean.</summary>
    public long Whole { get; init; }

    public double Real { get; init; }

    /// <summary>Whether a real number is written as <c>100.000</c>, whose point may stand between thousands.</summary>
    public bool HasThreeZeros { get; set; }

    /// <summary>A table's values or a list's items, in the file's order.</summary>
    public IReadOnlyList<Node> Children => children ?? (IReadOnlyList<Node>)[];

    /// <summary>The full key, such as <c>objective.constraints[2]</c>; null for the root.</summary>
    public string? Key => parent switch
    {
        null => null,
        { Kind: NodeKind.List } => string.Create(CultureInfo.InvariantCulture, $"{parent.Key}[{place + 1}]"),
        _ => parent.KeyOf(Name),
    };

    /// <summary>The value of a key of this table. JSON's <c>null</c> counts as absent.</summary>
    public Node? this[string name] => Find(name) is { Kind: not NodeKind.Null } child ? child : null;

    public Node? Find(string name) => byName?.GetValueOrDefault(name);

    public string KeyOf(string name) => parent is null ? name : $"{Key}.{name}";

    public void Add(Node item)
    {
        children ??= [];
        item.parent = this;
        item.place = children.Count;
        children.Add(item);
    }

    public void Add(string name, Node value)
    {
        (byName ??= new(StringComparer.Ordinal)).Add(name, value);
        value.Name = name;
        Add(value);
    }

    /// <summary>An error about this value. <see cref="Document.Locate"/> adds the file and the line.</summary>
    public StudyException Error(string cause) => new(Key, cause);
}

/// <summary>What a <see cref="Node"/> holds.</summary>
internal enum NodeKind
{
    Table,
    List,
    Text,
    Whole,
    Real,
    Boolean,
    Date,
    Null,
}
