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

    private readonly Problem problem;
    private readonly FitFunction fit;
    private readonly FitSides sides;
    private readonly int[] sample;

    /// <summary>How many rows the work of one picture pays for.</summary>
    private readonly double affordable;

    /// <summary>The predictor's values at which the curve is drawn; none where there is no curve.</summary>
    private readonly double[] grid = [];

    private readonly Scale scale;

    public FitPlotter(Problem problem)
    {
        (this.problem, fit) = (problem, problem.Fit!);
        sides = FitSides.Compile(problem, MostSampled + MostOutliers);
        affordable = StudyViewer.MostWork / sides.Cost;
        sample = EvenSample.Of(fit.RowsUsed, (int)Math.Clamp(affordable, LaneMatrix.Padding, MostSampled));
        if (sides.Predictor is { } column)
        {
            (grid, scale) = Span(column, (int)Math.Min(CurvePoints, affordable));
        }
    }

    private RowTable Table => fit.Table;

    /// <summary>The picture at the point with these slots.</summary>
    public FitView Plot(double[] slots)
    {
        var point = new LaneMatrix(slots.Length, 1);
        point.WriteColumn(0, slots);
        (int[] largest, int scanned) = sample.Length == fit.RowsUsed ? ([], fit.RowsUsed) : LargestResiduals(point);
        int[] rows = [.. sample, .. largest.Except(sample).Order()];
        (double[] observed, double[] fitted, double[] weights) =
            sides.Compute(point, rows.Length, (row, column) => Table[rows[row], column]);
        return new FitView
        {
            Left = sides.Observed,
            Predictor = sides.Predictor is { } named ? fit.Data.Columns[named].Name : null,
            Weights = ((FitObjective)problem.Objective).Weights is { } formula ? ObjectiveView.Line(formula) : null,
            Rows = fit.RowsUsed,
            Scanned = scanned,
            Outliers = rows.Length - sample.Length,
            Numbers = [.. rows.Select(row => row + 1)],
            X = sides.Predictor is { } predictor ? [.. rows.Select(row => Table[row, predictor])] : null,
            Observed = observed,
            Fitted = fitted,
            Residuals = [.. observed.Select((value, i) => (value - fitted[i]) * Math.Sqrt(weights[i]))],
            Scale = scale,
            Curve = grid is [] ? null : Curve(point),
        };
    }

    /// <summary>Null where the model has next to no values between the rows, as when the column is an index.</summary>
    private FitCurve? Curve(LaneMatrix point)
    {
        double[] values = sides
            .Compute(point, grid.Length, (row, column) => column == sides.Predictor ? grid[row] : Table[0, column])
            .Fitted;
        return values.Count(double.IsFinite) > values.Length / 4 ? new FitCurve(grid, values) : null;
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

    /// <summary>Even steps over a column's range, or its logarithm where the rows would crowd at one end.</summary>
    private (double[] Grid, Scale Scale) Span(int column, int points)
    {
        IEnumerable<double> all = Enumerable.Range(0, fit.RowsUsed).Select(row => Table[row, column]);
        (double low, double high) = (all.Min(), all.Max());
        double median = sample.Select(row => Table[row, column]).Order().ElementAt(sample.Length / 2);
        bool isLog = low > 0 && high >= 100 * low && median < 0.1 * high;
        IEnumerable<double> steps = Enumerable.Range(1, Math.Max(0, points - 2)).Select(i => i / (points - 1.0))
            .Select(share => isLog
                ? PortableMath.Exp(PortableMath.Lerp(PortableMath.Log(low), PortableMath.Log(high), share))
                : PortableMath.Lerp(low, high, share));
        bool hasCurve = points >= FewestCurvePoints && low < high;
        return (hasCurve ? [low, .. steps, high] : [], isLog ? Scale.Log : Scale.Linear);
    }
}
