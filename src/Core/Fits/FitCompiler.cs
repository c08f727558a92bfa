using System.Runtime.CompilerServices;
using ChaosOpt.Formulas;
using ChaosOpt.Formulas.Binding;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Numerics;
using ChaosOpt.Space;
using static System.FormattableString;

namespace ChaosOpt.Fits;

/// <summary>
/// Reads the columns that a fit's formulas name, and compiles two programs over them. The first runs once: it checks
/// the rows, and stores the weights' roots and the left side as further columns. The second gives the residuals.
/// </summary>
internal sealed class FitCompiler
{
    private readonly FitObjective objective;
    private readonly PointLayout layout;
    private readonly (ParsedFormula Left, ParsedFormula Right) sides;
    private readonly ParsedFormula? weights;
    private readonly RobustLoss? loss;
    private readonly FitRows rows;
    private readonly ColumnScope columns;

    private FitCompiler(FitObjective objective, PointLayout layout)
    {
        (this.objective, this.layout, loss) = (objective, layout, RobustLoss.Of(objective));
        var reader = new FormulaReader();
        sides = reader.Fit(FitKeys.Fit, objective.Formula);
        weights = objective.Weights is null ? null : reader.Formula(FitKeys.Weights, objective.Weights);
        Dictionary<string, ParsedFormula> lets =
            objective.Let.ToDictionary(let => let.Key, let => reader.Let(let.Key, let.Value));
        ParsedFormula?[] all =
            [sides.Right, .. lets.Values, sides.Left, weights, .. reader.Constraints(objective.Constraints)];
        rows = objective.Data.Source.Select(ColumnUse.In(all.OfType<ParsedFormula>(), lets, layout));
        columns = new ColumnScope(rows.Header, [.. rows.Columns.Select(column => column.Name)], rows.Texts);
    }

    /// <summary>The outputs of the first program. A check is NaN where its side is, whatever the variables.</summary>
    private enum Known
    {
        Weight,
        Left,
        LeftCheck,
        RightCheck,
    }

    private int LeftColumn => rows.Columns.Count;

    private int RootWeightColumn => rows.Columns.Count + 1;

    /// <exception cref="StudyException">The formulas or the data cannot be used.</exception>
    public static FitFunction Compile(FitObjective objective, PointLayout layout)
    {
        if (objective.Goal != Goal.Minimize)
        {
            throw new StudyException("objective.goal", "A fit minimizes its sum of squares. Leave the goal out.");
        }

        return objective.Data is null
            ? throw new StudyException(FitKeys.Data, "A fit needs data.")
            : CompilerThread.Run(() => new FitCompiler(objective, layout).Compile());
    }

    /// <summary>NaN where a part of the value is that depends on columns alone, and that no branch avoids.</summary>
    private static Node Check(ProgramBuilder program, Node value)
    {
        Node check = ProgramBuilder.Constant(0);
        HashSet<Node> seen = [];
        Stack<Node> pending = new([value]);
        while (pending.TryPop(out Node? node))
        {
            if (node is Instruction { Sources: Sources.Columns })
            {
                check = program.Apply(Operation.Equal, check, node);
            }
            else if (node is ApplyNode { Operation: var operation } && operation != Operation.If
                && operation != Operation.And && operation != Operation.Or)
            {
                node.Operands.Where(seen.Add).ToList().ForEach(pending.Push);
            }
        }

        return check;
    }

    private FitFunction Compile()
    {
        var known = new Translation(layout, objective.Let, columns);
        (Node left, Node right) = (known.Number(sides.Left), known.Number(sides.Right));
        Node weight = weights is null ? ProgramBuilder.Constant(1) : known.Number(weights);
        CheckShape(left, right, weight);
        bool isLeftKnown = !left.Sources.HasFlag(Sources.Variables);
        RowTable table = Tabulate();
        if (known.Program.Root.Instructions.Exists(RowIndices.IsFromColumns))
        {
            RowIndices.Check(new(layout, objective.Let, columns), [sides.Left, sides.Right], weights, rows, table);
        }

        Node[] outputs =
        [
            weight, isLeftKnown ? left : ProgramBuilder.Constant(0),
            Check(known.Program, left), Check(known.Program, right),
        ];
        var checks = new RowProgram(known.Program, outputs, 0, table);

        var main = new Translation(layout, objective.Let, columns);
        left = isLeftKnown ? ProgramBuilder.Column(LeftColumn) : main.Number(sides.Left);
        Node residual = main.Program.Apply(Operation.Subtract, left, main.Number(sides.Right));
        if (weights is not null)
        {
            residual = main.Program.Apply(Operation.Multiply, residual, ProgramBuilder.Column(RootWeightColumn));
        }

        var residuals = new RowProgram(main.Program, [residual], layout.SlotCount, table);
        if (Math.Max(checks.Cost, residuals.Cost) * rows.Count > FormulaLimits.FitOperations)
        {
            throw new StudyException(FitKeys.Fit, Invariant(
                $"Over {rows.Count:N0} rows, one point takes more than {FormulaLimits.FitOperations:N0} operations."));
        }

        Complete(checks);
        (double spread, double meanSquare) = isLeftKnown ? Spread(table) : default;
        return new FitFunction(residuals, rows, columns, spread)
        {
            Loss = loss,
            Shape = new ModelShape(residuals.Root, layout.SlotCount, residuals.Cost),
            LeftSquare = double.IsFinite(meanSquare) ? meanSquare : 0,
        };
    }

