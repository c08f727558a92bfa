using ChaosOpt.Fits;
using ChaosOpt.Formulas;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;

namespace ChaosOpt.Views;

/// <summary>
/// Chooses the rows of a fit to show, and computes its model there: all rows or, of many, an even sample and those
/// with the largest residuals. It is for one thread at a time.
/// </summary>
internal sealed class FitPlotter
{
    public const int MostSampled = 2000;
    public const int MostOutliers = 100;

    private const int CurvePoints = 400;
    private const int FewestCurvePoints = 24;

    /// <summary>Roughly how many times slower the interpreter is than machine code.</summary>
    private const int Interpreting = 20;

    private readonly Problem problem;
    private readonly FitFunction fit;
    private readonly FitSides sides;
    private readonly int[] sample;

    /// <summary>How many rows the work of one picture pays for.</summary>
    private readonly double affordable;

    /// <summary>Null where the rows have no predictor to be plotted against.</summary>
    private readonly FitGroups? groups;

    private readonly Scale scale;

    public FitPlotter(Problem problem)
    {
        (this.problem, fit) = (problem, problem.Fit!);
        sides = FitSides.Compile(problem, MostSampled + MostOutliers);
        affordable = StudyViewer.MostWork / sides.Cost;
        sample = EvenSample.Of(fit.RowsUsed, (int)Math.Clamp(affordable, LaneMatrix.Padding, MostSampled));
        IEnumerable<int> texts = sides.Columns.Where(each => fit.Data.Texts.ContainsKey(fit.Data.Columns[each].Name));
        groups = FitGroups.Of(Table, sides.Columns, texts.Union(sides.Indices), sample);
        scale = groups is null ? Scale.Linear : ScaleOf(groups);
    }

    private RowTable Table => fit.Table;

    /// <summary>The picture at the point with these slots. It has bands if the summary has intervals.</summary>
    public FitView Plot(double[] slots, FitSummary? summary)
    {
        var point = new LaneMatrix(slots.Length, 1);
        point.WriteColumn(0, slots);
        (int[] largest, int scanned) = sample.Length == fit.RowsUsed ? ([], fit.RowsUsed) : LargestResiduals(point);
        int[] rows = [.. sample, .. largest.Except(sample).Order()];
        (double[] observed, double[] fitted, double[] weights) =
            sides.Compute(point, rows.Length, (row, column) => Table[rows[row], column]);
        FitGroup[] curves = groups is null ? [] : Curves(groups, point, summary);
        return new FitView
        {
            Left = sides.Observed,
            Predictor = groups is null ? null : fit.Data.Columns[groups.Predictor].Name,
            Weights = ((FitObjective)problem.Objective).Weights is { } formula ? ObjectiveView.Line(formula) : null,
            Rows = fit.RowsUsed,
            Scanned = scanned,
            Outliers = rows.Length - sample.Length,
            Numbers = [.. rows.Select(row => row + 1)],
            X = groups is null ? null : [.. rows.Select(row => Table[row, groups.Predictor])],
            Observed = observed,
            Fitted = fitted,
            Residuals = [.. observed.Select((value, i) => (value - fitted[i]) * Math.Sqrt(weights[i]))],
            Scale = scale,
            Curve = curves is [var only] ? only.Curve : null,
            Groups = curves.Length > 1 ? curves : [],
            GroupOfRow = curves.Length > 1 ? [.. rows.Select(groups!.PlaceOf)] : null,
        };
    }

    private FitGroup[] Curves(FitGroups groups, LaneMatrix point, FitSummary? summary)
    {
        double[] slots = point.Column(0);
        int points = (int)Math.Min(CurvePoints, affordable / groups.All.Count), p = problem.Space.Dimension;
        double work = (double)points * groups.All.Count * p * ((Interpreting * sides.Cost) + p);
        (int[] Slots, Func<double[], double> Reach)? confidence = summary is null || work > StudyViewer.MostWork
            ? null
            : problem.Statistics!.Confidence(new Point(problem.Layout, slots), summary, StudyViewer.MostWork);
        return [.. groups.All.Select(group => new FitGroup(Label(group.Row), Curve(group.Row, group.Low, group.High)))];

        string Label(int row) => string.Join(
            ", ", groups.Columns.Select(column => fit.Data.Show(fit.Data.Columns[column].Name, Table[row, column])));

        // Null where the model has next to no values between the rows, as when the column is an index.
        FitCurve? Curve(int like, double low, double high)
        {
            if (points < FewestCurvePoints || low == high)
            {
                return null;
            }

            double[] x = Grid(low, high, points);
            double[] y = sides
                .Compute(point, points, (row, column) => column == groups.Predictor ? x[row] : Table[like, column])
                .Fitted;
            return y.Count(double.IsFinite) <= points / 4 ? null : new FitCurve(
                x, y, confidence is var (by, reach) ? [.. sides.Gradients(slots, by, points).Select(reach)] : null);
        }
    }

    private (int[] Rows, int Scanned) LargestResiduals(LaneMatrix point)
    {
        const int Size = FitFunction.BlockRows;
        PriorityQueue<int, double> largest = new();
        double[] block = new double[Size];
        int scanned = 0;
        foreach (int index in EvenSample.Of((fit.RowsUsed + Size - 1) / Size, (int)(affordable / Size)))
        {
            int count = Math.Min(Size, fit.RowsUsed - (index * Size));
            Span<double> residuals = fit.Residuals(point, 0, index * Size, block);
            for (int i = 0; i < count; i++)
            {
                if (largest.Count < MostOutliers)
                {
                    largest.Enqueue((index * Size) + i, Math.Abs(residuals[i]));
                }
                else
                {
                    largest.EnqueueDequeue((index * Size) + i, Math.Abs(residuals[i]));
                }
            }

            scanned += count;
        }

        return ([.. largest.UnorderedItems.Select(each => each.Element)], scanned);
    }

    /// <summary>Logarithmic where the rows would crowd at one end.</summary>
    private Scale ScaleOf(FitGroups groups)
    {
        (double low, double high) = (groups.All.Min(group => group.Low), groups.All.Max(group => group.High));
        double median = sample.Select(row => Table[row, groups.Predictor]).Order().ElementAt(sample.Length / 2);
        return low > 0 && high >= 100 * low && median < 0.1 * high ? Scale.Log : Scale.Linear;
    }

    private double[] Grid(double low, double high, int points) =>
    [
        low,
        .. Enumerable.Range(1, points - 2).Select(i => i / (points - 1.0)).Select(share => scale == Scale.Log
            ? PortableMath.Exp(PortableMath.Lerp(PortableMath.Log(low), PortableMath.Log(high), share))
            : PortableMath.Lerp(low, high, share)),
        high,
    ];
}
