using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Known;

/// <summary>Turns rows of known results into the slots of a study's points, or says why a row is none.</summary>
internal sealed class KnownRows(KnownColumns columns)
{
    private readonly Dictionary<string, Choices> choices = columns.Variables
        .Where(variable => variable.Kind == VariableKind.Choice)
        .ToDictionary(variable => variable.Name, variable => new Choices(variable.Choices));

    private readonly Dictionary<string, StepGrid?> grids =
        columns.Variables.ToDictionary(variable => variable.Name, StepGrid.Of);

    /// <summary>Fills the slots. Null where the row is a result, and otherwise what is wrong with it.</summary>
    public string? Read(Value[] row, Span<double> slots)
    {
        if (!double.IsFinite(row[columns.Value].Number) || double.IsNaN(row[columns.Violation].Number))
        {
            return "it has no value";
        }

        for (int slot = 0; slot < slots.Length; slot++)
        {
            (Variable variable, Value cell) = (columns.Owners[slot], row[slot]);
            double? number = variable.Kind == VariableKind.Choice ? choices[variable.Name].SlotOf(cell) : cell.Number;
            if (double.IsNaN(cell.Number) || (number is null && cell.Text is ""))
            {
                return $"{columns.Names[slot]} is missing";
            }

            // Another program's sums may have left 0.30000000000000004 for 0.3.
            StepGrid? grid = grids[variable.Name];
            double? onGrid = grid?.Find(cell.Number);
            number = onGrid ?? number;
            if (FaultOf(variable, number, isOffGrid: grid is not null && onGrid is null) is { } fault)
            {
                return $"{columns.Names[slot]} = {(cell.Text is { } text ? Wording.Quote(text) : $"{cell}")} {fault}";
            }

            // Adding zero turns −0 into 0: they are one point.
            slots[slot] = number!.Value + 0.0;
        }

        return null;
    }

    private static string? FaultOf(Variable variable, double? slot, bool isOffGrid) =>
        slot is not { } number ? "is none of the choices"
        : variable.Kind == VariableKind.Choice ? null
        : number < variable.Min || number > variable.Max ? "is outside its bounds"
        : variable.Kind == VariableKind.Whole && !double.IsInteger(number) ? "is not a whole number"
        : isOffGrid ? VariableRules.OffGrid(variable)
        : null;

    private sealed class Choices(IReadOnlyList<Value> values)
    {
        private readonly Dictionary<Value, int> exact = values.Index().ToDictionary(it => it.Item, it => it.Index);

        private readonly ILookup<string, int> loose =
            values.Index().ToLookup(it => $"{it.Item}".Trim(), it => it.Index, StringComparer.OrdinalIgnoreCase);

        /// <summary>A typed text may differ in letter case and padding, where only one choice is that near.</summary>
        public double? SlotOf(Value cell) => cell.Text is null ? (exact.ContainsKey(cell) ? cell.Number : null)
            : exact.TryGetValue(cell, out int place) ? place
            : loose[cell.Text.Trim()].ToArray() is [int only] ? only
            : null;
    }
}
