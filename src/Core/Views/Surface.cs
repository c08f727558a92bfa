using ChaosOpt.Fits;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using static System.FormattableString;

namespace ChaosOpt.Views;

/// <summary>The objective at the middles of a grid's cells over two coordinates. They run along x first.</summary>
/// <param name="XEdges">The places of the columns' edges.</param>
/// <param name="YEdges">Those of the rows'.</param>
/// <param name="Values">NaN where an evaluation fails. Null where only users' code knows them.</param>
/// <param name="Infeasible">A 1 for each cell that misses a constraint, else a 0. Empty without constraints.</param>
/// <param name="Note">What the picture leaves out.</param>
internal sealed record Surface(double[] XEdges, double[] YEdges, double[]? Values, string Infeasible, string? Note)
{
    private const int ShortestSide = 12;

    /// <summary>A large fit gives up rows before its grid gets coarser than this.</summary>
    private const int FitSide = 96;

    private const int FewestRows = 256;

    /// <summary>What it costs to set out one slot, or to judge one constraint, in operations.</summary>
    private const int Handling = 8;

    private const int BatchSize = 32;

    /// <summary>Null where nothing can be computed, or not in <see cref="StudyViewer.MostWork"/>.</summary>
    public static Surface? Of(Problem problem, PlotAxis x, PlotAxis y, int longestSide)
    {
        if (!HasValues(problem) && problem.Constraints.Count == 0)
        {
            return null;
        }

        Problem drawn = Lighten(problem);
        double cost = drawn.Cost + (Handling * (drawn.Layout.SlotCount + drawn.Constraints.Count));
        int side = (int)Math.Min(longestSide, Math.Sqrt(StudyViewer.MostWork / cost));
        if (side < ShortestSide)
        {
            return null;
        }

        (double[] xEdges, double[] xs) = x.Divide(side);
        (double[] yEdges, double[] ys) = y.Divide(side);
        (double[] values, bool[] missed) = Scan(drawn, xs, ys);
        double factor = drawn == problem ? 1 : (double)problem.Fit!.RowsUsed / drawn.Fit!.RowsUsed;
        string?[] notes =
        [
            HasValues(problem) ? null : Absence(problem),
            drawn == problem ? null : Invariant(
                $"The values are estimated from {drawn.Fit!.RowsUsed:N0} of the {problem.Fit!.RowsUsed:N0} rows."),
            missed.Contains(false) ? null : "No cell is feasible at its middle, so any feasible region is smaller.",
        ];
        return new Surface(
            xEdges,
            yEdges,
            HasValues(problem) ? [.. values.Select(value => factor * value)] : null,
            problem.Constraints.Count == 0 ? "" : string.Concat(missed.Select(miss => miss ? '1' : '0')),
            notes.Any(note => note is not null) ? string.Join(' ', notes.OfType<string>()) : null);
    }

    /// <summary>Why the objective is not drawn.</summary>
    public static string Absence(Problem problem) => HasValues(problem)
        ? "The objective takes too long to be drawn over a grid."
        : "The objective is not drawn, since each value would need an extra evaluation.";

    private static bool HasValues(Problem problem) => problem.Objective is not (WorkerObjective or FunctionObjective);

    /// <summary>The problem itself or, for a large fit, the same over a sample of its rows.</summary>
    private static Problem Lighten(Problem problem)
    {
        if (problem is not { Fit: FitFunction fit, Objective: FitObjective objective })
        {
            return problem;
        }

        double rows = Math.Max(FewestRows, StudyViewer.MostWork / (FitSide * FitSide) / (fit.Cost / fit.RowsUsed));
        if (rows >= fit.RowsUsed)
        {
            return problem;
        }

        int[] sample = EvenSample.Of(fit.RowsUsed, (int)rows);
        var sampled = new ArrayRows([.. fit.Data.Columns.Select(
            (column, place) => (column.Name, Array.ConvertAll(sample, row => fit.Table[row, place])))]);
        var data = new FitData(sampled with { Texts = fit.Data.Texts });
        return Problem.Create(objective with { Data = data }, problem.Variables);
    }

    private static (double[] Values, bool[] Missed) Scan(Problem problem, double[] xs, double[] ys)
    {
        double[] values = new double[xs.Length * ys.Length];
        bool[] missed = new bool[values.Length];
        var positions = new LaneMatrix(2, BatchSize);
        var outputs = OutputRows.Create(problem.Constraints.Count, BatchSize);
        LaneMatrix? scratch = null;

        // No middle meets an equality, so a cell counts where the sides have changed places since a neighbour.
        sbyte[,] signs = new sbyte[problem.Constraints.Count, xs.Length];
        Axis[] axes = problem.Space.Axes;
        for (int first = 0; first < values.Length; first += BatchSize)
        {
            int count = Math.Min(BatchSize, values.Length - first);
            for (int i = 0; i < count; i++)
            {
                positions.WriteColumn(i, [xs[(first + i) % xs.Length], ys[(first + i) / xs.Length]]);
            }

            problem.Compute(problem.Space.Decode(positions, count, ref scratch), count, outputs);
            for (int i = 0; i < count; i++)
            {
                (int cell, int column) = (first + i, (first + i) % xs.Length);
                double height = outputs[OutputRows.Value, i];
                values[cell] = double.IsFinite(height) ? height : double.NaN;
                for (int row = 0; row < problem.Constraints.Count; row++)
                {
                    double value = outputs[OutputRows.Constraint(row), i];
                    sbyte sign = (sbyte)(value > 0 ? 1 : value < 0 ? -1 : 0);
                    bool crosses = (!axes[1].IsDiscrete && sign * signs[row, column] < 0)
                        || (!axes[0].IsDiscrete && column > 0 && sign * signs[row, column - 1] < 0);
                    signs[row, column] = sign;
                    missed[cell] |= !(problem.Excess(row, value) <= 0 || (crosses && problem.IsEquality(row)));
                    values[cell] = double.IsNaN(value) ? double.NaN : values[cell];
                }
            }
        }

        return (values, missed);
    }
}
