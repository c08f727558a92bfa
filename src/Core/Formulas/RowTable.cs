using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;

namespace ChaosOpt.Formulas;

/// <summary>A fit's numbers as its kernels read them: a vector of rows from each column in turn, and so on.</summary>
internal sealed class RowTable(int columns, int rows)
{
    public int Columns => columns;

    public int Rows { get; private set; } = rows;

    public double[] Data { get; } = new double[checked(columns * LaneMatrix.Pad(rows))];

    public ref double this[int row, int column] => ref Data[PlaceOf(row, column)];

    /// <summary>A column's values in the vector of rows that starts there.</summary>
    public Vector<double> VectorAt(int row, int column) => new(Data, PlaceOf(row, column));

    /// <summary>A table of those rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowTable Select(int[] sample)
    {
        var table = new RowTable(columns, sample.Length);
        for (int row = 0; row < sample.Length; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                table[row, column] = this[sample[row], column];
            }
        }

        table.EndAt(sample.Length);
        return table;
    }

    public void CopyRow(int from, int to)
    {
        for (int column = 0; column < columns; column++)
        {
            this[to, column] = this[from, column];
        }
    }

    /// <summary>Keeps the first rows, and pads them with the last, so that spare lanes hold ordinary numbers.</summary>
    public void EndAt(int count)
    {
        Rows = count;
        for (int row = count; row < LaneMatrix.Pad(count); row++)
        {
            CopyRow(count - 1, row);
        }
    }

    private int PlaceOf(int row, int column)
    {
        int lane = row & (Vector<double>.Count - 1);
        return ((row - lane) * columns) + (column * Vector<double>.Count) + lane;
    }
}
