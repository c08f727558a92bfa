using static System.FormattableString;

namespace ChaosOpt.Fits;

/// <summary>The complete rows of the columns that a fit uses.</summary>
/// <param name="Header">All the names in the data, as they are spelled there.</param>
/// <param name="Columns">
/// The finite numbers of each used column, under its <see cref="ColumnUse.Key"/>, in the order of those.
/// </param>
/// <param name="LeftOut">How many rows were left out for a missing value.</param>
/// <param name="Place">Where a row is in the data, to follow the word "at" in a message.</param>
internal sealed record FitRows(
    IReadOnlyList<string> Header,
    IReadOnlyList<(string Name, double[] Values)> Columns,
    int LeftOut,
    Func<int, string> Place)
{
    /// <summary>For each column of text, its different texts. Its numbers are places in that list, from 0.</summary>
    public IReadOnlyDictionary<string, string[]> Texts { get; init; } = new Dictionary<string, string[]>();

    /// <summary>What their user should hear of how they were read, with the places in the file.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The notes that belong in the result. They travel with the study, but are not in its id.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int Count => Columns is [var first, ..] ? first.Values.Length : 0;

    /// <summary>A column of text as numbers and their <see cref="Texts"/>. A null or empty text is NaN.</summary>
    public static (double[] Values, string[] Texts) Encode(IEnumerable<string?> cells)
    {
        OrderedDictionary<string, double> places = new(StringComparer.Ordinal);
        double[] values =
        [
            .. cells.Select(cell => string.IsNullOrEmpty(cell) ? double.NaN
                : places.TryGetValue(cell, out double place) ? place
                : places[cell] = places.Count),
        ];
        return (values, [.. places.Keys]);
    }

    /// <summary>A column's number as a message shows it: <c>x = 2.5</c>, <c>arm = 'drug'</c>.</summary>
    public string Show(string name, double value) => Texts.TryGetValue(name, out string[]? texts)
        ? $"{name} = {Data.Header.Show(texts[(int)value])}"
        : Invariant($"{name} = {value}");

    /// <summary>"at rows.csv:5, where x = 1, y = 2".</summary>
    public string At(int row) => $"at {Place(row)}, where "
        + string.Join(", ", Columns.Take(8).Select(each => Show(each.Name, each.Values[row])));
}
