using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Formulas;
using ChaosOpt.Formulas.Binding;
using ChaosOpt.Formulas.Derivatives;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Numerics;

namespace ChaosOpt.Fits;

/// <summary>
/// A compiled fit. A residual is the root of its row's weight times (left − right), and a point's value is the sum of
/// their squares, or of a robust loss. That has the same bits in any batch and at any vector width.
/// Threads share it.
/// </summary>
/// <param name="residuals">Gives the residuals.</param>
/// <param name="rows">The data as they were read.</param>
/// <param name="columns">Their names.</param>
/// <param name="spread">The weighted sum of squares of the left side about its mean; 0 where it has none.</param>
internal sealed class FitFunction(RowProgram residuals, FitRows rows, ColumnScope columns, double spread)
{
    /// <summary>The rows that are computed and summed together. Every value's last bits depend on it.</summary>
    public const int BlockRows = 256;

    public FitRows Data => rows;

    public ColumnScope Columns => columns;

    public double Spread => spread;

    /// <summary>The rows in the sum. Its first columns are those of <see cref="Data"/>.</summary>
    public RowTable Table => residuals.Table;

    /// <summary>The instructions that give a row's residual.</summary>
    public Block Root => residuals.Root;

    public int RowsUsed => residuals.Table.Rows;

    public int RowsLeftOut => rows.LeftOut + rows.Count - RowsUsed;

    /// <summary>Null for the plain sum of squares.</summary>
    public RobustLoss? Loss { get; init; }

    public required ModelShape Shape { get; init; }

    /// <summary>
    /// The weighted mean square of the left side, by which residuals round; 0 where it has a variable.
    /// </summary>
    public double LeftSquare { get; init; }

    /// <summary>
    /// The ranges of the model's columns that are not constant. The first use takes a pass over them.
    /// </summary>
    public ColumnRange[] Predictors => field ??=
    [
        .. Enumerable.Range(0, rows.Columns.Count).Where(Shape.Predictors.Contains)
            .Select(column => ColumnRange.Of(Table, column)).Where(range => range.Low < range.High),
    ];

    /// <summary>Roughly the arithmetic operations for one point.</summary>
    public double Cost => (residuals.Cost + (Loss is null ? 2 : 25)) * LaneMatrix.Pad(RowsUsed);

    /// <summary>The same fit over those of its rows, for a search. Nothing is compiled again.</summary>
    public FitFunction Over(int[] sample) => new(residuals.Over(Table.Select(sample)), rows, columns, 0)
    {
        Loss = Loss,
        Shape = Shape,
        LeftSquare = LeftSquare,
    };

    /// <summary>Whether two values differ by no more than rounding and the precision of a descent.</summary>
    public bool Ties(double one, double other)
    {
        double lower = Math.Min(one, other), rounding = 1e-26 * LeftSquare;
        return Math.Abs(one - other) <= (1e-9 * lower) + (2 * Math.Sqrt(lower * rounding)) + (RowsUsed * rounding);
    }

    /// <summary>What one block of residuals adds to the value.</summary>
    public double Sum(Span<double> run) => Loss?.Sum(run) ?? OrderedSum.Dot(run, run);

    /// <summary>
    /// The triangular factor of the residuals' exact derivatives by those slots, with the residuals as a last column.
    /// With a robust loss that holds their influence. A column that is not finite becomes zeros, and is marked.
    /// </summary>
    public (LaneMatrix R, bool[] Broken) Differentiate(ReadOnlySpan<double> point, int[] slots)
    {
        int size = slots.Length + 1;
        var points = new LaneMatrix(point.Length, 1);
        points.WriteColumn(0, point);
        var interpreter = new Interpreter(Root, point, Table);
        var block = new LaneMatrix(size, BlockRows);
        var r = new LaneMatrix(size, size);
        bool[]? broken = null;
        for (int first = 0; first < RowsUsed; first += BlockRows)
        {
            int length = Residuals(points, 0, first, block.Row(slots.Length)).Length;
            Loss?.ToInfluence(block.Row(slots.Length)[..length]);
            for (int column = 0; column < slots.Length; column++)
            {
                interpreter.Differentiate(0, slots[column], first, block.Row(column)[..length]);
                ClearPadding(block.Row(column)[..length], first);
            }

            TriangularFactor.AbsorbFinite(r, size, block, length, ref broken);
        }

        TriangularFactor.ClearColumns(r, size, broken);
        return (r, broken ?? new bool[size]);
    }

    /// <summary>
    /// Under a robust loss, the sum of the residuals' squares, and the deviation that takes the place of theirs in the
    /// standard errors (Huber, 1981): that of their influence ψ, over the mean of ψ′, corrected for few rows.
    /// </summary>
    public (double Squares, double Deviation) RobustScatter(ReadOnlySpan<double> point, int parameters)
    {
        var points = new LaneMatrix(point.Length, 1);
        points.WriteColumn(0, point);
        var block = new LaneMatrix(3, BlockRows);
        block.Row(2).Fill(1);
        double squares = 0, influence = 0, mean = 0, meanSquare = 0;
        for (int first = 0; first < RowsUsed; first += BlockRows)
        {
            Span<double> run = Residuals(points, 0, first, block.Row(0)), slopes = block.Row(1)[..run.Length];
            squares += OrderedSum.Dot(run, run);
            for (int v = 0; v < Lanes.Of(run).Length; v++)
            {
                Lanes.Of(slopes)[v] = Loss!.Slopes(Lanes.Of(run)[v]).Curvature;
            }

            ClearPadding(slopes, first);
            Loss!.ToInfluence(run);
            influence += OrderedSum.Dot(run, run);
            mean += OrderedSum.Dot(slopes, block.Row(2)) / RowsUsed;
            meanSquare += OrderedSum.Dot(slopes, slopes) / RowsUsed;
        }

        double correction = 1 + (parameters * ((meanSquare / (mean * mean)) - 1) / RowsUsed);
        return (squares, mean > 0 ? correction * Math.Sqrt(influence / (RowsUsed - parameters)) / mean : double.NaN);
    }

    /// <summary>One block of a point's residuals, filled up with zeros to a multiple of eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Residuals(LaneMatrix points, int member, int first, Span<double> block)
    {
        Span<double> run = block[..LaneMatrix.Pad(Math.Min(Math.Min(BlockRows, block.Length), RowsUsed - first))];
        residuals.Run(points, member, first, run.Length, run);
        ClearPadding(run, first);
        return run;
    }

    /// <summary>It writes whole vectors, since reading one back after narrower writes stalls the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ClearPadding(Span<double> run, int first)
    {
        int used = RowsUsed - first;
        Span<Vector<double>> vectors = Lanes.Of(run);
        for (int v = used / Vector<double>.Count; v < vectors.Length; v++)
        {
            var left = new Vector<long>(used - (v * Vector<double>.Count));
            vectors[v] &= Vector.AsVectorDouble(Vector.LessThan(Vector<long>.Indices, left));
        }
    }
}
