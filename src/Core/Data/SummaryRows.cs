namespace ChaosOpt.Data;

/// <summary>Refuses a row of totals or means, which would otherwise pass for one more measurement.</summary>
internal sealed class SummaryRows(Header header)
{
    public const string Cause = $"so the row looks like a summary row. {Advice} If it is data, change that word.";

    private const string Advice = "Remove the row, or begin it with '# '.";

    /// <summary>With fewer rows, data such as 1, 2, 3, 6 end in their sum by chance.</summary>
    private const int FewestSummed = 5;

    /// <summary>Labels of summary rows that could also be a unit, a state or a person.</summary>
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Statistics = CellText.Words(
        "min", "max", "minimum", "maximum", "sd", "std", "stdev", "stddev", "std dev", "std. dev.", "sem", "count");

    private StudyException? firstLabelled;

    /// <summary>For the first of the rows at the end that have such a label.</summary>
    private Remark? doubt;

    public bool HasOrdinaryRow { get; private set; }

    public void Note(Row row)
    {
        bool isDoubtful = HasOrdinaryRow && !header.IsUsed(0) && Statistics.Contains(row[0]);
        doubt = !isDoubtful ? null : doubt ?? new(
            row.Line, $"The row {Header.Show(row[0].ToString())} counts as data. If it sums up the others, remove it.");
        for (int column = 0; column < row.Count; column++)
        {
            if (!header.IsUsed(column) && CellText.IsSummary(row[column]))
            {
                firstLabelled ??= header.Error(row, column, Cause);
                return;
            }
        }

        HasOrdinaryRow = true;
    }

    public void Refuse(double[][] columns, List<int> lines)
    {
        header.Remarks.AddRange(doubt is null ? [] : [doubt]);

        // Where every row says "mean", the means are the data.
        if (firstLabelled is not null && HasOrdinaryRow)
        {
            throw firstLabelled;
        }

        if (lines.Count > FewestSummed && columns.Length > 1 && Array.TrueForAll(columns, EndsInSum))
        {
            throw header.Error(lines[^1], $"In each used column this row holds the sum of the rows above it. {Advice} "
                + "If it is data, move it up.");
        }
    }

    private static bool EndsInSum(double[] column) =>
        column[^1] != 0 && Math.Abs((column.Sum() / column[^1]) - 2) < 1e-9
        && column.Count(value => Math.Abs(value / column[^1]) > 1e-6) > FewestSummed;
}
