using System.Text.RegularExpressions;
using ChaosOpt.Fits;
using ChaosOpt.Formulas;
using ChaosOpt.Formulas.Binding;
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
        Predictor = ColumnsOf(model) is [int only] ? only : null;
        var table = new RowTable(fit.Data.Columns.Count, capacity);
        program = new RowProgram(translation.Program, [observed, model, weight], problem.Layout.SlotCount, table);
    }

    /// <summary>The side that is observed, as it was written.</summary>
    public string Observed { get; }

    /// <summary>The model's one column; null where it has several, or none.</summary>
    public int? Predictor { get; }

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

    private static int[] ColumnsOf(Node value)
    {
        HashSet<Node> seen = [value];
        Stack<Node> pending = new(seen);
        while (pending.TryPop(out Node? node))
        {
            node.Operands.Where(seen.Add).ToList().ForEach(pending.Push);
        }

        return [.. seen.OfType<ColumnNode>().Select(node => node.Column).Distinct()];
    }

    [GeneratedRegex("""^(?>`[^`]*`|"[^"]*"|'[^']*'|[^~∼])*""")]
    private static partial Regex LeftSide();
}
