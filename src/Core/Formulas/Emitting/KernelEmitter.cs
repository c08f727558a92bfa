using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using ChaosOpt.Formulas.Instructions;
using Lanes = System.Numerics.Vector<double>;

namespace ChaosOpt.Formulas.Emitting;

/// <summary>
/// Computes one vector of points. References are to its lanes in row 0; strides are in bytes. A fit's kernel takes one
/// point, and fills the outputs' whole stride from the rows of a <see cref="RowTable"/> that start at the columns.
/// </summary>
internal delegate void Kernel(
    ref double inputs, nint inputStride, ref double outputs, nint outputStride, ref Lanes scratch, ref double columns);

/// <summary>Writes one method of a program as IL, which the JIT turns into vector instructions.</summary>
internal sealed class KernelEmitter
{
    /// <summary>Above this many instructions, functions are called: inlining them all would stall the JIT.</summary>
    private const int LargestInlinedProgram = 200;

    private static readonly Type[] Parameters =
    [
        typeof(double).MakeByRefType(), typeof(nint), typeof(double).MakeByRefType(), typeof(nint),
        typeof(Lanes).MakeByRefType(), typeof(double).MakeByRefType(),
    ];

    private static readonly MethodInfo Broadcast = new Func<double, Lanes>(Vector.Create).Method;

    private readonly DynamicMethod method = new("Formula", null, Parameters, typeof(KernelEmitter).Module, true);
    private readonly Dictionary<Node, LocalBuilder> locals = [];
    private readonly KernelPlan plan;
    private readonly ILGenerator il;

    private KernelEmitter(KernelPlan plan)
    {
        this.plan = plan;
        method.InitLocals = false;
        il = method.GetILGenerator();
    }

    private enum Argument
    {
        Inputs,
        InputStride,
        Outputs,
        OutputStride,
        Scratch,
        Columns,
    }

    public static Kernel Emit(Block root, KernelPlan plan)
    {
        var emitter = new KernelEmitter(plan);
        emitter.EmitBlock(root);
        return emitter.Finish();
    }

    private static Type TypeOf(Node node) => node is CounterNode ? typeof(long) : typeof(Lanes);

    /// <summary>Making the delegate runs the JIT now, and not on the stack of the first caller.</summary>
    private Kernel Finish()
    {
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Kernel>();
    }

    private void EmitBlock(Block block)
    {
        if (plan.PartsOf(block) is not { } parts)
        {
            block.Instructions.ForEach(EmitInstruction);
            return;
        }

        foreach (List<Instruction> part in parts)
        {
            var callee = new KernelEmitter(plan);
            part.ForEach(callee.EmitInstruction);
            callee.Finish();
            for (Argument argument = Argument.Inputs; argument <= Argument.Columns; argument++)
            {
                Push(argument);
            }

            il.Emit(OpCodes.Call, callee.method);
        }
    }

    private void EmitInstruction(Instruction instruction)
    {
        switch (instruction)
        {
            case ApplyNode apply:
                Array.ForEach(apply.Operands, Push);
                Call(apply.Operation);
                Keep(apply);
                break;
            case GatherNode gather:
                PushRow(Argument.Inputs, gather.Field.Offset);
                Push(Argument.InputStride);
                il.Emit(OpCodes.Ldc_I4, gather.Field.Length);
                il.Emit(OpCodes.Ldc_I4, plan.IsOverRows ? 0 : 1);
                Push(gather.Operands[0]);
                Call(nameof(LaneOperations.Gather));
                Keep(gather);
                break;
            case LoopNode loop:
                EmitLoop(loop);
                break;
            case RowLoopNode rows:
                EmitRowLoop(rows);
                break;
            case OutputNode output:
                PushRow(Argument.Outputs, output.Row);
                Push(output.Operands[0]);
                il.Emit(OpCodes.Stobj, typeof(Lanes));
                break;
        }
    }

    private void EmitLoop(LoopNode loop)
    {
        LocalBuilder last = il.DeclareLocal(typeof(long));
        Label body = il.DefineLabel();
        Label test = il.DefineLabel();
        Push(ProgramBuilder.Constant(loop.Syntax.IsSum ? 0 : 1));
        Keep(loop);
        PushBound(loop.Operands[0]);
        Keep(loop.Counter);
        PushBound(loop.Operands[1]);
        il.Emit(OpCodes.Stloc, last);
        il.Emit(OpCodes.Br, test);

        il.MarkLabel(body);
        EmitBlock(loop.Body);
        PushKept(loop);
        Push(loop.Operands[2]);
        Call(loop.Syntax.IsSum ? Operation.Add : Operation.Multiply);
        Keep(loop);
        PushKept(loop.Counter);
        il.Emit(OpCodes.Ldc_I8, 1L);
        il.Emit(OpCodes.Add);
        Keep(loop.Counter);

        il.MarkLabel(test);
        PushKept(loop.Counter);
        il.Emit(OpCodes.Ldloc, last);
        il.Emit(OpCodes.Ble, body);
    }

