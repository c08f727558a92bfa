namespace ChaosOpt.Data;

/// <summary>Gathers a column's texts, with one string for each that differs.</summary>
internal sealed class TextColumn(WantedColumn wanted, int index, Header header) : ColumnReader(wanted, index, header)
{
    private readonly List<string> cells = [];

    /// <summary>For each spelling, its first line and the text for which it stands.</summary>
    private readonly Dictionary<string, (int Line, string Text)> seen = new(StringComparer.Ordinal);

    private string pending = "";

    public override bool Read(Row row)
    {
        ReadOnlySpan<char> cell = Wanted.IsForFit ? row[Index] : row.Verbatim(Index);
        if (!seen.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out (int Line, string Text) known))
        {
            string text = cell.ToString();
            seen[text] = known = (row.Line, Wanted.IsForFit ? GroupOf(text, row) : text);
        }

        pending = known.Text;
        return Wanted.KeepsMissing || !(pending == "" || IsNotAvailable(pending));
    }

    public override void Keep() => cells.Add(pending);

    public override Array Finish(IReadOnlyList<ColumnReader> all)
    {
        if (Wanted.Groups is not { } named)
        {
            return cells.ToArray();
        }

        if (cells is [_, .., string last] && CellText.IsSummary(last) && !named.Contains(last)
            && cells.IndexOf(last) == cells.Count - 1)
        {
            throw Header.Error(seen[last].Line, Index, $"holds {Header.Show(last)}, {SummaryRows.Cause}");
        }

        HashSet<string> keys = new(named.Select(ColumnNames.Key), StringComparer.OrdinalIgnoreCase);
        foreach ((int line, string text) in seen.Values)
        {
            string? doubt = IsNotAvailable(text) ? "so such rows are left out as missing, unless a formula names it"
                : !named.Contains(text) && keys.Contains(ColumnNames.Key(text).TrimEnd('.'))
                    ? "which is spelled almost like a text in the formula, but counts as another"
                : null;
            if (doubt is not null)
            {
                Header.Remarks.Add(new(line, $"{Header.Describe(Index)} holds {Header.Show(text)}, {doubt}."));
            }
        }

        return cells.ToArray();
    }

    /// <summary>The formulas' spelling of a text, where only spaces or the form of accents differ.</summary>
    private string GroupOf(string text, Row row)
    {
        if (row.Kind(Index) > CellKind.Number || (CellText.BeginsWithError(text) && !CellText.IsMissing(text)))
        {
            throw Unreadable(row, "which is a date or a time, and no text.");
        }

        string key = ColumnNames.Key(text);
        return Wanted.Groups!.Contains(text) ? text
            : Wanted.Groups!.FirstOrDefault(group => ColumnNames.Key(group) == key, text);
    }

    private bool IsNotAvailable(string text) => CellText.IsNotAvailable(text) && Wanted.Groups?.Contains(text) == false;
}
