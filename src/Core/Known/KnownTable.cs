using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Known;

/// <summary>Known results as their user stated them, which is how they travel with a study.</summary>
/// <param name="Columns">The columns' names.</param>
/// <param name="Rows">A cell for each column.</param>
internal sealed record KnownTable(string[] Columns, Value[][] Rows) : IKnownSource
{
    public const string Key = "search.known";

    /// <summary>So many cells keep a study well inside the size that a silo admits.</summary>
    public const int MostCells = 500_000;

    /// <summary>How many rows of its file did not fit in.</summary>
    public int LeftOut { get; init; }

    /// <summary>What their user should hear of how its file was read.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Says where a row stands.</summary>
    public Func<int, string> Locate { get; init; } = row => Invariant($"row {row + 1}");

    /// <summary>The key that an error names, for a row and a place in it.</summary>
    public Func<int, int, string> KeyOfCell { get; init; } =
        (row, place) => Invariant($"{Key}.rows[{row + 1}][{place + 1}]");

    public KnownTable Read(KnownColumns columns)
    {
        if ((long)Rows.Length * columns.Names.Length > MostCells)
        {
            throw new StudyException(Key, Invariant($"The table has more than {MostCells:N0} cells."));
        }

        if (Array.FindIndex(Rows, row => row.Length != Columns.Length) is >= 0 and int ragged)
        {
            throw new StudyException(
                Invariant($"{Key}.rows[{ragged + 1}]"), Invariant($"A row needs {Columns.Length} cells."));
        }

        ILookup<string, int> places = Columns.Index().ToLookup(each => each.Item, each => each.Index);
        int[] order = [.. columns.Headers.Select((name, column) => places[name].ToArray() switch
        {
            [int place] => place,
            [] when columns.IsOptional(column) => -1,
            [] => throw new StudyException(
                Key,
                $"There is no column {Wording.Quote(name)}.{Suggestion.For(name, Columns.Except(columns.Headers))}"
                + columns.Advice(column)),
            _ => throw new StudyException(Key, $"Two columns are named {Wording.Quote(name)}."),
        })];
        return this with
        {
            Columns = columns.Names,
            Rows = [.. Rows.Select((cells, row) => order.Select((at, column) => Cell(row, at, column)).ToArray())],
        };

        Value Cell(int row, int place, int column) => place < 0 ? 0
            : columns.IsText(column) ? columns.ReadWord(column, Rows[row][place].ToString())
            : Rows[row][place].Flag is not null
                ? throw new StudyException(KeyOfCell(row, place), $"Expected a number, but found {Rows[row][place]}.")
            : Rows[row][place].Text is not { } text ? Rows[row][place]
            : text switch
            {
                "" when column == columns.Violation => 0,
                "" or "nan" or "NaN" => double.NaN,
                "inf" or "Infinity" => double.PositiveInfinity,
                "-inf" or "-Infinity" => double.NegativeInfinity,
                _ => throw new StudyException(
                    KeyOfCell(row, place), $"Expected a number, but found the text {Wording.Quote(text)}."),
            };
    }
}
