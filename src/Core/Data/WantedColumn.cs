namespace ChaosOpt.Data;

/// <summary>A column to read from a data file. Letter case matters only where two names would clash.</summary>
internal sealed record WantedColumn(string Name)
{
    /// <summary>The file may lack it, if it has another wanted one; <see cref="DataColumns.Has"/> tells.</summary>
    public bool Optional { get; init; }

    /// <summary>Its cells are text, of which only an empty one is missing: a choice may be called <c>NA</c>.</summary>
    public bool IsText { get; init; }

    /// <summary>Its cells are dates or clock times, which are read as the seconds since the earliest.</summary>
    public bool IsTime { get; init; }

    /// <summary>
    /// Null unless a fit wants it. Then these are the texts with which the formulas compare it, and any other that is
    /// spelled like <c>NA</c> is missing.
    /// </summary>
    public IReadOnlyList<string>? Groups { get; init; }

    /// <summary>
    /// A missing value keeps its row, as NaN or as empty text, and a number may be infinite. Otherwise the row is left
    /// out, and every number is finite.
    /// </summary>
    public bool KeepsMissing { get; init; }

    /// <summary>What to add, after a space, to the message that the header lacks it.</summary>
    public string Advice { get; init; } = "";

    public bool IsForFit => Groups is not null;
}
