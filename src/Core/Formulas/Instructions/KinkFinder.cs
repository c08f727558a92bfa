namespace ChaosOpt.Formulas.Instructions;

/// <summary>
/// Finds the convex kinks of a program's outputs, and adds the instructions for their gaps: an argument's distance from
/// its <c>max</c>, times the output's derivative by that <c>max</c>. So a kink may stand under any function that has a
/// rule here, and no argument leaves that function's domain. Loops are not looked into.
/// </summary>
internal sealed class KinkFinder
{
    /// <summary>Shared lets can make the paths to the kinks exponentially many, and long sums make them deep.</summary>
    private const int MostVisits = 50_000, MostDepth = 2_000;

    private static readonly Operation Max = Operation.Functions["max"], Min = Operation.Functions["min"];
    private static readonly Operation Abs = Operation.Functions["abs"];

    /// <summary>The derivatives of rising functions, from their argument x and their value y.</summary>
    private static readonly Dictionary<Operation, Func<KinkFinder, Node, Node, Node>> Rising = new()
    {
        [Operation.Functions["sqrt"]] = (f, _, y) => f.Over(Number(0.5), y),
        [Operation.Functions["exp"]] = (_, _, y) => y,
        [Operation.Functions["log"]] = (f, x, _) => f.Over(Number(1), x),
        [Operation.Functions["ln"]] = (f, x, _) => f.Over(Number(1), x),
        [Operation.Functions["log2"]] = (f, x, _) => f.Over(Number(1.4426950408889634), x),
        [Operation.Functions["log10"]] = (f, x, _) => f.Over(Number(0.4342944819032518), x),
        [Operation.Functions["tanh"]] = (f, _, y) => f.Minus(Number(1), f.Times(y, y)),
        [Operation.Functions["atan"]] = (f, x, _) => f.Over(Number(1), f.Plus(Number(1), f.Times(x, x))),
    };

    private readonly ProgramBuilder program;
    private readonly HashSet<Node> kinked = [];
    private int visits;

    public KinkFinder(ProgramBuilder program)
    {
        this.program = program;
        foreach (ApplyNode node in program.Root.Instructions.OfType<ApplyNode>())
        {
            if (IsKink(node) || node.Operands.Any(kinked.Contains))
            {
                kinked.Add(node);
            }
        }
    }

    /// <summary>The gaps of each kink of a value whose product with that sign should be low.</summary>
    public List<List<Node>> Find(Node value, int sign)
    {
        List<List<Node>> kinks = Find(value, new Slope(Number(sign), sign), depth: 0);
        return visits > MostVisits ? [] : kinks;
    }

    public static bool IsKink(Node node) =>
        node is ApplyNode { Operation: var f } && (f == Max || f == Min || f == Abs);

    public static bool IsAbs(Node node) => (node as ApplyNode)?.Operation == Abs;

    private static ConstantNode Number(double value) => ProgramBuilder.Constant(value);

    private static int SignOf(Node node) => node is ConstantNode { Value: < 0 or > 0 } ? Math.Sign(node.Value) : 0;

    private List<List<Node>> Find(Node node, Slope slope, int depth)
    {
        if (!kinked.Contains(node) || ++visits > MostVisits || depth > MostDepth)
        {
            return [];
        }

        var apply = (ApplyNode)node;
        if (IsKink(apply))
        {
            // A descent leaves a concave kink by itself. An abs under a power mostly is no kink at all.
            int convexity = apply.Operation == Min ? -slope.Sign : slope.Sign;
            bool isIgnored = convexity < 0 || (apply.Operation == Abs && slope is { Sign: 0, IsInKink: false });
            return isIgnored ? [] : [Gaps(apply, slope with { IsInKink = true }, depth)];
        }

        List<List<Node>> kinks = [];
        foreach ((int place, Node operand) in apply.Operands.Index().Where(each => kinked.Contains(each.Item)))
        {
            if (Derivative(apply, place) is var (factor, sign))
            {
                Slope inner = slope with { Value = Times(slope.Value, factor), Sign = slope.Sign * sign };
                kinks.AddRange(Find(operand, inner, depth + 1));
            }
        }

        return kinks;
    }

    private List<Node> Gaps(ApplyNode kink, Slope slope, int depth)
    {
        List<Node> gaps = [];
        foreach (Node argument in Arguments(kink))
        {
            // Where the slope's sign shows only at a point, the kink may be concave there, and then has no gaps.
            Node gap = Times(slope.Value, Minus(argument, kink));
            gap = slope.Sign == 0 ? program.Apply(Min, gap, Number(0)) : gap;
            List<List<Node>> within = Find(argument, slope, depth + 1);
            gaps.AddRange(within is [var inner] ? inner.Select(each => Plus(gap, each)) : [gap]);
            visits += gaps.Count > MostVisits ? MostVisits : 0;
        }

        return gaps;
    }

    private IEnumerable<Node> Arguments(ApplyNode kink)
    {
        Node[] operands = kink.Operands;
        Stack<Node> pending = new(kink.Operation == Abs ? [operands[0], Negative(operands[0])] : operands);
        while (pending.TryPop(out Node? node) && ++visits <= MostVisits)
        {
            if (node is ApplyNode nested && nested.Operation == kink.Operation && kink.Operation != Abs)
            {
                Array.ForEach(nested.Operands, pending.Push);
            }
            else
            {
                yield return node;
            }
        }
    }

    /// <summary>A node's derivative by an operand, with its sign or 0 for either. Null with no rule.</summary>
    private (Node Factor, int Sign)? Derivative(ApplyNode y, int place) => (y.Operation, y.Operands, place) switch
    {
        (var f, _, _) when f == Operation.Add || (f == Operation.Subtract && place == 0) => (Number(1), 1),
        (var f, _, _) when f == Operation.Subtract || f == Operation.Negate => (Number(-1), -1),
        (var f, [var a, var b], _) when f == Operation.Multiply && a == b => place == 0 ? (Plus(a, a), 0) : null,
        (var f, var both, _) when f == Operation.Multiply => (both[1 - place], SignOf(both[1 - place])),
        (var f, [_, var b], 0) when f == Operation.Divide => (Over(Number(1), b), SignOf(b)),
        (var f, [var a, var b], 1) when f == Operation.Divide => (Negative(Over(y, b)), -SignOf(a)),
        (var f, [var a, var b], 0) when f == Operation.Power => (Over(Times(b, y), a), 0),
        (var f, [var test, var then, _], 1) when f == Operation.If && test == then => (Number(1), 1),
        (var f, [var test, _, _], > 0) when f == Operation.If =>
            (program.Apply(f, test, Number(2 - place), Number(place - 1)), 1),
        (var f, [var x], _) when Rising.TryGetValue(f, out var rule) => (rule(this, x, y), 1),
        _ => null,
    };

    private Node Negative(Node a) => program.Apply(Operation.Negate, a);

    private Node Plus(Node a, Node b) => program.Apply(Operation.Add, a, b);

    private Node Minus(Node a, Node b) => program.Apply(Operation.Subtract, a, b);

    private Node Times(Node a, Node b) => program.Apply(Operation.Multiply, a, b);

    private Node Over(Node a, Node b) => program.Apply(Operation.Divide, a, b);

    /// <summary>The output's derivative by a node, and its sign where that is the same at every point.</summary>
    private readonly record struct Slope(Node Value, int Sign, bool IsInKink = false);
}