    private void CheckShape(Node left, Node right, Node weight)
    {
        Sources sources = left.Sources | right.Sources;
        if (weight.Sources.HasFlag(Sources.Variables))
        {
            throw new StudyException(
                FitKeys.Weights, "Weights depend on columns alone. A search would shrink any that used a variable.");
        }

        if (!sources.HasFlag(Sources.Columns))
        {
            throw new StudyException(FitKeys.Fit, $"The fit uses no column of the data.{columns.Listing}");
        }

        if (rows.Count == 0)
        {
            throw new StudyException(FitKeys.Data, rows.LeftOut == 0
                ? "The data have no rows."
                : Invariant($"All {rows.LeftOut:N0} rows have a missing value in a column that the fit uses."));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowTable Tabulate()
    {
        var table = new RowTable(weights is null ? LeftColumn + 1 : RootWeightColumn + 1, rows.Count);
        foreach ((int column, (_, double[] values)) in rows.Columns.Index())
        {
            for (int row = 0; row < values.Length; row++)
            {
                table[row, column] = values[row];
            }
        }

        table.EndAt(rows.Count);
        return table;
    }

    /// <summary>Fills the further columns, and closes the gaps of the rows whose weight is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Complete(RowProgram checks)
    {
        RowTable table = checks.Table;
        var noPoint = new LaneMatrix(1, 1);
        double[] block = new double[Enum.GetValues<Known>().Length * FitFunction.BlockRows];
        (int kept, int leftColumn) = (0, LeftColumn);
        for (int first = 0; first < table.Rows; first += FitFunction.BlockRows)
        {
            int count = Math.Min(FitFunction.BlockRows, table.Rows - first);
            checks.Run(noPoint, 0, first, LaneMatrix.Pad(count), block);
            for (int row = first; row < first + count; row++)
            {
                double weight = Output(Known.Weight);
                if (weight == 0)
                {
                    continue;
                }

                (double left, double right) = (Output(Known.Left) + Output(Known.LeftCheck), Output(Known.RightCheck));
                if (!(weight > 0 && double.IsFinite(weight + left + right)))
                {
                    CheckRow(row, weight, left, right);
                }

                if (kept < row)
                {
                    table.CopyRow(row, kept);
                }

                table[kept, leftColumn] = Output(Known.Left);
                if (weights is not null)
                {
                    table[kept, RootWeightColumn] = Math.Sqrt(weight);
                }

                kept++;

                [MethodImpl(MethodImplOptions.AggressiveInlining)]
                double Output(Known output) => block[((int)output * LaneMatrix.Pad(count)) + row - first];
            }
        }

        table.EndAt(kept > 0 ? kept : throw new StudyException(FitKeys.Weights, "Every row has the weight 0."));
    }

    private void CheckRow(int row, double weight, double left, double right)
    {
        if (!(weight > 0 && double.IsFinite(weight)))
        {
            throw new StudyException(
                FitKeys.Weights,
                Invariant($"A weight must be finite and 0 or more, but it is {weight} {rows.At(row)}."));
        }

        string? fault = double.IsNaN(left) ? "The left side is not a number"
            : double.IsInfinity(left) ? "The left side is infinite"
            : double.IsNaN(right) ? "The right side is not a number"
            : null;
        if (fault is not null)
        {
            throw new StudyException(
                FitKeys.Fit,
                $"{fault} {rows.At(row)}. No value of the variables can fix that. A weight of 0 leaves a row out.");
        }
    }

    /// <summary>The weighted sum of squares of the left side about its mean, and its mean square.</summary>
    private (double Spread, double MeanSquare) Spread(RowTable table)
    {
        // Measured from the first row, a left side that never changes has a spread of exactly 0.
        OrderedSum mass = default, moment = default, squares = default;
        for (int row = 0; row < table.Rows; row++)
        {
            mass.Add(Weight(row));
            moment.Add(Weight(row) * Offset(row));
        }

        double mean = moment.Total / mass.Total;
        for (int row = 0; row < table.Rows; row++)
        {
            squares.Add(Weight(row) * (Offset(row) - mean) * (Offset(row) - mean));
        }

        mean += table[0, LeftColumn];
        return (squares.Total, (squares.Total + (mass.Total * mean * mean)) / table.Rows);

        double Offset(int row) => table[row, LeftColumn] - table[0, LeftColumn];

        double Weight(int row) => weights is null ? 1 : table[row, RootWeightColumn] * table[row, RootWeightColumn];
    }
}
