using ChaosOpt.Files;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Experiments.Reading;

/// <summary>The values of one table of an experiment file, each under the usual spelling of its key.</summary>
internal sealed class Fields
{
    private readonly Dictionary<string, Node> values = [];

    /// <param name="entries">The table's values.</param>
    /// <param name="keys">The keys that it may have.</param>
    /// <exception cref="StudyException">A key is unknown, or is there in two spellings.</exception>
    public Fields(IEnumerable<Node> entries, TableKeySpellings keys)
    {
        foreach (Node entry in entries)
        {
            string key = keys.Usual(entry.Name) ?? throw entry.Error(ExperimentKeys.Explain(entry.Name, keys));
            if (!values.TryAdd(key, entry))
            {
                throw entry.Error($"This says the same as {Wording.Quote(values[key].Name)}. Keep one of the two.");
            }
        }
    }

    public Node? this[string key] => values.GetValueOrDefault(key);

    /// <summary>A name that reports show.</summary>
    public static string AsLabel(Node node) =>
        Label(node.AsText()) ?? throw node.Expected($"a name of 1 to {Limits.NameLength} characters");

    /// <summary>A text as a label, in the form that a stored experiment reads back; null where it is none.</summary>
    public static string? Label(string? text) =>
        text?.Trim() is { Length: > 0 and <= Limits.NameLength } label ? label : null;

    public static double AsFinite(Node node) =>
        double.IsFinite(node.AsNumber()) ? node.AsNumber() : throw node.Expected("a finite number");

    /// <summary>
    /// The items of a list, a lone item, or the tables of <c>[algorithms.label]</c>, each with that label.
    /// </summary>
    public static IEnumerable<(Node Item, string? Label)> Items(Node node, TableKeySpellings keys) =>
        node is { Kind: NodeKind.Table, Children.Count: > 0 }
        && node.Children.All(child => child.Kind == NodeKind.Table && keys.Usual(child.Name) is null)
            ? node.Children.Select(child => (child, (string?)LabelOf(child)))
            : node.AsOneOrMany().Select(item => (item, (string?)null));

    /// <summary>The value of whichever of these keys the table has.</summary>
    /// <exception cref="StudyException">It has several.</exception>
    public Node? OneOf(params string[] keys) => keys.Select(key => this[key]).OfType<Node>().ToArray() switch
    {
        [var first, var second, ..] => throw second.Error($"Keep either this or {Wording.Quote(first.Name)}."),
        var given => given.FirstOrDefault(),
    };

    private static string LabelOf(Node table) =>
        Label(table.Name) ?? throw table.Error($"A label has 1 to {Limits.NameLength} characters.");
}
