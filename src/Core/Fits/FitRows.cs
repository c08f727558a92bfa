namespace ChaosOpt.Fits;

/// <summary>The complete rows of the columns that a fit uses.</summary>
/// <param name="Header">All the names in the data, as they are spelled there.</param>
/// <param name="Columns">The finite numbers of each used column, under the formulas' name for it, in its order.</param>
/// <param name="LeftOut">How many rows were left out for a missing value.</param>
/// <param name="Place">Where a row is in the data, to follow the word "at" in a message.</param>
internal sealed record FitRows(
    IReadOnlyList<string> Header,
    IReadOnlyList<(string Name, double[] Values)> Columns,
    int LeftOut,
    Func<int, string> Place)
{
    /// <summary>What their user should hear of how they were read.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public int Count => Columns is [var first, ..] ? first.Values.Length : 0;

    /// <summary>A row's place and numbers, for a message.</summary>
    public string At(int row) => $"at {Place(row)}, where " + string.Join(
        ", ", Columns.Take(8).Select(each => FormattableString.Invariant($"{each.Name} = {each.Values[row]}")));
}
