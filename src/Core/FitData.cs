using ChaosOpt.Fits;

namespace ChaosOpt;

/// <summary>The named columns of numbers to which a <see cref="FitObjective"/> is fitted.</summary>
public sealed class FitData
{
    internal FitData(IFitSource source) => Source = source;

    internal IFitSource Source { get; }

    /// <summary>Copies columns of one length. NaN is a missing value, whose row is left out.</summary>
    /// <example><c>FitData.FromColumns(("x", xs), ("y", ys))</c></example>
    /// <exception cref="ArgumentException">A name is repeated, or the lengths differ.</exception>
    public static FitData FromColumns(params IEnumerable<(string Name, IEnumerable<double> Values)> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        var source = new ArrayRows([.. columns.Select(column => (column.Name, column.Values.ToArray()))]);
        return source.Fault is { } fault ? throw new ArgumentException(fault, nameof(columns)) : new FitData(source);
    }

    /// <summary>
    /// The table in a file. It is read when a study first needs it, and that study keeps those rows whatever becomes
    /// of the file.
    /// </summary>
    /// <param name="path">CSV, TSV, columns between spaces, or an xlsx workbook.</param>
    /// <param name="sheet">A workbook's sheet; by default its first.</param>
    public static FitData FromFile(string path, string? sheet = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return new FitData(new FileRows(path, sheet));
    }
}
