using ChaosOpt.Formulas.Derivatives;
using ChaosOpt.Numerics;

namespace ChaosOpt.Fits;

/// <summary>Finds out why a fit has no finite value at a point.</summary>
internal static class FitFailure
{
    /// <summary>The first operation that spoils a residual, and the first row in which one does.</summary>
    public static string Explain(FitFunction fit, ReadOnlySpan<double> slots)
    {
        if (FirstSpoiltRow(fit, slots) is not { } row)
        {
            return "the sum of squares is too large for a double";
        }

        var interpreter = new Interpreter(fit.Root, slots, fit.Table);
        interpreter.Run(row: row);

        // The table lacks the rows whose weight is 0. An earlier row with the same numbers would have failed first.
        int inData = Enumerable.Range(row, fit.Data.Count - row).First(candidate =>
            fit.Data.Columns.Index().All(each => each.Item.Values[candidate] == fit.Table[row, each.Index]));
        return $"{interpreter.Output(0)!.Cause}, {fit.Data.At(inData)}";
    }

    private static int? FirstSpoiltRow(FitFunction fit, ReadOnlySpan<double> slots)
    {
        var point = new LaneMatrix(slots.Length, 1);
        point.WriteColumn(0, slots);
        double[] block = new double[FitFunction.BlockRows];
        for (int first = 0; first < fit.RowsUsed; first += block.Length)
        {
            int length = fit.Residuals(point, 0, first, block).Length;
            if (Array.FindIndex(block, 0, length, residual => !double.IsFinite(residual)) is >= 0 and int place)
            {
                return first + place;
            }
        }

        return null;
    }
}
