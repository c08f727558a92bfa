namespace ChaosOpt.Data.Times;

/// <summary>Gathers a column's dates or clock times. Rows that are left out still count for the earliest.</summary>
internal sealed class TimeColumn(WantedColumn wanted, int index, Header header) : ColumnReader(wanted, index, header)
{
    private readonly Timeline times = new((line, cause) => header.Error(line, index, cause));
    private readonly List<int> kept = [];

    public override bool Read(Row row) => times.TryAdd(row[Index], row.Kind(Index) == CellKind.Date, row.Line)
        || (CellText.IsMissing(row[Index]) ? false : throw Unreadable(row, Timeline.Unreadable(row[Index])));

    public override void Keep() => kept.Add(times.Count - 1);

    public override Array Finish(IReadOnlyList<ColumnReader> all)
    {
        bool besideDates = all.Any(other => other is TimeColumn { times.HasDates: true });
        (double[] seconds, Remark? remark) = times.Finish(besideDates);
        if (remark is not null)
        {
            Header.Remarks.Add(remark with { Text = $"{Header.Describe(Index)} {remark.Text}" });
        }

        return kept.Count == seconds.Length ? seconds : kept.Select(place => seconds[place]).ToArray();
    }
}
