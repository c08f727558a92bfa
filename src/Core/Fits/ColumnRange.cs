using System.Runtime.CompilerServices;
using ChaosOpt.Formulas;

namespace ChaosOpt.Fits;

/// <summary>The lowest and the highest number in a column of a fit's table, and their rows.</summary>
internal sealed record ColumnRange(int Column, double Low, double High, int LowRow, int HighRow)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ColumnRange Of(RowTable table, int column)
    {
        (double low, double high, int lowRow, int highRow) = (table[0, column], table[0, column], 0, 0);
        for (int row = 1; row < table.Rows; row++)
        {
            double x = table[row, column];
            (low, lowRow) = x < low ? (x, row) : (low, lowRow);
            (high, highRow) = x > high ? (x, row) : (high, highRow);
        }

        return new ColumnRange(column, low, high, lowRow, highRow);
    }
}
