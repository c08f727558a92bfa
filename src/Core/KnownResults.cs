using System.Collections.ObjectModel;
using ChaosOpt.Known;

namespace ChaosOpt;

/// <summary>
/// Results of earlier work, as a table with a column for each variable (<c>x[2]</c> in a vector), a column
/// <c>value</c> and perhaps one named <c>violation</c>. They cost no budget, seed the search and can be the best.
/// </summary>
public sealed class KnownResults
{
    internal KnownResults(IKnownSource source) => Source = source;

    internal IKnownSource Source { get; }

    /// <summary>The table's own names for some of the columns.</summary>
    internal IReadOnlyDictionary<string, string> Columns { get; private init; } =
        ReadOnlyDictionary<string, string>.Empty;

    /// <summary>
    /// The table in a file, such as a log. It is read when a study first needs it, and that study keeps those rows
    /// whatever becomes of the file.
    /// </summary>
    /// <param name="path">CSV, TSV, columns between spaces, or the first sheet of an xlsx workbook.</param>
    public static KnownResults FromFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return new KnownResults(new KnownFile(path));
    }

    /// <summary>Copies a table.</summary>
    /// <example><c>KnownResults.FromRows(["r", "alloy", "value"], [[4.5, "steel", 12.1]])</c></example>
    public static KnownResults FromRows(IEnumerable<string> columns, IEnumerable<IEnumerable<Value>> rows)
    {
        ArgumentNullException.ThrowIfNull(columns);
        ArgumentNullException.ThrowIfNull(rows);
        return new KnownResults(new KnownTable([.. columns], [.. rows.Select(row => row.ToArray())]));
    }

    /// <summary>The same results, in a table that has other names for its columns: <c>known_columns</c>.</summary>
    /// <param name="columns">
    /// For a variable, an element such as <c>x[2]</c>, <c>value</c> or <c>violation</c>, the name in the table.
    /// </param>
    public KnownResults WithColumns(IReadOnlyDictionary<string, string> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return new KnownResults(Source) { Columns = columns.ToDictionary() };
    }
}

/// <summary>The counts of a study's <see cref="KnownResults"/>.</summary>
/// <param name="Used">How many rows were used.</param>
/// <param name="Skipped">How many rows were skipped: those with no value, or outside the search space.</param>
/// <param name="HoldsBest">Whether the best point is one of them.</param>
public sealed record KnownSummary(int Used, int Skipped, bool HoldsBest);
