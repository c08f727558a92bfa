using ChaosOpt.Formulas;

namespace ChaosOpt.Views;

/// <summary>A fit's rows, divided by their values in all of the model's columns but the predictor.</summary>
internal sealed class FitGroups
{
    /// <summary>More curves than this could not be told apart.</summary>
    private const int MostGroups = 16;

    private readonly RowTable table;

    private FitGroups(RowTable table, int predictor, int[] columns) =>
        (this.table, Predictor, Columns) = (table, predictor, columns);

    /// <summary>The column along the axis.</summary>
    public int Predictor { get; }

    /// <summary>The columns that tell the groups apart. With none, all rows are one group.</summary>
    public int[] Columns { get; }

    /// <summary>Each group's first row and its range of the predictor, in the order of the groups' values.</summary>
    public List<(int Row, double Low, double High)> All { get; } = [];

    /// <summary>Null where no column can be the predictor, or the groups would be many or too small.</summary>
    /// <param name="table">The fit's rows.</param>
    /// <param name="columns">The model's columns.</param>
    /// <param name="labels">Those of them that hold texts or indices.</param>
    /// <param name="sample">The rows in which to count a column's different values.</param>
    public static FitGroups? Of(RowTable table, int[] columns, IEnumerable<int> labels, int[] sample)
    {
        int[] candidates = columns.Length == 1 ? columns : [.. columns.Except(labels)];
        if (candidates is [])
        {
            return null;
        }

        int predictor = candidates.MaxBy(column => sample.DistinctBy(row => table[row, column]).Count());
        var groups = new FitGroups(table, predictor, [.. columns.Where(column => column != predictor)]);
        return groups.TryGather(Math.Clamp(table.Rows / 2, 1, MostGroups)) ? groups : null;
    }

    /// <summary>The place of a row's group; -1 if it has none yet.</summary>
    public int PlaceOf(int row)
    {
        int place = All.Count - 1;
        while (place >= 0 && Compare(row, All[place].Row) != 0)
        {
            place--;
        }

        return place;
    }

    private bool TryGather(int most)
    {
        for (int row = 0; row < table.Rows && All.Count <= most; row++)
        {
            (int place, double x) = (PlaceOf(row), table[row, Predictor]);
            if (place < 0)
            {
                All.Add((row, x, x));
            }
            else
            {
                All[place] = (All[place].Row, Math.Min(All[place].Low, x), Math.Max(All[place].High, x));
            }
        }

        All.Sort((a, b) => Compare(a.Row, b.Row));
        return All.Count <= most;
    }

    private int Compare(int row, int other)
    {
        foreach (int column in Columns)
        {
            if (table[row, column] != table[other, column])
            {
                return table[row, column].CompareTo(table[other, column]);
            }
        }

        return 0;
    }
}
