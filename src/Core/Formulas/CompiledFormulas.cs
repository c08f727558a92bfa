using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChaosOpt.Formulas.Derivatives;
using ChaosOpt.Formulas.Emitting;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Formulas;

/// <summary>
/// A study's formulas as machine code, which fills <see cref="OutputRows"/>. The value's row is left untouched where
/// there is no formula.
/// </summary>
internal sealed class CompiledFormulas(
    Kernel kernel, Block root, int slotCount, int scratchLength, double cost, IReadOnlyList<ConstraintRow> constraints)
    : IBatchFunction
{
    public IReadOnlyList<ConstraintRow> Constraints => constraints;

    /// <summary>The program's instructions.</summary>
    public Block Root => root;

    public bool MayHaveKinks => root.Instructions.Exists(KinkFinder.IsKink);

    public int OutputCount => OutputRows.CountWith(constraints.Count);

    public double Cost => cost;

    public void Evaluate(LaneMatrix points, int count, LaneMatrix outputs)
    {
        // The kernel checks no bounds.
        ArgumentOutOfRangeException.ThrowIfLessThan(points.Rows, slotCount);
        ArgumentOutOfRangeException.ThrowIfLessThan(outputs.Rows, OutputCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Math.Min(points.Stride, outputs.Stride));
        ref Vector<double> scratch = ref KernelScratch.Of(scratchLength);
        ref double inputs = ref MemoryMarshal.GetArrayDataReference(points.Data);
        for (int column = 0; column < count; column += Vector<double>.Count)
        {
            kernel(
                ref Unsafe.Add(ref inputs, column),
                (nint)points.Stride * sizeof(double),
                ref outputs.Data[column],
                (nint)outputs.Stride * sizeof(double),
                ref scratch,
                ref Unsafe.NullRef<double>());
        }
    }

    /// <summary>The first operation that makes the value not finite or a constraint NaN; null if none does.</summary>
    public string? ExplainFailure(ReadOnlySpan<double> slots)
    {
        var interpreter = new Interpreter(root, slots);
        interpreter.Run();
        return Enumerable.Range(0, OutputCount).Select(row => interpreter.Output(row) is { } output
                && (row == OutputRows.Value ? !double.IsFinite(output.Value[0]) : double.IsNaN(output.Value[0]))
                ? output.Cause
                : null)
            .FirstOrDefault(cause => cause is not null);
    }

    /// <summary>The value of a formula of one variable, in each lane.</summary>
    public Vector<double> ValueAt(Vector<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(slotCount, 1);
        Span<Vector<double>> outputs = stackalloc Vector<double>[OutputCount];
        kernel(
            ref Unsafe.As<Vector<double>, double>(ref x),
            Vector<byte>.Count,
            ref Unsafe.As<Vector<double>, double>(ref outputs[0]),
            Vector<byte>.Count,
            ref KernelScratch.Of(scratchLength),
            ref Unsafe.NullRef<double>());
        return outputs[OutputRows.Value];
    }
}

/// <summary>One output row of a constraint. An inequality holds where its row is at most 0.</summary>
/// <param name="Text">The comparison, as the user wrote it.</param>
/// <param name="IsEquality">Whether the row is the signed difference of two sides that should be equal.</param>
/// <param name="UsesOutputs">Whether it needs a worker's answer, as opposed to the variables alone.</param>
internal sealed record ConstraintRow(string Text, bool IsEquality, bool UsesOutputs = false);