    private void EmitRowLoop(RowLoopNode rows)
    {
        LocalBuilder bytesLeft = il.DeclareLocal(typeof(nint));
        Label body = il.DefineLabel();
        Push(Argument.OutputStride);
        il.Emit(OpCodes.Stloc, bytesLeft);

        il.MarkLabel(body);
        EmitBlock(rows.Body);
        PushVector(Argument.Columns, rows.Columns);
        il.Emit(OpCodes.Starg_S, (byte)Argument.Columns);
        PushVector(Argument.Outputs, 1);
        il.Emit(OpCodes.Starg_S, (byte)Argument.Outputs);
        il.Emit(OpCodes.Ldloc, bytesLeft);
        il.Emit(OpCodes.Ldc_I4, Vector<byte>.Count);
        il.Emit(OpCodes.Sub);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Stloc, bytesLeft);
        il.Emit(OpCodes.Brtrue, body);
    }

    private void Call(string operation) => il.Emit(OpCodes.Call, typeof(LaneOperations).GetMethod(operation)!);

    private void Call(Operation operation)
    {
        if (plan.Size <= LargestInlinedProgram || operation.Method.DeclaringType == typeof(Vector))
        {
            il.Emit(OpCodes.Call, operation.Method);
            return;
        }

        // IL cannot forbid inlining at a call, but the JIT never inlines through an address.
        il.Emit(OpCodes.Ldc_I8, (long)operation.Method.MethodHandle.GetFunctionPointer());
        il.Emit(OpCodes.Conv_I);
        Type[] operands = [.. Enumerable.Repeat(typeof(Lanes), operation.Arity)];
        il.EmitCalli(OpCodes.Calli, CallingConventions.Standard, typeof(Lanes), operands, null);
    }

    private void Push(Argument argument) => il.Emit(OpCodes.Ldarg_S, (byte)argument);

    private void Push(Node node)
    {
        switch (node)
        {
            case ConstantNode:
                il.Emit(OpCodes.Ldc_R8, node.Value);
                il.Emit(OpCodes.Call, Broadcast);
                break;
            case CounterNode:
                PushKept(node);
                il.Emit(OpCodes.Conv_R8);
                il.Emit(OpCodes.Call, Broadcast);
                break;
            case ColumnNode column:
                PushVector(Argument.Columns, column.Column);
                il.Emit(OpCodes.Ldobj, typeof(Lanes));
                break;
            case InputNode input when plan.IsOverRows:
                PushAddress(input);
                il.Emit(OpCodes.Ldind_R8);
                il.Emit(OpCodes.Call, Broadcast);
                break;
            case InputNode input:
                PushAddress(input);
                il.Emit(OpCodes.Ldobj, typeof(Lanes));
                break;
            default:
                PushKept(node);
                break;
        }
    }

    private void PushBound(Node bound)
    {
        if (bound is ConstantNode)
        {
            il.Emit(OpCodes.Ldc_I8, (long)bound.Value);
            return;
        }

        Push(bound);
        Call(nameof(LaneOperations.ToCounter));
    }

    private void PushAddress(InputNode input)
    {
        long place = input.Index.Constant - 1;
        long last = input.Field.Length - 1;
        if (input.Index.Terms is [])
        {
            PushRow(Argument.Inputs, input.Field.Offset + (int)Math.Clamp(place, 0, last));
            return;
        }

        PushRow(Argument.Inputs, input.Field.Offset);
        il.Emit(OpCodes.Ldc_I8, place);
        foreach ((CounterNode counter, long factor) in input.Index.Terms)
        {
            PushKept(counter);
            il.Emit(OpCodes.Ldc_I8, factor);
            il.Emit(OpCodes.Mul);
            il.Emit(OpCodes.Add);
        }

        il.Emit(OpCodes.Ldc_I8, last);
        Call(nameof(LaneOperations.Confine));
        il.Emit(OpCodes.Conv_I);
        AddStrides(Argument.Inputs);
    }

    private void PushRow(Argument matrix, int row)
    {
        Push(matrix);
        il.Emit(OpCodes.Ldc_I4, row);
        AddStrides(matrix);
    }

    private void AddStrides(Argument matrix)
    {
        Push(matrix == Argument.Inputs ? Argument.InputStride : Argument.OutputStride);
        il.Emit(OpCodes.Mul);
        il.Emit(OpCodes.Add);
    }

    /// <summary>Stores the top of the stack as that node's value.</summary>
    private void Keep(Node node)
    {
        if (!locals.TryGetValue(node, out LocalBuilder? local))
        {
            locals[node] = local = il.DeclareLocal(TypeOf(node));
        }

        il.Emit(OpCodes.Stloc, local);
        if (plan.IsInScratch(node, out int place))
        {
            PushVector(Argument.Scratch, place);
            il.Emit(OpCodes.Ldloc, local);
            il.Emit(OpCodes.Stobj, TypeOf(node));
        }
    }

    private void PushKept(Node node)
    {
        if (!locals.TryGetValue(node, out LocalBuilder? local) && plan.IsInScratch(node, out int place))
        {
            PushVector(Argument.Scratch, place);
            il.Emit(OpCodes.Ldobj, TypeOf(node));
            return;
        }

        il.Emit(OpCodes.Ldloc, local!);
    }

    /// <summary>The address of the vector at that place after an argument.</summary>
    private void PushVector(Argument first, int place)
    {
        Push(first);
        il.Emit(OpCodes.Ldc_I4, place * Vector<byte>.Count);
        il.Emit(OpCodes.Add);
    }
}
