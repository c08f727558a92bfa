using System.Text.RegularExpressions;
using ChaosOpt.Fits;
using ChaosOpt.Formulas;
using ChaosOpt.Formulas.Binding;
using ChaosOpt.Formulas.Derivatives;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;

namespace ChaosOpt.Views;

/// <summary>
/// A fit's two sides and its weight, compiled apart, since a search needs only their difference. It computes over a
/// small table of its own, for one thread at a time.
/// </summary>
internal sealed partial class FitSides
{
    private readonly RowProgram program;

    private FitSides(Problem problem, int capacity)
    {
        var objective = (FitObjective)problem.Objective;
        FitFunction fit = problem.Fit!;
        var translation = new Translation(problem.Layout, objective.Let, fit.Columns);
        (ParsedFormula first, ParsedFormula second) = translation.Reader.Fit(FitKeys.Fit, objective.Formula);
        (Node left, Node right) = (translation.Number(first), translation.Number(second));
        Node weight = objective.Weights is null
            ? ProgramBuilder.Constant(1)
            : translation.Number(translation.Reader.Formula(FitKeys.Weights, objective.Weights));

        // Some write the model first, as in a*x ~ y.
        bool isReversed = right.Sources == Sources.Columns && left.Sources.HasFlag(Sources.Variables);
        (Node observed, Node model) = isReversed ? (right, left) : (left, right);
        int tilde = LeftSide().Match(objective.Formula).Length;
        string name = isReversed ? objective.Formula[(tilde + 1)..] : objective.Formula[..tilde];
        Observed = ObjectiveView.Line(name.Replace("`", "", StringComparison.Ordinal));
        HashSet<Node> nodes = Beneath([model]);
        (Columns, Indices) = (ColumnsAmong(nodes), ColumnsAmong(Beneath(nodes.OfType<GatherNode>())));
        var table = new RowTable(fit.Data.Columns.Count, capacity);
        program = new RowProgram(translation.Program, [observed, model, weight], problem.Layout.SlotCount, table);
    }

    /// <summary>The side that is observed, as it was written.</summary>
    public string Observed { get; }

    /// <summary>The columns that the model uses.</summary>
    public int[] Columns { get; }

    /// <summary>Those that it uses in an index.</summary>
    public int[] Indices { get; }

    /// <summary>Roughly the arithmetic operations for one row.</summary>
    public double Cost => program.Cost + 1;

    /// <param name="problem">A fit.</param>
    /// <param name="capacity">The most rows that will be computed at once.</param>
    public static FitSides Compile(Problem problem, int capacity) =>
        CompilerThread.Run(() => new FitSides(problem, capacity));

    /// <param name="point">The variables' slots, in its first column.</param>
    /// <param name="rows">How many rows.</param>
    /// <param name="cell">The number in a row and a column.</param>
    public (double[] Observed, double[] Fitted, double[] Weights) Compute(
        LaneMatrix point, int rows, Func<int, int, double> cell)
    {
        int padded = LaneMatrix.Pad(rows);
        for (int row = 0; row < padded; row++)
        {
            for (int column = 0; column < program.Table.Columns; column++)
            {
                program.Table[row, column] = cell(Math.Min(row, rows - 1), column);
            }
        }

        double[] outputs = new double[3 * padded];
        program.Run(point, 0, 0, padded, outputs);
        return (outputs[..rows], outputs[padded..(padded + rows)], outputs[(2 * padded)..((2 * padded) + rows)]);
    }

    /// <summary>The model's gradient by those slots, in each of the rows that were computed last.</summary>
    public double[][] Gradients(ReadOnlySpan<double> point, int[] slots, int rows)
    {
        var interpreter = new Interpreter(program.Root, point, program.Table);
        var slopes = new LaneMatrix(slots.Length, rows);
        for (int j = 0; j < slots.Length; j++)
        {
            interpreter.Differentiate(output: 1, slots[j], first: 0, slopes.Row(j));
        }

        return [.. Enumerable.Range(0, rows).Select(slopes.Column)];
    }

    private static int[] ColumnsAmong(HashSet<Node> nodes) =>
        [.. nodes.OfType<ColumnNode>().Select(node => node.Column).Distinct().Order()];

    /// <summary>Those nodes and all that they depend on.</summary>
    private static HashSet<Node> Beneath(IEnumerable<Node> values)
    {
        HashSet<Node> seen = [.. values];
        Stack<Node> pending = new(seen);
        while (pending.TryPop(out Node? node))
        {
            node.Operands.Where(seen.Add).ToList().ForEach(pending.Push);
        }

        return seen;
    }

    [GeneratedRegex("""^(?>`[^`]*`|"[^"]*"|'[^']*'|[^~∼])*""")]
    private static partial Regex LeftSide();
}
