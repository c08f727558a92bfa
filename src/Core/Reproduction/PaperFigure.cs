using System.Globalization;
using ChaosOpt.Comparisons;

namespace ChaosOpt.Reproduction;

/// <summary>One of a paper's figures: a few panels of one kind.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="Method">How it was made, in words.</param>
internal sealed record PaperFigure(string Title, string Method)
{
    public IReadOnlyList<BoxPanel> Boxes { get; init; } = [];

    public IReadOnlyList<PlotPanel> Plots { get; init; } = [];
}

/// <summary>The final errors of several algorithms on one function.</summary>
internal sealed record BoxPanel(string Title, IReadOnlyList<ErrorBox> Algorithms);

/// <param name="Algorithm">Its name in the tables.</param>
/// <param name="Runs">How many runs it had.</param>
/// <param name="Successes">How many ended with a negligible error.</param>
/// <param name="Quartiles">Of their errors.</param>
internal sealed record ErrorBox(string Algorithm, int Runs, int Successes, Quartiles Quartiles);

/// <summary>Lines or points between two axes.</summary>
internal sealed record PlotPanel(string Title, PlotAxis X, PlotAxis Y, IReadOnlyList<PlotSeries> Series)
{
    public string? Caption { get; init; }

    /// <summary>Rectangles to shade, each as its least x and y and then its greatest.</summary>
    public IReadOnlyList<double[]> Shaded { get; init; } = [];
}

/// <summary>An axis. An end that is null follows the data.</summary>
internal sealed record PlotAxis(string Title, double? Min = null, double? Max = null, bool Log = false);

/// <param name="Label">Its entry in the legend.</param>
/// <param name="Kind">How it is drawn.</param>
/// <param name="Points">Pairs of x and y.</param>
internal sealed record PlotSeries(string Label, SeriesKind Kind, IReadOnlyList<double[]> Points)
{
    /// <summary>A name to write beside each point, where they have names.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>Keeps six digits, which is more than a chart shows, so that a report stays small.</summary>
    public static PlotSeries Of(string label, SeriesKind kind, IEnumerable<(double X, double Y)> points) =>
        new(label, kind, [.. points.Select(point => new[] { Round(point.X), Round(point.Y) })]);

    private static double Round(double value) =>
        double.Parse(value.ToString("g6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}

internal enum SeriesKind
{
    Line,
    Points,

    /// <summary>Very many small points.</summary>
    Cloud,
}
