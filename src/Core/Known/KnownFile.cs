using ChaosOpt.Data;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Known;

/// <summary>Known results in a data file. It is read once, so a study's id and its rows belong together.</summary>
internal sealed class KnownFile(string path) : IKnownSource
{
    private readonly Lock gate = new();
    private (KnownColumns Columns, KnownTable Table)? read;

    public string FullPath { get; } = Path.GetFullPath(path);

    public KnownTable Read(KnownColumns columns)
    {
        lock (gate)
        {
            if (read is not var (earlier, table) || earlier.Goal != columns.Goal
                || !Wanted(earlier).SequenceEqual(Wanted(columns)))
            {
                table = Load(columns);
                read = (columns, table);
            }

            return table;
        }
    }

    /// <summary>A name that a spreadsheet would run has its guard in a log, and none where it is typed.</summary>
    private static IEnumerable<WantedColumn> Wanted(KnownColumns columns) => columns.Names
        .SelectMany((name, column) => new[] { CsvCell.Guard(name), name }.Select(spelling => new WantedColumn(spelling)
        {
            Optional = column == columns.Violation || CsvCell.Guard(name) != name,
            IsText = columns.IsText(column),
            KeepsMissing = true,
        }))
        .DistinctBy(wanted => wanted.Name);

    private KnownTable Load(KnownColumns columns)
    {
        // Messages keep the user's spelling, unless the current folder has changed since.
        DataColumns data = DataFile.Read(Path.GetFullPath(path) == FullPath ? path : FullPath, [.. Wanted(columns)]);
        Func<int, Value>[] cells = [.. columns.Names.Select(Column)];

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
                return column == columns.Violation
                    ? _ => 0
                    : throw new StudyException(null, $"There is no column {Wording.Quote(name)}.", path);
            }

            if (columns.IsText(column))
            {
                string[] texts = data.Texts(found);
                return row => CsvCell.Unguard(texts[row]);
            }

            double[] numbers = data.Numbers(found);
            return row => column == columns.Violation && double.IsNaN(numbers[row]) ? 0 : numbers[row];
        }
    }
}
