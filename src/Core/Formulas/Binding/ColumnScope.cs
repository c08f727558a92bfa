using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Text;

namespace ChaosOpt.Formulas.Binding;

/// <summary>What a fit's formulas know of its columns.</summary>
/// <param name="header">All the names in the data, as they are spelled there.</param>
/// <param name="read">The columns of the <see cref="RowTable"/>, as the formulas spell them.</param>
internal sealed class ColumnScope(IReadOnlyList<string> header, IReadOnlyList<string> read)
{
    private const int MostListed = 12;

    private readonly HashSet<string> exact = [.. header];

    private readonly Dictionary<string, int> places = read.Index().ToDictionary(each => each.Item, each => each.Index);

    public static ColumnScope None { get; } = new([], []);

    public IReadOnlyList<string> Header => header;

    /// <summary>A sentence to append to a message about an unknown name; empty where there are no columns.</summary>
    public string Listing => header.Count == 0 ? "" : " The data have the columns "
        + string.Join(", ", header.Take(MostListed).Select(Wording.Quote))
        + (header.Count > MostListed ? ", ..." : ".");

    /// <summary>Whether the data have a column that is spelled exactly so.</summary>
    public bool Has(string name) => exact.Contains(name);

    public ColumnNode? Find(string name) =>
        places.TryGetValue(name, out int place) ? ProgramBuilder.Column(place) : null;
}
