using ChaosOpt.Formulas.Instructions;

namespace ChaosOpt.Formulas.Emitting;

/// <summary>
/// Cuts a program into methods of bounded size, since the JIT's time and a method's stack frame grow with the method.
/// A value that leaves the method that computes it goes through a scratch array. A usual formula is one method.
/// </summary>
internal sealed class KernelPlan
{
    /// <summary>The most instructions in one method.</summary>
    private const int MethodSize = 100;

    private readonly Dictionary<Block, int> sizes = [];
    private readonly Dictionary<Block, List<List<Instruction>>> parts = [];
    private readonly Dictionary<Node, int> owners = [];
    private readonly Dictionary<Node, int> scratch = [];
    private int methods;

    public KernelPlan(Block root)
    {
        Size = SizeOf(root);
        IsOverRows = root.Instructions is [.., RowLoopNode];
        Place(root, 0);
    }

    /// <summary>The instructions of the whole program.</summary>
    public int Size { get; }

    /// <summary>Whether the lanes are a fit's rows, which share one point.</summary>
    public bool IsOverRows { get; }

    public int ScratchLength => scratch.Count;

    /// <summary>The methods that a block calls in turn, or null where it is small enough to stand in place.</summary>
    public List<List<Instruction>>? PartsOf(Block block) => parts.GetValueOrDefault(block);

    public bool IsInScratch(Node node, out int place) => scratch.TryGetValue(node, out place);

    private int SizeOf(Instruction instruction) => instruction switch
    {
        LoopNode loop => 4 + SizeOf(loop.Body),
        RowLoopNode rows => 4 + SizeOf(rows.Body),
        _ => 1,
    };

    private int SizeOf(Block block)
    {
        if (!sizes.TryGetValue(block, out int size))
        {
            block.Instructions.ForEach(instruction => size += SizeOf(instruction));
            sizes[block] = size;
        }

        return size;
    }

    private void Place(Block block, int method)
    {
        if (SizeOf(block) <= MethodSize)
        {
            block.Instructions.ForEach(instruction => Place(instruction, method));
            return;
        }

        List<List<Instruction>> cut = parts[block] = [];
        int room = 0;
        foreach (Instruction instruction in block.Instructions)
        {
            if (SizeOf(instruction) > room)
            {
                cut.Add([]);
                method = ++methods;
                room = MethodSize;
            }

            room -= SizeOf(instruction);
            cut[^1].Add(instruction);
            Place(instruction, method);
        }
    }

    private void Place(Instruction instruction, int method)
    {
        owners[instruction] = method;
        if (instruction is LoopNode loop)
        {
            owners[loop.Counter] = method;
            Place(loop.Body, method);
        }
        else if (instruction is RowLoopNode rows)
        {
            Place(rows.Body, method);
        }

        foreach (Node operand in instruction.Operands)
        {
            Use(operand, method);
        }
    }

    private void Use(Node node, int method)
    {
        if (node is InputNode input)
        {
            foreach ((CounterNode counter, _) in input.Index.Terms)
            {
                Use(counter, method);
            }
        }
        else if (node is not (ConstantNode or ColumnNode) && owners[node] != method)
        {
            scratch.TryAdd(node, scratch.Count);
        }
    }
}
