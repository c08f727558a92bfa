using System.Text.Json;
using ChaosOpt.Known;

namespace ChaosOpt.Files;

/// <summary>Reads <c>search.known</c>, a file's name or a table, and writes it as a table.</summary>
internal static class KnownSection
{
    private static readonly TableKeys Keys = new("in a table of known results", ["columns", "rows", "leftOut"]);

    /// <param name="known">The key's value.</param>
    /// <param name="folder">Where paths start; null for a study that came as text, and may name no file.</param>
    public static KnownResults Read(Node known, string? folder)
    {
        if (known.Kind == NodeKind.Text && known.Text.Trim() != "" && !known.Text.Contains('\0'))
        {
            return folder is null
                ? throw known.Error("Only a study that is loaded from a file can name one. Write the rows out.")
                : KnownResults.FromFile(Path.Combine(folder, known.Text));
        }

        if (known.Kind != NodeKind.Table
            || StudySection.Schema.Check(known, Keys)["columns"] is not { } columns || known["rows"] is not { } rows)
        {
            throw known.Expected("a file's name in quotes, or a table with 'columns' and 'rows'");
        }

        var table = new KnownTable(
            [.. columns.AsList().Select(name => name.AsText())],
            [.. rows.AsList().Select(row => row.AsList().Select(cell => cell.AsValue()).ToArray())]);
        return new KnownResults(table with { LeftOut = Math.Clamp(known["leftOut"]?.AsInt() ?? 0, 0, 1 << 30) });
    }

    public static void Write(Utf8JsonWriter json, Study study)
    {
        if (study.Search.Known?.Source.Read(new KnownColumns(study)) is not { } table)
        {
            return;
        }

        json.WriteStartObject("known");
        json.WriteList("columns", table.Columns, json.WriteStringValue);
        json.WriteStartArray("rows");
        foreach (Value[] row in table.Rows)
        {
            json.WriteStartArray();
            Array.ForEach(row, WriteCell);
            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteWhole("leftOut", table.LeftOut == 0 ? null : table.LeftOut);
        json.WriteEndObject();

        void WriteCell(Value cell)
        {
            if (cell.Text is null)
            {
                json.WriteReal(cell.Number);
            }
            else
            {
                json.WriteStringValue(cell.Text);
            }
        }
    }
}
