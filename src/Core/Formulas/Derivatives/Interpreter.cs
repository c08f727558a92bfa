using System.Numerics;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;
using Lanes = System.Numerics.Vector<double>;

namespace ChaosOpt.Formulas.Derivatives;

/// <summary>
/// Runs a program's instructions one by one on dual numbers, and so gives what machine code does not: every node's
/// value, its exact derivative, and why it is not finite. It is slow, and for what a study needs once. It is not
/// thread-safe.
/// </summary>
internal sealed class Interpreter
{
    private readonly Dictionary<Node, Dual> duals = [];
    private readonly Dictionary<int, Dual> outputs = [];
    private readonly List<CounterNode> counters = [];
    private readonly RowTable? table;
    private readonly double[] point;
    private readonly double[] direction;
    private readonly Action program;
    private int row;

    /// <summary>Whether all lanes hold one row, as opposed to a vector of rows.</summary>
    private bool isOneRow;

    public Interpreter(Block root, ReadOnlySpan<double> point, RowTable? table = null)
    {
        (this.table, this.point, direction) = (table, [.. point], new double[point.Length]);
        program = Translate(root, []);
    }

    /// <summary>The slots at which it runs. They may be changed between runs.</summary>
    public Span<double> Point => point;

    /// <summary>A node outside the loops, as the last run left it.</summary>
    public Dual this[Node node] => DualOf(node);

    /// <summary>An output, as the last run left it; null where the program has none in that row.</summary>
    public Dual? Output(int index) => outputs.GetValueOrDefault(index);

    /// <summary>Computes one row of the table, if there is one, with derivatives by a slot, if one is given.</summary>
    public void Run(int? slot = null, int row = 0)
    {
        (this.row, isOneRow) = (row, true);
        Aim(slot);
        program();
    }

    /// <summary>Gives an output's derivatives by a slot. The first row and their count are multiples of 8.</summary>
    public void Differentiate(int output, int slot, int first, Span<double> slopes)
    {
        isOneRow = false;
        Aim(slot);
        for (int done = 0; done < slopes.Length; done += Vector<double>.Count)
        {
            row = first + done;
            program();
            outputs[output].Slope.CopyTo(slopes[done..]);
        }
    }

    private static Lanes Gather(double[] slots, Field field, Lanes index) =>
        LaneOperations.Gather(ref slots[field.Offset], sizeof(double), field.Length, 0, index);

    /// <summary>The cause of the first operand that is NaN, or else of the first that is infinite.</summary>
    private static string? CauseAmong(params Dual[] operands) =>
        (Array.Find(operands, each => double.IsNaN(each.Value[0]))
            ?? Array.Find(operands, each => double.IsInfinity(each.Value[0])))?.Cause;

    private void Aim(int? slot)
    {
        Array.Clear(direction);
        if (slot is { } place)
        {
            direction[place] = 1;
        }
    }

    private void Apply(Instruction at, Operation operation, Dual.Rule? rule, Dual result, Dual a, Dual b, Dual c)
    {
        Lanes value = operation.Compute(a.Value, b.Value, c.Value);
        if (isOneRow && !double.IsFinite(value[0]))
        {
            Dual[] used = operation == Operation.If
                ? [double.IsNaN(a.Value[0]) ? a : a.Value[0] == 0 ? c : b]
                : new[] { a, b, c }[..operation.Arity];
            result.Cause = CauseAmong(used)
                ?? Describe(at, operation.Write([.. used.Select(each => each.Value[0])]), value[0]);
        }

        bool isFlat = rule is null || (a.Slope | b.Slope | c.Slope) == Lanes.Zero;
        (result.Value, result.Slope) = (value, isFlat ? Lanes.Zero : rule!(a, b, c, value));
    }

    private void Gather(GatherNode at, Dual result, Dual index)
    {
        (result.Value, result.Slope) = (Gather(point, at.Field, index.Value), Gather(direction, at.Field, index.Value));
        if (isOneRow && double.IsNaN(result.Value[0]))
        {
            result.Cause = CauseAmong(index)
                ?? Describe(at, $"{at.Field.Name}[{Wording.Figure(index.Value[0])}]", double.NaN);
        }
    }

    private string Describe(Instruction at, string operation, double value) =>
        $"{operation} is {(double.IsNaN(value) ? "undefined" : "infinite")}"
        + (at.Origin is { } origin ? $" in {origin}" : "")
        + string.Concat(counters.Select((counter, depth) =>
            Invariant($"{(depth == 0 ? " for" : " and")} {counter.Name} = {duals[counter].Value[0]}")));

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
                Dual middle = operands[operands.Length / 2];
                return () => Apply(instruction, operation, rule, result, operands[0], middle, operands[^1]);
            case GatherNode gather:
                return () => Gather(gather, result, operands[0]);
            case LoopNode loop:
                return Translate(loop, result, operands);
            case RowLoopNode rows:
                return Translate(rows.Body, []);
            default:
                outputs[((OutputNode)instruction).Row] = operands[0];
                return () => { };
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
            counters.Add(loop.Counter);
            for (double value = operands[0].Value[0]; value <= operands[1].Value[0]; value++)
            {
                counter.Value = new Lanes(value);
                body();
                Apply(loop, operation, rule, result, result, operands[2], operands[2]);
            }

            counters.RemoveAt(counters.Count - 1);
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
                yield return () => dual.Value =
                    isOneRow ? new Lanes(table![row, column.Column]) : table!.VectorAt(row, column.Column);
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
