using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json.Serialization;

namespace ChaosOpt.Numerics;

/// <summary>
/// Points laid out for vector instructions: a column for each point and a contiguous row for each coordinate, so
/// that one vector holds the same coordinate of neighbouring points.
/// </summary>
internal sealed class LaneMatrix
{
    /// <summary>
    /// Rows are padded to a multiple of this, the widest vector's count of doubles. The layout, and with it the use
    /// of random numbers, is therefore the same on every machine.
    /// </summary>
    public const int Padding = 8;

    public LaneMatrix(int rows, int columns)
        : this(rows, Pad(columns), new double[checked(rows * Pad(columns))])
    {
    }

    [JsonConstructor]
    private LaneMatrix(int rows, int stride, double[] data)
    {
        Rows = rows;
        Stride = stride;
        Data = data;
    }

    public int Rows { get; }

    /// <summary>The padded length of a row.</summary>
    public int Stride { get; }

    public double[] Data { get; }

    public ref double this[int row, int column] => ref Data[(row * Stride) + column];

    public static int Pad(int columns) => (columns + Padding - 1) / Padding * Padding;

    /// <summary>How many of this machine's vectors cover that many columns.</summary>
    public static int VectorsFor(int columns) => (columns + Vector<double>.Count - 1) / Vector<double>.Count;

    public LaneMatrix Copy() => new(Rows, Stride, [.. Data]);

    public Span<double> Row(int row) => Data.AsSpan(row * Stride, Stride);

    public Span<Vector<double>> Vectors(int row) => MemoryMarshal.Cast<double, Vector<double>>(Row(row));

    /// <summary>A copy of one column.</summary>
    public double[] Column(int column)
    {
        double[] values = new double[Rows];
        ReadColumn(column, values);
        return values;
    }

    public void ReadColumn(int column, Span<double> point)
    {
        for (int row = 0; row < point.Length; row++)
        {
            point[row] = this[row, column];
        }
    }

    public void WriteColumn(int column, ReadOnlySpan<double> point)
    {
        for (int row = 0; row < point.Length; row++)
        {
            this[row, column] = point[row];
        }
    }

    /// <summary>Writes the point into every column.</summary>
    public void FillColumns(ReadOnlySpan<double> point)
    {
        for (int row = 0; row < point.Length; row++)
        {
            Row(row).Fill(point[row]);
        }
    }

    public void CopyColumn(int column, LaneMatrix source, int sourceColumn)
    {
        for (int row = 0; row < Rows; row++)
        {
            this[row, column] = source[row, sourceColumn];
        }
    }
}
