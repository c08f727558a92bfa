using ChaosOpt.Formulas.Reading;
using ChaosOpt.Space;

namespace ChaosOpt.Formulas.Instructions;

/// <summary>
/// Collects the instructions of a study's formulas. It folds constants, and moves what does not change in a loop out
/// of it. It never reorders arithmetic, so a formula rounds as it is written.
/// </summary>
internal sealed class ProgramBuilder
{
    private readonly List<Block> blocks = [new Block { Passes = 1 }];
    private readonly List<CounterNode> counters = [];

    public Block Root => blocks[0];

    /// <summary>The counters of the loops that are being built, from the outermost.</summary>
    public IReadOnlyList<CounterNode> Counters => counters;

    public int InstructionCount { get; private set; }

    /// <summary>The <see cref="Instruction.Origin"/> of the instructions that are added.</summary>
    public Excerpt? Origin { get; set; }

    public static ConstantNode Constant(double value) =>
        new() { Value = value, IsKnown = true, Linear = LinearIndex.Of(value) };

    public static InputNode Input(Field field) =>
        new(field, new LinearIndex(1, [])) { Sources = field.IsOutput ? Sources.Outputs : Sources.Variables };

    public static ColumnNode Column(int column) => new(column) { Sources = Sources.Columns };

    public Node Apply(Operation operation, params Node[] operands)
    {
        int depth = 0;
        bool known = true;
        foreach (Node operand in operands)
        {
            depth = Math.Max(depth, operand.Depth);
            known &= operand.IsKnown;
        }

        // What is not finite stays an instruction, so that a failure can name it.
        return known && depth == 0 && operands.All(each => each is ConstantNode)
            && operation.Compute(operands) is var value && double.IsFinite(value)
            ? Constant(value)
            : Append(new ApplyNode(operation, operands)
            {
                Depth = depth,
                IsKnown = known,
                Linear = LinearIndex.Of(operation, operands),
            });
    }

    public Node Power(Node square, Node exponent)
    {
        if (exponent is not ConstantNode { Linear.Constant: var whole }
            || Math.Abs(whole) > LaneOperations.LargestMultipliedPower)
        {
            return Apply(Operation.Power, square, exponent);
        }

        Node? product = null;
        for (long rest = Math.Abs(whole); rest > 0; rest /= 2)
        {
            if (rest % 2 == 1)
            {
                product = product is null ? square : Apply(Operation.Multiply, product, square);
            }

            square = rest > 1 ? Apply(Operation.Multiply, square, square) : square;
        }

        product ??= Constant(1);
        return whole < 0 ? Apply(Operation.Divide, Constant(1), product) : product;
    }

    public Node Element(ElementUse use)
    {
        if (use.Index.IsKnown)
        {
            blocks[^1].Elements.Add(use);
        }

        Sources sources = Sources.Variables | use.Index.Sources;
        return use.Index.Linear is { } linear
            ? new InputNode(use.Field, linear) { Depth = use.Index.Depth, Sources = sources }
            : Append(new GatherNode(use.Field, use.Index) { Depth = use.Index.Depth, Sources = sources });
    }

    public Node Loop(LoopSyntax syntax, Node from, Node to, Func<Node> buildTerm)
    {
        var body = new Block();
        var counter = new CounterNode(syntax.Counter) { Depth = blocks.Count, IsKnown = true };
        counter.Linear = new LinearIndex(0, [(counter, 1)]);
        blocks.Add(body);
        counters.Add(counter);
        Node term = buildTerm();
        blocks.RemoveAt(blocks.Count - 1);
        counters.RemoveAt(counters.Count - 1);

        var loop = new LoopNode(syntax, counter, body, from, to, term) { Depth = counters.Count };
        blocks[^1].Loops.Add(loop);
        return Append(loop);
    }

    public void Output(int row, Node value) => Append(new OutputNode(row, value));

    /// <summary>Takes the outputs out of the program, to make room for others.</summary>
    public OutputNode[] RemoveOutputs()
    {
        OutputNode[] outputs = [.. Root.Instructions.OfType<OutputNode>()];
        Root.Instructions.RemoveAll(instruction => instruction is OutputNode);
        return outputs;
    }

    /// <summary>Drops what no output needs, and gives the cost of the rest for one point.</summary>
    public double Finish() => Prune(Root, []);

    /// <summary>Moves the outputs of a finished program, and all that changes with the row, into a loop.</summary>
    public void LoopOverRows(int columns)
    {
        var body = new Block();
        body.Instructions.AddRange(Root.Instructions.Where(ChangesWithRow));
        Root.Instructions.RemoveAll(ChangesWithRow);
        Root.Instructions.Add(new RowLoopNode(body, columns));

        static bool ChangesWithRow(Instruction each) => each is OutputNode || each.Sources.HasFlag(Sources.Columns);
    }

    private static double Prune(Block block, HashSet<Node> needed)
    {
        double cost = 0;
        for (int place = block.Instructions.Count - 1; place >= 0; place--)
        {
            Instruction instruction = block.Instructions[place];
            if (instruction is OutputNode || needed.Contains(instruction))
            {
                needed.Add(instruction);
                needed.UnionWith(instruction.Operands);
                cost += (double)block.Passes * instruction.Cost;
                cost += instruction is LoopNode loop ? loop.Body.Passes + Prune(loop.Body, needed) : 0;
            }
        }

        block.Instructions.RemoveAll(instruction => !needed.Contains(instruction));
        return cost;
    }

    private Instruction Append(Instruction instruction)
    {
        blocks[instruction.Depth].Instructions.Add(instruction);
        instruction.Origin = Origin;
        InstructionCount++;
        return instruction;
    }
}
