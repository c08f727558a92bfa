using System.Text.Json;
using ChaosOpt.Fits;
using ChaosOpt.Problems;

namespace ChaosOpt.Files.Sections;

/// <summary>Reads and writes a fit's keys under <c>[objective]</c>.</summary>
internal static class FitSection
{
    /// <summary>In the order of <see cref="FitLoss"/>.</summary>
    private static readonly string[] LossNames = ["squared", "soft-l1", "huber", "cauchy"];

    /// <param name="table">The objective's table.</param>
    /// <param name="folder">Where paths start; null for a study that came as text, and may name no file.</param>
    public static FitObjective Read(Node table, string? folder)
    {
        string formula = table["fit"]!.AsText();
        Node data = table["data"] ?? throw table["fit"]!.Error("A fit also needs data, as in data = \"rows.csv\".");
        if (data.Kind != NodeKind.Text && table["sheet"] is { } stray)
        {
            throw stray.Error("A sheet goes with data in a workbook.");
        }

        if (data.Kind != NodeKind.Text && table["columns"] is { } names)
        {
            throw names.Error("This key names the columns of a data file. These data have their names already.");
        }

        IFitSource source = data.Kind switch
        {
            NodeKind.Text => ReadFile(data, table["sheet"], table["columns"], folder),
            NodeKind.Table => ReadColumns(data),
            _ => throw data.Expected("a file's name in quotes, or a table of columns"),
        };
        if (table["loss"] is null && table["loss_scale"] is { } scale)
        {
            throw scale.Error("A scale goes with a robust loss, such as loss = \"huber\".");
        }

        return new FitObjective(formula, new FitData(source))
        {
            Weights = table["weights"]?.AsText(),
            Loss = table["loss"] is { } loss ? ReadLoss(loss) : FitLoss.Squared,
            LossScale = table["loss_scale"]?.AsNumber() ?? 1,
        };
    }

    /// <summary>Writes the used columns in place of the data. They are checked here, where rows have lines.</summary>
    public static void Write(Utf8JsonWriter json, FitObjective fit, IReadOnlyList<Variable> variables, FitRows? rows)
    {
        json.WriteString("fit", fit.Formula);
        if (fit.Weights is not null)
        {
            json.WriteString("weights", fit.Weights);
        }

        if (fit.Loss != FitLoss.Squared)
        {
            json.WriteString("loss", LossNames[(int)fit.Loss]);
            json.WriteNumber("loss_scale", fit.LossScale);
        }

        json.WritePropertyName("data");
        PackedRows.Write(json, rows ?? Problem.Create(fit, variables).Fit!.Data);
    }

    private static FitLoss ReadLoss(Node loss) => loss.Text.Trim().Equals("soft_l1", StringComparison.OrdinalIgnoreCase)
        ? FitLoss.SoftL1
        : (FitLoss)Array.IndexOf(LossNames, loss.AsWord(LossNames));

    private static FileRows ReadFile(Node data, Node? sheet, Node? columns, string? folder)
    {
        if (folder is null)
        {
            throw data.Error("Only a study loaded from a file can refer to a file. Give the columns inline.");
        }

        string path = data.Text.Trim() is "" ? throw data.Expected("a file's name") : Path.Combine(folder, data.Text);
        string[]? names = columns?.AsOneOrMany().Select(each => each.AsText()).ToArray();
        return names is not null && FileRows.FaultOf(names) is { } fault
            ? throw columns!.Error(fault)
            : new FileRows(path, sheet?.Kind == NodeKind.Whole ? sheet.Describe() : sheet?.AsText(), names);
    }

    private static ArrayRows ReadColumns(Node data)
    {
        ArrayRows rows = PackedRows.Holds(data)
            ? PackedRows.Read(data)
            : data.AsEntries().Aggregate(new ArrayRows([]), Add);
        return rows.Fault is { } fault ? throw data.Error(fault) : rows;
    }

    private static ArrayRows Add(ArrayRows rows, Node column) =>
        column.AsList().FirstOrDefault(cell => cell.Kind != NodeKind.Null) is { Kind: NodeKind.Text or NodeKind.Date }
            ? rows.With(column.Name, column.AsList().Select(ReadText))
            : rows with { Columns = [.. rows.Columns, (column.Name, [.. column.AsList().Select(ReadCell)])] };

    private static string? ReadText(Node cell) => cell.Kind == NodeKind.Null ? null : cell.AsText();

    private static double ReadCell(Node cell) => cell.Kind == NodeKind.Null ? double.NaN : cell.AsNumber();
}
