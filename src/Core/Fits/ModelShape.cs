using ChaosOpt.Formulas.Instructions;

namespace ChaosOpt.Fits;

/// <summary>
/// What a fit's formula says of its parameters: in which the residuals are linear, which belong to one term, and which
/// are positions on a column. It follows the program with the set of slots that each value depends on.
/// </summary>
internal sealed class ModelShape
{
    /// <summary>A set of slots is one number's bits.</summary>
    public const int MostSlots = 128;

    /// <summary>The operations for one row beyond which following every loop would delay the start.</summary>
    private const double MostCost = 1e5;

    private readonly Dictionary<Node, UInt128> sets = [];
    private readonly List<UInt128> terms = [];
    private readonly Dictionary<int, int> positions = [];
    private readonly HashSet<int> unshifted = [], predictors = [];

    /// <summary>For each slot, those that it cannot be linear together with. Itself, if it is not linear.</summary>
    private readonly UInt128[] clashes = [];

    /// <summary>Reads a finished program, before any other thread has it.</summary>
    public ModelShape(Block root, int slotCount, double cost)
    {
        if (slotCount <= MostSlots && cost <= MostCost)
        {
            clashes = new UInt128[slotCount];
            Follow(root);
            sets.Clear();
        }
    }

    /// <summary>The columns that the model is a function of, as opposed to what it is compared with.</summary>
    public IReadOnlySet<int> Predictors => predictors;

    /// <summary>The columns that are used as they are, and not as a distance from something.</summary>
    public IReadOnlySet<int> UnshiftedColumns => unshifted;

    /// <summary>
    /// As many of those slots as may be, in which the residuals are linear together: in a*b*x, only one of the two.
    /// </summary>
    public int[] Linear(IEnumerable<int> slots)
    {
        UInt128 chosen = 0;
        foreach (int slot in slots.Where(slot => slot < clashes.Length).OrderBy(s => UInt128.PopCount(clashes[s])))
        {
            chosen |= (clashes[slot] & (chosen | Only(slot))) == 0 ? Only(slot) : 0;
        }

        return Members(chosen);
    }

    /// <summary>The slots of each term of a sum, such as one peak among several.</summary>
    public IEnumerable<int[]> Terms() => terms.Select(Members);

    /// <summary>The column from which a slot is subtracted, as m is in x − m; null where there is none.</summary>
    public int? PositionOn(int slot) => positions.TryGetValue(slot, out int column) ? column : null;

    private static UInt128 Only(int slot) => UInt128.One << slot;

    private static bool IsSum(Node node) => node is LoopNode { Syntax.IsSum: true }
        || (node is ApplyNode apply && (apply.Operation == Operation.Add || apply.Operation == Operation.Subtract));

    private static int SlotOf(InputNode input) =>
        input.Field.Offset + (int)Math.Clamp(input.Index.Compute() - 1, 0, input.Field.Length - 1);

    private int[] Members(UInt128 set) => [.. Enumerable.Range(0, clashes.Length).Where(s => (set & Only(s)) != 0)];

    private UInt128 SetOf(Node node) => node is InputNode input ? Only(SlotOf(input)) : sets.GetValueOrDefault(node);

    private void Follow(Block block)
    {
        foreach (Instruction instruction in block.Instructions)
        {
            if (instruction is RowLoopNode rows)
            {
                Follow(rows.Body);
            }
            else if (instruction is ApplyNode { IsKnown: true } known)
            {
                known.Value = known.Operation.Compute(known.Operands);
            }
            else
            {
                sets[instruction] = instruction is LoopNode loop ? Follow(loop) : Follow(instruction);
            }
        }
    }

    private UInt128 Follow(LoopNode loop)
    {
        UInt128 all = 0;
        for (double counter = loop.Operands[0].Value; counter <= loop.Operands[1].Value; counter++)
        {
            loop.Counter.Value = counter;
            Follow(loop.Body);
            UInt128 term = SetOf(loop.Operands[2]);
            if (loop.Syntax.IsSum)
            {
                NoteTerm(loop.Operands[2]);
            }
            else
            {
                Clash(all, term);
            }

            all |= term;
        }

        return all;
    }

    private UInt128 Follow(Instruction instruction)
    {
        Node[] operands = instruction.Operands;
        Operation? operation = (instruction as ApplyNode)?.Operation;
        UInt128 all = 0;
        foreach (Node operand in operands)
        {
            all |= SetOf(operand);
            if (IsSum(instruction))
            {
                NoteTerm(operand);
            }

            if (operand is ColumnNode column)
            {
                NoteColumn(column.Column, operation == Operation.Subtract ? operands : null);
            }
        }

        if (operation == Operation.Subtract && operands is [ColumnNode, InputNode] or [InputNode, ColumnNode])
        {
            positions[SlotOf(operands.OfType<InputNode>().First())] = operands.OfType<ColumnNode>().First().Column;
        }
        else if (operation == Operation.Multiply)
        {
            Clash(SetOf(operands[0]), SetOf(operands[1]));
        }
        else if (!IsSum(instruction) && operation != Operation.Negate && instruction is not OutputNode)
        {
            UInt128 bent = operation == Operation.Divide ? SetOf(operands[1])
                : operation == Operation.If ? SetOf(operands[0])
                : all;
            Array.ForEach(Members(bent), slot => clashes[slot] |= Only(slot));
        }

        for (int element = 0; instruction is GatherNode gather && element < gather.Field.Length; element++)
        {
            all |= Only(gather.Field.Offset + element);
        }

        return all;
    }

    private void Clash(UInt128 one, UInt128 other)
    {
        if (one != 0 && other != 0)
        {
            Array.ForEach(Members(one), slot => clashes[slot] |= other);
            Array.ForEach(Members(other), slot => clashes[slot] |= one);
        }
    }

    /// <param name="column">A column that an instruction reads.</param>
    /// <param name="difference">Its operands, where it subtracts.</param>
    private void NoteColumn(int column, Node[]? difference)
    {
        if (difference is null)
        {
            unshifted.Add(column);
        }

        if (difference?.Any(each => each.Sources == (Sources.Variables | Sources.Columns)) != true)
        {
            predictors.Add(column);
        }
    }

    private void NoteTerm(Node node)
    {
        if (node.Sources == (Sources.Variables | Sources.Columns) && !IsSum(node) && !terms.Contains(SetOf(node)))
        {
            terms.Add(SetOf(node));
        }
    }
}
