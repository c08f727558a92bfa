using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Formulas;
using ChaosOpt.Formulas.Binding;
using ChaosOpt.Formulas.Derivatives;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Fits;

/// <summary>
/// A compiled fit. A residual is the root of its row's weight times (left − right), and a point's value is the sum of
/// their squares. That has the same bits in any batch and at any vector width. Threads share it.
/// </summary>
/// <param name="residuals">Gives the residuals.</param>
/// <param name="rows">The data as they were read.</param>
/// <param name="columns">Their names.</param>
/// <param name="spread">The weighted sum of squares of the left side about its mean; 0 where it has none.</param>
internal sealed class FitFunction(RowProgram residuals, FitRows rows, ColumnScope columns, double spread)
{
    /// <summary>The rows that are computed and summed together. Every value's last bits depend on it.</summary>
    public const int BlockRows = 256;

    [ThreadStatic]
    private static LaneMatrix? threadBlock;

    [ThreadStatic]
    private static OrderedSum[]? threadSums;

    public FitRows Data => rows;

    public ColumnScope Columns => columns;

    public double Spread => spread;

    /// <summary>The rows in the sum. Its first columns are those of <see cref="Data"/>.</summary>
    public RowTable Table => residuals.Table;

    /// <summary>The instructions that give a row's residual.</summary>
    public Block Root => residuals.Root;

    public int RowsUsed => residuals.Table.Rows;

    public int RowsLeftOut => rows.LeftOut + rows.Count - RowsUsed;

    /// <summary>Roughly the arithmetic operations for one point.</summary>
    public double Cost => (residuals.Cost + 2) * LaneMatrix.Pad(RowsUsed);

    /// <summary>Writes the first points' values into row 0, and says how many: fewer after a cancellation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Evaluate(LaneMatrix points, int count, LaneMatrix outputs, CancellationToken cancellation)
    {
        Span<double> block = Block(1).Row(0);
        for (int member = 0; member < count; member++)
        {
            OrderedSum sum = default;
            for (int first = 0; first < RowsUsed; first += BlockRows)
            {
                Span<double> run = Residuals(points, member, first, block);
                sum.Add(OrderedSum.Dot(run, run));
            }

            outputs[OutputRows.Value, member] = sum.Total;
            if (cancellation.IsCancellationRequested)
            {
                return member + 1;
            }
        }

        return count;
    }

    /// <summary>
    /// Gives the values that <see cref="Evaluate"/> does, and the factor that
    /// <see cref="Evaluation.Evaluator.LinearizeAsync"/> describes. After a cancellation it has no value, and says 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Linearize(LaneMatrix points, int count, LaneMatrix outputs, LaneMatrix r, CancellationToken cancellation)
    {
        LaneMatrix block = Block(count);
        OrderedSum[] sums = threadSums?.Length >= count ? threadSums : threadSums = new OrderedSum[count];
        Array.Clear(sums, 0, count);
        Array.Clear(r.Data);
        bool[]? broken = null;
        for (int first = 0; first < RowsUsed; first += BlockRows)
        {
            if (cancellation.IsCancellationRequested)
            {
                return 0;
            }

            Span<double> origin = Residuals(points, 0, first, block.Row(count - 1));
            sums[0].Add(OrderedSum.Dot(origin, origin));
            for (int member = 1; member < count; member++)
            {
                Span<double> run = Residuals(points, member, first, block.Row(member - 1));
                sums[member].Add(OrderedSum.Dot(run, run));
                Span<Vector<double>> to = Lanes.Of(run), from = Lanes.Of(origin);
                for (int v = 0; v < to.Length; v++)
                {
                    to[v] -= from[v];
                }
            }

            AbsorbFinite(r, count, block, origin.Length, ref broken);
        }

        for (int member = 0; member < count; member++)
        {
            outputs[OutputRows.Value, member] = sums[member].Total;
        }

        TriangularFactor.ClearColumns(r, count, broken);
        return count;
    }

    /// <summary>
    /// The triangular factor of the residuals' exact derivatives by those slots, with the residuals as a last column.
    /// A column that is not finite becomes zeros, and is marked.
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
            for (int column = 0; column < slots.Length; column++)
            {
                interpreter.Differentiate(0, slots[column], first, block.Row(column)[..length]);
                ClearPadding(block.Row(column)[..length], first);
            }

            AbsorbFinite(r, size, block, length, ref broken);
        }

        TriangularFactor.ClearColumns(r, size, broken);
        return (r, broken ?? new bool[size]);
    }

    /// <summary>One block of a point's residuals, filled up with zeros to a multiple of eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Residuals(LaneMatrix points, int member, int first, Span<double> block)
    {
        Span<double> run = block[..LaneMatrix.Pad(Math.Min(BlockRows, RowsUsed - first))];
        residuals.Run(points, member, first, run.Length, run);
        ClearPadding(run, first);
        return run;
    }

    private static LaneMatrix Block(int count) =>
        threadBlock?.Rows >= count ? threadBlock : threadBlock = new LaneMatrix(count, BlockRows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AbsorbFinite(LaneMatrix r, int size, LaneMatrix block, int length, ref bool[]? broken)
    {
        for (int column = 0; column < size; column++)
        {
            // Zero times a number is NaN unless that is finite.
            Vector<double> zeros = Vector<double>.Zero;
            foreach (Vector<double> each in Lanes.Of(block.Row(column)[..length]))
            {
                zeros += each * Vector<double>.Zero;
            }

            if (zeros != Vector<double>.Zero)
            {
                (broken ??= new bool[size])[column] = true;
                block.Row(column).Clear();
            }
        }

        TriangularFactor.Absorb(r, size, block, length);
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
