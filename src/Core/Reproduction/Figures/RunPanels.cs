using ChaosOpt.Comparisons;
using ChaosOpt.Numerics;
using static System.FormattableString;

namespace ChaosOpt.Reproduction.Figures;

/// <summary>Panels that are drawn from the runs of several algorithms on one function.</summary>
internal static class RunPanels
{
    private const int CurvePoints = 60;
    private const int FirstEvaluations = 10;

    /// <summary>The operators' shares jump from one generation to the next, so a point averages this many.</summary>
    private const int GenerationsInPoint = 10;

    public static BoxPanel Boxes(IReadOnlyList<Measurement> measured) => new(
        measured[0].Function,
        [
            .. measured.Select(each => new ErrorBox(
                each.Algorithm,
                each.Plain.Runs.Count,
                each.Plain.Errors.Count(error => error == 0),
                Quartiles.Of([.. each.Plain.Runs.Select(run => (double?)run.Error)], Goal.Minimize))),
        ]);

    /// <summary>The median of the best error so far. A run that has ended keeps its last.</summary>
    public static PlotPanel Convergence(IReadOnlyList<Measurement> measured)
    {
        long most = measured.SelectMany(each => each.Plain.Runs).Max(run => run.Evaluations);
        double growth = (double)most / FirstEvaluations;
        double[] counts =
        [
            .. Enumerable.Range(0, CurvePoints + 1)
                .Select(i => Math.Round(FirstEvaluations * PortableMath.Pow(growth, (double)i / CurvePoints))),
        ];
        return new PlotPanel(
            measured[0].Function,
            new PlotAxis("Evaluations", FirstEvaluations, most, Log: true),
            new PlotAxis("Median error", Log: true),
            [
                .. measured.Select(each => PlotSeries.Of(
                    each.Algorithm, SeriesKind.Line, counts.Select(count => (count, MedianAfter(each.Plain, count))))),
            ])
        {
            Caption = Invariant($"Errors below {Verdicts.Negligible:0e0} are drawn at that level."),
        };
    }

    /// <summary>The local operator's share of the children, 1 − P, averaged over the runs still going.</summary>
    public static PlotPanel Shares(IReadOnlyList<Measurement> measured) => new(
        measured[0].Function,
        new PlotAxis("Generation", 0),
        new PlotAxis("Share of the local operator", 0, 1.05),
        [
            .. measured.Select(each => PlotSeries.Of(
                each.Algorithm,
                SeriesKind.Line,
                each.Plain.Traces.SelectMany(trace => trace.CauchyShares.Index())
                    .GroupBy(share => share.Index / GenerationsInPoint)
                    .Where(group => group.DistinctBy(share => share.Index).Count() == GenerationsInPoint)
                    .Select(group => (group.Average(share => share.Index), 1 - group.Average(share => share.Item))))),
        ]);

    private static double MedianAfter(Sample sample, double evaluations) => Math.Max(
        Verdicts.Negligible, Statistics.Median(sample.Traces.Select(trace => trace.ErrorAfter(evaluations))).Value);
}
