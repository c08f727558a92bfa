using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Formulas.Reading;
using static ChaosOpt.Text.Wording;

namespace ChaosOpt.Formulas.Binding;

/// <summary>
/// Walks through a study's loops while it compiles, to count their terms and to find an index that leaves its vector.
/// </summary>
internal sealed class RangeCheck
{
    private readonly Dictionary<Node, List<ApplyNode>> recipes = [];
    private long terms;
    private long operations;
    private long effort;

    /// <summary>The counters around what is checked, at their present values. Errors name them.</summary>
    public List<CounterNode> Counters { get; } = [];

    /// <summary>Those values in words: <c>i = 1, j = 2</c>.</summary>
    public string Pass => string.Join(", ", Counters.Select(Describe));

    /// <summary>Checks what that formula has added to the program's outermost block.</summary>
    public void Run(FormulaSource source, Block root)
    {
        root.Elements.ForEach(use => CheckElement(source, use));
        root.Loops.ForEach(loop => CheckLoop(source, loop));
        root.Elements.Clear();
        root.Loops.Clear();
    }

    /// <summary>The first or last value of a counter.</summary>
    public long Bound(FormulaSource source, Syntax syntax, Node bound)
    {
        double value = Compute(source, syntax, bound);
        return double.IsInteger(value) && Math.Abs(value) <= FormulaLimits.LoopBound
            ? (long)value
            : throw source.Error(
                syntax.Start,
                $"A counter runs over whole numbers up to {FormulaLimits.LoopBound:N0}, but this is {value}{Where()}.");
    }

    private static bool IsInside(ElementUse use, double index) =>
        index >= 1 && index <= use.Field.Length && double.IsInteger(index);

    private static void CheckEffort(FormulaSource source, Syntax syntax, long effort)
    {
        if (effort > FormulaLimits.CheckOperations)
        {
            throw source.Error(
                syntax.Start,
                $"Checking the indices and bounds takes more than {FormulaLimits.CheckOperations:N0} operations.");
        }
    }

    private static string Describe(CounterNode counter) =>
        FormattableString.Invariant($"{counter.Name} = {counter.Value}");

    /// <summary>The instructions that a known node needs, each after its operands.</summary>
    private static List<ApplyNode> RecipeOf(ApplyNode result)
    {
        List<ApplyNode> recipe = [];
        HashSet<Node> seen = [];
        Stack<(ApplyNode Node, bool Ready)> pending = new([(result, false)]);
        while (pending.TryPop(out (ApplyNode Node, bool Ready) top))
        {
            if (top.Ready)
            {
                recipe.Add(top.Node);
            }
            else if (seen.Add(top.Node))
            {
                pending.Push((top.Node, true));
                foreach (ApplyNode operand in top.Node.Operands.OfType<ApplyNode>())
                {
                    pending.Push((operand, false));
                }
            }
        }

        return recipe;
    }

    private void CheckLoop(FormulaSource source, LoopNode loop)
    {
        long from = Bound(source, loop.Syntax.From, loop.Operands[0]);
        long to = Bound(source, loop.Syntax.To, loop.Operands[1]);
        if (to < from)
        {
            return;
        }

        Count(source, loop, to - from + 1);
        Counters.Add(loop.Counter);
        for (long value = from; value <= to && loop.Body.Loops.Count > 0; value++)
        {
            loop.Counter.Value = value;
            foreach (LoopNode inner in loop.Body.Loops)
            {
                CheckLoop(source, inner);
            }
        }

        foreach (ElementUse use in loop.Body.Elements)
        {
            if (use.Index.Linear is not null && IsInsideAt(use, from) && IsInsideAt(use, to))
            {
                continue;
            }

            for (long value = from; value <= to; value++)
            {
                long before = effort;
                loop.Counter.Value = value;
                CheckElement(source, use);
                if (value == from && use.Index.Linear is null)
                {
                    // Each later value costs about as much, so a refusal need not wait for them.
                    CheckEffort(source, use.Syntax, effort + ((effort - before) * (to - from)));
                }
            }
        }

        Counters.RemoveAt(Counters.Count - 1);

        bool IsInsideAt(ElementUse use, long value)
        {
            loop.Counter.Value = value;
            return IsInside(use, Compute(source, use.Syntax, use.Index));
        }
    }

    private void Count(FormulaSource source, LoopNode loop, long passes)
    {
        loop.Body.Passes += passes;
        terms += passes;
        operations += passes * loop.Body.Instructions.Count;
        if (terms > FormulaLimits.Terms)
        {
            throw source.Error(
                loop.Syntax.Start, $"The sums and products have more than {FormulaLimits.Terms:N0} terms in all.");
        }

        if (operations > FormulaLimits.LoopOperations)
        {
            throw source.Error(
                loop.Syntax.Start,
                $"The sums and products take more than {FormulaLimits.LoopOperations:N0} operations for one point.");
        }
    }

    private void CheckElement(FormulaSource source, ElementUse use)
    {
        double index = Compute(source, use.Syntax, use.Index);
        if (IsInside(use, index))
        {
            return;
        }

        for (Guard? guard = use.Guard; guard is not null; guard = guard.Outer)
        {
            double condition = Compute(source, use.Syntax, guard.Condition);
            if (guard.When ? condition == 0 : Math.Abs(condition) > 0)
            {
                return;
            }
        }

        string hint = !double.IsInteger(index) ? " An index must be an integer; floor(...) makes one."
            : index == 0 ? " Elements are counted from 1."
            : "";
        string name = Quote(use.Field.Name);
        throw source.Error(
            use.Syntax.Index.Start,
            $"The index is {index}{Where()}, but {name} has the elements 1 to {use.Field.Length}.",
            hint);
    }

    private string Where() => Counters is [] ? "" : $" where {Pass}";

    private double Compute(FormulaSource source, Syntax syntax, Node node)
    {
        CheckEffort(source, syntax, ++effort);
        if (node.Linear is { } linear)
        {
            return linear.Compute();
        }

        if (node is ApplyNode result)
        {
            if (!recipes.TryGetValue(result, out List<ApplyNode>? recipe))
            {
                recipes[result] = recipe = RecipeOf(result);
            }

            effort += recipe.Count;
            foreach (ApplyNode step in recipe)
            {
                step.Value = step.Operation.Compute(step.Operands);
            }
        }

        return node.Value;
    }
}
