using System.Text.Json;
using ChaosOpt.Files.Writing;
using ChaosOpt.Known;
using ChaosOpt.Text;

namespace ChaosOpt.Files.Sections;

/// <summary>Reads <c>search.known</c>, a file's name or a table, and writes it as a table.</summary>
internal static class KnownSection
{
    private static readonly TableKeys Keys = new("in a table of known results", ["columns", "rows", "leftOut"]);

    /// <param name="search">The table with <c>known</c> and <c>known_columns</c>.</param>
    /// <param name="folder">Where paths start; null for a study that came as text, and may name no file.</param>
    public static KnownResults? Read(Node search, string? folder)
    {
        Node? renamed = search["known_columns"];
        if (search["known"] is not { } known)
        {
            return renamed is null ? null : throw renamed.Error("This key goes with 'known', which is missing.");
        }

        Dictionary<string, string> headers = renamed is null ? [] : ReadHeaders(renamed);
        if (known.Kind == NodeKind.Text && known.Text.Trim() != "" && !known.Text.Contains('\0'))
        {
            return folder is null
                ? throw known.Error("Only a study loaded from a file can refer to a file. Give the rows inline.")
                : KnownResults.FromFile(Path.Combine(folder, known.Text)).WithColumns(headers);
        }

        // Only the form with a key for each column has the values under their own name.
        bool byColumn =
            Array.Exists(["value", "_value"], name => known[headers.GetValueOrDefault(name, name)] is not null);
        return new KnownResults(byColumn ? ReadColumns(known) : ReadRows(known)).WithColumns(headers);
    }

    /// <summary>The table is written under the study's own names, so <c>known_columns</c> is never stored.</summary>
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
            if (cell.Word is null)
            {
                json.WriteReal(cell.Number);
            }
            else
            {
                json.WriteScalar(cell.Boxed, KnownTable.Key);
            }
        }
    }

    /// <summary>A list names the columns of a vector's elements.</summary>
    private static Dictionary<string, string> ReadHeaders(Node table)
    {
        Dictionary<string, string> headers = [];
        foreach (Node entry in table.AsEntries())
        {
            foreach ((int place, Node header) in entry.AsOneOrMany().Index())
            {
                string name = header == entry ? entry.Name : FormattableString.Invariant($"{entry.Name}[{place + 1}]");
                if (!headers.TryAdd(name, header.AsName()))
                {
                    throw header.Error("This element is given twice.");
                }
            }
        }

        return headers;
    }

    private static KnownTable ReadRows(Node known)
    {
        if ((known["columns"] ?? known["rows"]) is null
            || StudySection.Schema.Check(known, Keys)["columns"] is not { } columns || known["rows"] is not { } rows)
        {
            throw known.Expected(
                "a file's name in quotes, a list for each variable and for 'value', or 'columns' and 'rows'");
        }

        return new KnownTable(
            [.. columns.AsList().Select(name => name.AsText())],
            [.. rows.AsList().Select(row => row.AsList().Select(ReadCell).ToArray())])
        {
            LeftOut = Math.Clamp(known["leftOut"]?.AsInt() ?? 0, 0, 1 << 30),
        };
    }

    private static KnownTable ReadColumns(Node known)
    {
        Node[] columns = [.. known.AsEntries()];
        int count = columns[0].AsList().Count;
        if (Array.Find(columns, column => column.AsList().Count != count) is { } uneven)
        {
            throw uneven.Expected($"as many cells as {Wording.Quote(columns[0].Name)} has");
        }

        return new KnownTable(
            [.. columns.Select(column => column.Name)],
            [.. Enumerable.Range(0, count).Select(row => Array.ConvertAll(columns, it => ReadCell(it.Children[row])))])
        {
            KeyOfCell = (row, place) => columns[place].Children[row].Key!,
        };
    }

    /// <summary>JSON's null is an empty cell.</summary>
    private static Value ReadCell(Node cell) => cell.Kind == NodeKind.Null ? "" : cell.AsValue();
}
