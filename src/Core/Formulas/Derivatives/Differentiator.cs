using System.Numerics;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Space;
using Lanes = System.Numerics.Vector<double>;

namespace ChaosOpt.Formulas.Derivatives;

/// <summary>
/// Gives the exact derivatives of a <see cref="RowProgram"/>'s one output at a point, by running its instructions on
/// dual numbers. It runs once for a study, so it interprets them. It is not thread-safe.
/// </summary>
internal sealed class Differentiator
{
    private readonly Dictionary<Node, Dual> duals = [];
    private readonly RowTable table;
    private readonly double[] point;
    private readonly double[] direction;
    private readonly Action program;
    private Dual output = new();
    private int row;

    public Differentiator(RowProgram rows, ReadOnlySpan<double> point)
    {
        (table, this.point, direction) = (rows.Table, [.. point], new double[point.Length]);
        program = Translate(rows.Root, []);
    }

    /// <summary>Fills the span with the derivatives by a slot, from a row on. Both are multiples of 8.</summary>
    public void Run(int slot, int first, Span<double> slopes)
    {
        direction[slot] = 1;
        for (int done = 0; done < slopes.Length; done += Vector<double>.Count)
        {
            row = first + done;
            program();
            output.Slope.CopyTo(slopes[done..]);
        }

        direction[slot] = 0;
    }

    private static void Apply(Operation operation, Dual.Rule? rule, Dual result, Dual a, Dual b, Dual c)
    {
        Lanes value = operation.Compute(a.Value, b.Value, c.Value);
        bool isFlat = rule is null || (a.Slope | b.Slope | c.Slope) == Lanes.Zero;
        (result.Value, result.Slope) = (value, isFlat ? Lanes.Zero : rule!(a, b, c, value));
    }

    private static Lanes Gather(double[] slots, Field field, Lanes index) =>
        LaneOperations.Gather(ref slots[field.Offset], sizeof(double), field.Length, 0, index);

    /// <summary>A block as one action, which ends by reading the given nodes.</summary>
    private Action Translate(Block block, Node[] readLast)
    {
        List<Action> steps = [];
        foreach (Instruction instruction in block.Instructions)
        {
            // A loop's term is read inside it, and its bounds are never leaves that need reading.
            steps.AddRange(instruction is LoopNode ? [] : Reads(instruction.Operands));
            steps.Add(Translate(instruction));
        }

        Action[] all = [.. steps, .. Reads(readLast)];
        return () =>
        {
            foreach (Action step in all)
            {
                step();
            }
        };
    }

    private Action Translate(Instruction instruction)
    {
        Dual result = DualOf(instruction);
        Dual[] operands = Array.ConvertAll(instruction.Operands, DualOf);
        switch (instruction)
        {
            case ApplyNode { Operation: var operation }:
                Dual.Rule? rule = Dual.RuleOf(operation);
                return () => Apply(operation, rule, result, operands[0], operands[operands.Length / 2], operands[^1]);
            case GatherNode { Field: var field }:
                return () => (result.Value, result.Slope) =
                    (Gather(point, field, operands[0].Value), Gather(direction, field, operands[0].Value));
            case LoopNode loop:
                return Translate(loop, result, operands);
            case RowLoopNode rows:
                return Translate(rows.Body, []);
            default:
                return () => output = operands[0];
        }
    }

    private Action Translate(LoopNode loop, Dual result, Dual[] operands)
    {
        Action body = Translate(loop.Body, [loop.Operands[2]]);
        Dual counter = DualOf(loop.Counter);
        Operation operation = loop.Syntax.IsSum ? Operation.Add : Operation.Multiply;
        Dual.Rule? rule = Dual.RuleOf(operation);
        return () =>
        {
            (result.Value, result.Slope) = (loop.Syntax.IsSum ? Lanes.Zero : Lanes.One, Lanes.Zero);
            for (double value = operands[0].Value[0]; value <= operands[1].Value[0]; value++)
            {
                counter.Value = new Lanes(value);
                body();
                Apply(operation, rule, result, result, operands[2], operands[2]);
            }
        };
    }

    /// <summary>The steps that bring the variables and columns among these nodes up to date.</summary>
    private IEnumerable<Action> Reads(Node[] nodes)
    {
        foreach (Node node in nodes)
        {
            Dual dual = DualOf(node);
            if (node is ColumnNode column)
            {
                yield return () => dual.Value = table.VectorAt(row, column.Column);
            }
            else if (node is InputNode input)
            {
                yield return () =>
                {
                    int slot = SlotOf(input);
                    (dual.Value, dual.Slope) = (new Lanes(point[slot]), new Lanes(direction[slot]));
                };
            }
        }
    }

    private int SlotOf(InputNode input)
    {
        long place = input.Index.Constant - 1;
        foreach ((CounterNode counter, long factor) in input.Index.Terms)
        {
            place += factor * (long)duals[counter].Value[0];
        }

        return input.Field.Offset + (int)LaneOperations.Confine(place, input.Field.Length - 1);
    }

    private Dual DualOf(Node node) => duals.TryGetValue(node, out Dual? dual)
        ? dual
        : duals[node] = new Dual { Value = new Lanes(node is ConstantNode ? node.Value : 0) };
}
