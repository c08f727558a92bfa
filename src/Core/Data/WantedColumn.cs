namespace ChaosOpt.Data;

/// <summary>A column to read from a data file. Letter case matters only where two names would clash.</summary>
internal sealed record WantedColumn(string Name)
{
    /// <summary>The file may lack it, if it has another wanted one; <see cref="DataColumns.Has"/> tells.</summary>
    public bool Optional { get; init; }

    /// <summary>Its cells are text, of which only an empty one is missing: a choice may be called <c>NA</c>.</summary>
    public bool IsText { get; init; }

    /// <summary>
    /// A missing value keeps its row, as NaN or as empty text, and a number may be infinite. Otherwise the row is left
    /// out, and every number is finite.
    /// </summary>
    public bool KeepsMissing { get; init; }

    /// <summary>What to add, after a space, to the message that the header lacks it.</summary>
    public string Advice { get; init; } = "";
}
