using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Text;

namespace ChaosOpt.Formulas.Binding;

/// <summary>What a fit's formulas know of its columns.</summary>
/// <param name="header">All the names in the data, as they are spelled there.</param>
/// <param name="read">The columns of the <see cref="RowTable"/>, as the formulas spell them.</param>
/// <param name="texts">For those that hold text, the texts for which their numbers stand.</param>
internal sealed class ColumnScope(
    IReadOnlyList<string> header, IReadOnlyList<string> read, IReadOnlyDictionary<string, string[]>? texts = null)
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

    /// <summary>The length of the unit in which a function gives elapsed time; null for any other function.</summary>
    public static double? SecondsIn(string function) => function switch
    {
        "days" => 86_400,
        "hours" => 3600,
        "minutes" => 60,
        "seconds" => 1,
        _ => null,
    };

    /// <summary>The name of the column that holds such a function's values.</summary>
    public static string NameOfElapsed(string function, string column) => $"{function}({column})";

    /// <summary>Whether the data have a column that is spelled exactly so.</summary>
    public bool Has(string name) => exact.Contains(name);

    public Term? Find(string name) => !places.TryGetValue(name, out int place) ? null : new Term(
        ProgramBuilder.Column(place),
        Choice: texts?.GetValueOrDefault(name) is { } groups ? new TextChoice(name, groups, IsColumn: true) : null);
}
