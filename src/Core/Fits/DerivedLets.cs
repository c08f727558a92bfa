using ChaosOpt.Formulas;
using ChaosOpt.Formulas.Binding;
using ChaosOpt.Formulas.Derivatives;
using ChaosOpt.Formulas.Instructions;

namespace ChaosOpt.Fits;

/// <summary>Computes those lets of a fit that depend on variables and on no column.</summary>
internal static class DerivedLets
{
    /// <summary>Past this many operations, their gradients would hold up the result.</summary>
    private const double MostWork = 1e8;

    /// <summary>Each one's value and its derivatives by those slots: NaN if they would take too long.</summary>
    public static (string Name, double Value, double[] Gradient)[] At(
        Point point, IReadOnlyDictionary<string, string> let, ColumnScope columns, int[] slots) =>
        let.Count == 0 ? [] : CompilerThread.Run(() =>
        {
            var translation = new Translation(point.Layout, let, columns);
            string[] names =
            [
                .. let.Keys.Order(StringComparer.Ordinal)
                    .Where(name => translation.Let(name) is { IsNumber: true, Node.Sources: Sources.Variables }),
            ];
            foreach ((int row, string name) in names.Index())
            {
                translation.Program.Output(row, translation.Let(name).Node!);
            }

            bool isAffordable = translation.Program.Finish() * slots.Length <= MostWork;
            var interpreter = new Interpreter(translation.Program.Root, point.Slots);
            interpreter.Run();
            (string Name, double Value, double[] Gradient)[] lets =
                [.. names.Select((name, row) => (name, interpreter.Output(row)!.Value[0], new double[slots.Length]))];
            foreach ((int j, int slot) in slots.Index())
            {
                if (isAffordable)
                {
                    interpreter.Run(slot);
                }

                for (int row = 0; row < lets.Length; row++)
                {
                    lets[row].Gradient[j] = isAffordable ? interpreter.Output(row)!.Slope[0] : double.NaN;
                }
            }

            return lets;
        });
}
