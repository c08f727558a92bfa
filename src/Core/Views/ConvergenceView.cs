using System.Globalization;
using ChaosOpt.Comparisons;
using ChaosOpt.Experiments;

namespace ChaosOpt.Views;

/// <summary>
/// How one algorithm's runs on one problem converged: the quartiles of their best error or value so far. A run that has
/// stopped keeps its last. A figure is null while it would rest on a run with no feasible point.
/// </summary>
internal sealed record ConvergenceView(
    string Algorithm,
    IReadOnlyList<long> Evaluations,
    IReadOnlyList<double?> BetterQuartile,
    IReadOnlyList<double?> Median,
    IReadOnlyList<double?> WorseQuartile)
{
    /// <summary>Null where a run has no curve: those that have one need not be a fair sample.</summary>
    public static ConvergenceView? Of(RunRecord[] runs, Measure measure)
    {
        if (runs[0].Budget is not { } budget || runs.Any(run => run.Curve is null || run.Budget != budget))
        {
            return null;
        }

        bool isError = measure == Measure.Error;
        (int Index, long Item)[] marks = [.. RunCurve.Marks(budget).Index().DistinctBy(mark => mark.Item)];
        Quartiles[] spreads = Array.ConvertAll(marks, mark => Quartiles.Of(
            Array.ConvertAll(runs, run => Outcome(run, mark.Index)), isError ? Goal.Minimize : runs[0].Goal));
        return new ConvergenceView(
            runs[0].Algorithm,
            Array.ConvertAll(marks, mark => mark.Item),
            Array.ConvertAll(spreads, each => Shorten(each.BetterQuartile)),
            Array.ConvertAll(spreads, each => Shorten(each.Median)),
            Array.ConvertAll(spreads, each => Shorten(each.WorseQuartile)));

        double? Outcome(RunRecord run, int mark) => RunCurve.At(run.Curve!, mark) is not { } value ? null
            : isError ? run.Shortfall(value, run.Optimum)
            : value;

        // A chart shows no more of an error, and the digits would be most of a report's size.
        double? Shorten(double? figure) => isError && figure is { } error && Math.Abs(error) < 1e300
            ? double.Parse(error.ToString("g4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : figure;
    }
}
