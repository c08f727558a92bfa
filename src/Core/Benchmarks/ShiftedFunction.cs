using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Benchmarks;

/// <summary>Moves a function, so that what lay at <paramref name="from"/> lies at <paramref name="to"/>.</summary>
internal sealed class ShiftedFunction(IBatchFunction function, double[] from, double[] to) : IBatchFunction
{
    /// <summary>A batch passes through in blocks, so that the copy stays small however large the batch is.</summary>
    private const int Block = LaneMatrix.Padding;

    [ThreadStatic]
    private static LaneMatrix? movedPoints;

    [ThreadStatic]
    private static LaneMatrix? blockValues;

    public int OutputCount => 1;

    public double Cost => function.Cost + (2 * from.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(LaneMatrix points, int count, LaneMatrix outputs)
    {
        if (movedPoints is null || movedPoints.Rows < from.Length)
        {
            movedPoints = new LaneMatrix(from.Length, Block);
        }

        LaneMatrix moved = movedPoints;
        LaneMatrix values = blockValues ??= new LaneMatrix(1, Block);
        for (int first = 0; first < count; first += Block)
        {
            Move(points, first, moved.Data);
            function.Evaluate(moved, Math.Min(Block, count - first), values);
            values.Row(OutputRows.Value).CopyTo(outputs.Row(OutputRows.Value)[first..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(LaneMatrix points, int first, double[] moved)
    {
        double[] data = points.Data;
        int stride = points.Stride;
        for (int row = 0; row < from.Length; row++)
        {
            // Two steps rather than one offset, so that the new optimum maps exactly onto the old.
            var target = new Vector<double>(to[row]);
            var source = new Vector<double>(from[row]);
            for (int lane = 0; lane < Block; lane += Vector<double>.Count)
            {
                var x = new Vector<double>(data, (row * stride) + first + lane);
                (x - target + source).CopyTo(moved, (row * Block) + lane);
            }
        }
    }
}
