using ChaosOpt.Text;

namespace ChaosOpt.Files;

/// <summary>The keys that one table of a document may have.</summary>
/// <param name="Place">Where the table is, to finish the sentence "It belongs ...".</param>
/// <param name="Keys">Its keys.</param>
/// <param name="Advice">What to add, after a space, about a key that resembles no known one.</param>
internal sealed record TableKeys(string Place, IReadOnlyList<string> Keys, string Advice = "");

/// <summary>The tables of one kind of document. It tells a mistyped key from a misplaced or foreign one.</summary>
internal sealed class Schema(Vocabulary foreign, params TableKeys[] tables)
{
    /// <summary>The node, once it is known to be a table with none but the allowed keys, or a guest.</summary>
    public Node Check(Node node, TableKeys allowed, string? guest = null) =>
        node.AsTable().Children.FirstOrDefault(it => it.Name != guest && !allowed.Keys.Contains(it.Name)) is { } unknown
            ? throw unknown.Error(Explain(unknown.Name, allowed))
            : node;

    /// <summary>Where a key belongs, to append to a message about one of the user's own names; or nothing.</summary>
    public string HomeOf(string key) =>
        TableWith(key) is { } home ? $" The setting '{key}' belongs {home.Place}." : "";

    /// <summary>What to say of a key that the table may not have.</summary>
    public string Explain(string key, TableKeys allowed)
    {
        if ((foreign.Translate(key, allowed.Keys) ?? foreign.Advise(key)) is { } advice)
        {
            return $"Unknown key.{advice}";
        }

        if (TableWith(key) is { } home)
        {
            return $"This key belongs {home.Place}.";
        }

        if (Suggestion.For(key, allowed.Keys) is { Length: > 0 } suggestion)
        {
            return $"Unknown key.{suggestion}";
        }

        // Among all the tables' keys, some would resemble any word by chance.
        IEnumerable<string> others = tables.SelectMany(table => table.Keys).Where(other => key.StartsWith(other[0]));
        return Suggestion.Nearest(key, others) is { } elsewhere
            ? $"Unknown key. Did you mean '{elsewhere}', which belongs {TableWith(elsewhere)!.Place}?"
            : $"Unknown key. The keys here are {Wording.List(allowed.Keys, "and")}.{allowed.Advice}";
    }

    private TableKeys? TableWith(string key) => Array.Find(tables, table => table.Keys.Contains(key));
}
