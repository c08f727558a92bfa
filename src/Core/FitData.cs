using System.Globalization;
using ChaosOpt.Fits;

namespace ChaosOpt;

/// <summary>The named columns to which a <see cref="FitObjective"/> is fitted.</summary>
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

    /// <summary>The table in a file that has no usable header.</summary>
    /// <param name="path">CSV, TSV, columns between spaces, or an xlsx workbook.</param>
    /// <param name="columns">A name for each of the file's columns, in their order. An unused one may be empty.</param>
    /// <param name="sheet">A workbook's sheet; by default its first.</param>
    /// <example><c>FitData.FromHeaderlessFile("log.txt", ["date", "arm", "level"])</c></example>
    /// <exception cref="ArgumentException">There is no name, or one is repeated.</exception>
    public static FitData FromHeaderlessFile(string path, IEnumerable<string> columns, string? sheet = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string[] names = [.. columns ?? throw new ArgumentNullException(nameof(columns))];
        return FileRows.FaultOf(names) is { } fault
            ? throw new ArgumentException(fault, nameof(columns))
            : new FitData(new FileRows(path, sheet, names));
    }

    /// <summary>
    /// These columns and a copy of one of text, for <c>arm == 'drug'</c> or, where the texts are dates or clock times,
    /// for <c>days(date)</c>. A null or empty text is a missing value.
    /// </summary>
    /// <exception cref="ArgumentException">The name is taken, or the lengths differ.</exception>
    /// <exception cref="InvalidOperationException">These data are a file's.</exception>
    public FitData WithColumn(string name, IEnumerable<string?> texts)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(texts);
        ArrayRows rows = (Source as ArrayRows)?.With(name, texts)
            ?? throw new InvalidOperationException("A column can be added only to data from FromColumns.");
        return rows.Fault is { } fault ? throw new ArgumentException(fault, nameof(texts)) : new FitData(rows);
    }

    /// <summary>These columns and a copy of one of times, for <c>days(date)</c> and the like.</summary>
    /// <inheritdoc cref="WithColumn(string, IEnumerable{string})" path="/exception"/>
    public FitData WithColumn(string name, IEnumerable<DateTimeOffset> times) =>
        WithColumn(name, times.Select(time => time.ToString("O", CultureInfo.InvariantCulture)));

    /// <summary>These columns and a copy of one of times, which count as they read, whatever their kind.</summary>
    /// <inheritdoc cref="WithColumn(string, IEnumerable{string})" path="/exception"/>
    public FitData WithColumn(string name, IEnumerable<DateTime> times) =>
        WithColumn(name, times.Select(time => new DateTimeOffset(time.Ticks, TimeSpan.Zero)));
}
