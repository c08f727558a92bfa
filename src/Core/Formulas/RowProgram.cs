using System.Runtime.CompilerServices;
using ChaosOpt.Formulas.Emitting;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Numerics;

namespace ChaosOpt.Formulas;

/// <summary>Formulas as machine code that computes one point over many rows of a table. Threads share it.</summary>
internal sealed class RowProgram
{
    private readonly Kernel kernel;
    private readonly int scratchLength;
    private readonly int slotCount;
    private readonly int outputCount;

    /// <summary>Finishes and compiles a program that has no outputs yet.</summary>
    public RowProgram(ProgramBuilder program, Node[] outputs, int slotCount, RowTable table)
    {
        (this.slotCount, outputCount, Table, Root) = (slotCount, outputs.Length, table, program.Root);
        for (int row = 0; row < outputs.Length; row++)
        {
            program.Output(row, outputs[row]);
        }

        Cost = program.Finish();
        program.LoopOverRows(table.Columns);
        var plan = new KernelPlan(program.Root);
        kernel = KernelEmitter.Emit(program.Root, plan);
        scratchLength = plan.ScratchLength;
    }

    public RowTable Table { get; private set; }

    /// <summary>The program's instructions.</summary>
    public Block Root { get; }

    /// <summary>Roughly the arithmetic operations for one row.</summary>
    public double Cost { get; }

    /// <summary>The same machine code over another table with the same columns.</summary>
    public RowProgram Over(RowTable table)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(table.Columns, Table.Columns);
        var copy = (RowProgram)MemberwiseClone();
        copy.Table = table;
        return copy;
    }

    /// <summary>Computes the outputs of one point, each as a run of <paramref name="count"/> numbers.</summary>
    /// <param name="points">A row for each slot.</param>
    /// <param name="member">The point's column.</param>
    /// <param name="first">The table's first row to compute, a multiple of <see cref="LaneMatrix.Padding"/>.</param>
    /// <param name="count">How many rows, also such a multiple: the table's padding counts.</param>
    /// <param name="outputs">Receives the runs, one after another.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(LaneMatrix points, int member, int first, int count, Span<double> outputs)
    {
        // The kernel checks no bounds.
        if (points.Rows < slotCount || (uint)member >= points.Stride || outputs.Length < outputCount * count
            || count <= 0 || (first | count) % LaneMatrix.Padding != 0 || first + count > LaneMatrix.Pad(Table.Rows))
        {
            throw new ArgumentException("The point, the rows or the outputs do not suit the program.");
        }

        kernel(
            ref points.Data[member],
            (nint)points.Stride * sizeof(double),
            ref outputs[0],
            (nint)count * sizeof(double),
            ref KernelScratch.Of(scratchLength),
            ref Table[first, 0]);
    }
}
