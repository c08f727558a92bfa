using ChaosOpt.Data;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Known;

/// <summary>Known results in a data file. It is read once, so a study's id and its rows belong together.</summary>
internal sealed class KnownFile(string path) : IKnownSource
{
    /// <summary>The column in which Optuna says how a trial ended.</summary>
    private const string State = "state";

    private readonly Lock gate = new();
    private (KnownColumns Columns, KnownTable Table)? read;

    public string FullPath { get; } = Path.GetFullPath(path);

    public KnownTable Read(KnownColumns columns)
    {
        lock (gate)
        {
            if (read is not var (earlier, table) || earlier.Goal != columns.Goal
                || !Needs(earlier).SequenceEqual(Needs(columns)))
            {
                table = Load(columns);
                read = (columns, table);
            }

            return table;
        }
    }

    private static IEnumerable<(string, string, bool, bool, bool)> Needs(KnownColumns columns) => columns.Names.Select(
        (name, at) => (name, columns.Headers[at], columns.IsOptional(at), columns.IsText(at), columns.IsFlag(at)));

    private static bool IsFromOptuna(KnownColumns columns) =>
        columns.Headers.Any(name => name.StartsWith("params_", StringComparison.Ordinal))
        && !columns.Headers.Contains(State, StringComparer.OrdinalIgnoreCase);

    /// <summary>A name that a spreadsheet would run has its guard in a log, and none where it is typed.</summary>
    private static IEnumerable<WantedColumn> Wanted(KnownColumns columns) => columns.Headers
        .SelectMany((name, column) => new[] { CsvCell.Guard(name), name }.Select(spelling => new WantedColumn(spelling)
        {
            Optional = columns.IsOptional(column) || CsvCell.Guard(name) != name,
            IsText = columns.IsText(column),
            KeepsMissing = true,
            Advice = columns.Advice(column),
        }))
        .Concat(IsFromOptuna(columns) ? [new(State) { Optional = true, IsText = true, KeepsMissing = true }] : [])
        .DistinctBy(wanted => wanted.Name);

    private KnownTable Load(KnownColumns columns)
    {
        // Messages keep the user's spelling, unless the current folder has changed since.
        DataColumns data = DataFile.Read(Path.GetFullPath(path) == FullPath ? path : FullPath, [.. Wanted(columns)]);
        Func<int, Value>[] cells = [.. columns.Headers.Select(Column)];
        if (IsFromOptuna(columns) && data.Has(State))
        {
            // A pruned trial holds the last value that it reported, which is not the objective's.
            (string[] states, Func<int, Value> stated) = (data.Texts(State), cells[columns.Value]);
            cells[columns.Value] = row => states[row] == "PRUNED" ? double.NaN : stated(row);
        }

        // Where not all rows fit, the best are of most use.
        double sign = columns.Goal == Goal.Maximize ? -1 : 1;
        int[] kept =
            [.. Enumerable.Range(0, data.Rows).OrderBy(Rank).Take(KnownTable.MostCells / cells.Length).Order()];
        string[] locations = Array.ConvertAll(kept, data.Location);
        return new KnownTable(columns.Names, Array.ConvertAll(kept, row => Array.ConvertAll(cells, cell => cell(row))))
        {
            LeftOut = data.Rows - kept.Length,
            Notes = data.Notes,
            Locate = row => locations[row],
        };

        Fitness Rank(int row) => cells[columns.Value](row).Number is var value && double.IsFinite(value)
            ? new Fitness(sign * value, Math.Max(0, cells[columns.Violation](row).Number))
            : Fitness.Failed;

        Func<int, Value> Column(string name, int column)
        {
            if (Array.Find([CsvCell.Guard(name), name], data.Has) is not { } found)
            {
                return columns.IsOptional(column)
                    ? _ => 0
                    : throw new StudyException(
                        null, $"There is no column {Wording.Quote(name)}.{columns.Advice(column)}", path);
            }

            if (columns.IsText(column))
            {
                string[] texts = data.Texts(found);
                return row => columns.ReadWord(column, CsvCell.Unguard(texts[row]));
            }

            double[] numbers = data.Numbers(found);
            return row => column == columns.Violation && double.IsNaN(numbers[row]) ? 0 : numbers[row];
        }
    }
}
