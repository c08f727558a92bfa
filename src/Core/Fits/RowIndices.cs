using ChaosOpt.Formulas;
using ChaosOpt.Formulas.Binding;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Numerics;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Fits;

/// <summary>Finds a row whose columns pick an element outside its vector, as <c>k[g]</c> does where g is 0.</summary>
internal static class RowIndices
{
    public static bool IsFromColumns(Node node) =>
        node is GatherNode { Depth: 0, Operands: [{ Sources: Sources.Columns }] };

    /// <summary>Checks each such index in the rows where it counts, whatever the variables.</summary>
    /// <param name="translation">A new one.</param>
    /// <param name="sides">The fit's sides.</param>
    /// <param name="weights">Its weights.</param>
    /// <param name="rows">The data.</param>
    /// <param name="table">All of those rows.</param>
    public static void Check(
        Translation translation, ParsedFormula[] sides, ParsedFormula? weights, FitRows rows, RowTable table)
    {
        Node counts = weights is null ? ProgramBuilder.Constant(1) : translation.Number(weights);
        Node[] values = [.. sides.Select(translation.Number)];
        List<(GatherNode Element, Node Index)> uses = Find(translation.Program, values, counts);
        if (uses is [])
        {
            return;
        }

        var indices = new RowProgram(translation.Program, [.. uses.Select(use => use.Index)], 0, table);
        var noPoint = new LaneMatrix(1, 1);
        double[] block = new double[uses.Count * LaneMatrix.Padding];
        for (int first = 0; first < table.Rows; first += LaneMatrix.Padding)
        {
            indices.Run(noPoint, 0, first, LaneMatrix.Padding, block);
            for (int place = 0; place < block.Length; place++)
            {
                (int use, int row) = Math.DivRem(place, LaneMatrix.Padding);
                (double index, int length) = (block[place], uses[use].Element.Field.Length);
                if (first + row < table.Rows && (index < 1 || index > length || index % 1 > 0))
                {
                    throw Outside(uses[use].Element, index, rows, first + row);
                }
            }
        }
    }

    private static StudyException Outside(GatherNode element, double index, FitRows rows, int row)
    {
        (string name, int length) = (element.Field.Name, element.Field.Length);
        string column = element.Operands[0] is ColumnNode only ? rows.Columns[only.Column].Name : "group";
        string hint = index == 0 ? $" Elements count from 1: add 1 to the index, as in {name}[{column} + 1]."
            : index % 1 != 0 ? " An index must be an integer."
            : "";
        return new StudyException(FitKeys.Fit, Invariant(
            $"The index is {index} {rows.At(row)}, but {Wording.Quote(name)} has the elements 1 to {length}.{hint}"));
    }

    /// <summary>Each element with its index, which is made 1 where a condition on columns avoids the element.</summary>
    private static List<(GatherNode, Node)> Find(ProgramBuilder program, Node[] sides, Node counts)
    {
        List<(GatherNode, Node)> uses = [];
        (Node zero, Node one) = (ProgramBuilder.Constant(0), ProgramBuilder.Constant(1));
        HashSet<Node> seen = [];
        Stack<(Node Node, Node Counts)> pending = new(sides.Select(side => (side, counts)));
        while (pending.TryPop(out (Node Node, Node Counts) top))
        {
            switch (seen.Add(top.Node) ? top.Node : null)
            {
                case GatherNode element when IsFromColumns(element):
                    uses.Add((element, program.Apply(Operation.If, top.Counts, element.Operands[0], one)));
                    break;
                case ApplyNode { Operands: [{ Sources: Sources.Columns } test, var then, var otherwise] } choice
                    when choice.Operation == Operation.If:
                    pending.Push((then, program.Apply(Operation.If, test, top.Counts, zero)));
                    pending.Push((otherwise, program.Apply(Operation.If, test, zero, top.Counts)));
                    break;
                case ApplyNode { Operation: var operation } node
                    when operation != Operation.If && operation != Operation.And && operation != Operation.Or:
                    Array.ForEach(node.Operands, operand => pending.Push((operand, top.Counts)));
                    break;
            }
        }

        return uses;
    }
}
