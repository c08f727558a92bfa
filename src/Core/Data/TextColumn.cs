namespace ChaosOpt.Data;

/// <summary>Gathers a column's texts, with one string for each that differs.</summary>
internal sealed class TextColumn(WantedColumn wanted, int index, Header header) : ColumnReader(wanted, index, header)
{
    private readonly List<string> cells = [];
    private readonly Dictionary<string, int> firstLines = new(StringComparer.Ordinal);
    private string pending = "";

    public override bool Read(Row row)
    {
        ReadOnlySpan<char> cell = Wanted.IsForFit ? row[Index] : row.Verbatim(Index);
        if (!firstLines.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out string? text, out _))
        {
            bool isFaulty = row.Kind(Index) is CellKind.Uncomputed or CellKind.Date
                || (CellText.BeginsWithError(cell) && !CellText.IsMissing(cell));
            firstLines[text = cell.ToString()] = Wanted.IsForFit && isFaulty
                ? throw Unreadable(row, "which is a date or a time, and no text.")
                : row.Line;
        }

        pending = text;
        return Wanted.KeepsMissing || !(text == "" || IsNotAvailable(text));
    }

    public override void Keep() => cells.Add(pending);

    public override Array Finish(IReadOnlyList<ColumnReader> all, List<Remark> remarks)
    {
        if (Wanted.Groups is not { } named)
        {
            return cells.ToArray();
        }

        if (cells is [_, .., string last] && CellText.IsSummary(last) && !named.Contains(last)
            && cells.IndexOf(last) == cells.Count - 1)
        {
            throw Header.Error(firstLines[last], Index, $"holds {Header.Show(last)}, {SummaryRows.Cause}");
        }

        HashSet<string> keys = new(named.Select(ColumnNames.Key), StringComparer.OrdinalIgnoreCase);
        foreach ((string text, int line) in firstLines)
        {
            string? doubt = IsNotAvailable(text) ? "so such rows are left out as missing, unless a formula names it"
                : !named.Contains(text) && keys.Contains(ColumnNames.Key(text))
                    ? "which is spelled almost like a text in the formula, but counts as another"
                : null;
            if (doubt is not null)
            {
                remarks.Add(new(line, $"{Header.Describe(Index)} holds {Header.Show(text)}, {doubt}."));
            }
        }

        return cells.ToArray();
    }

    private bool IsNotAvailable(string text) => CellText.IsNotAvailable(text) && Wanted.Groups?.Contains(text) == false;
}
