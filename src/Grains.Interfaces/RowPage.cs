using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Interfaces;

/// <summary>A <see cref="TrialPage"/> with its rows as they are stored.</summary>
[GenerateSerializer, Immutable, Alias("row-page")]
internal sealed record RowPage(TableRow[] Rows, long Total, long Settled)
{
    /// <summary>Every row of a table after the first so many, each once, also while the table grows.</summary>
    /// <param name="read">Gives the page after so many rows.</param>
    /// <param name="after">How many settled rows to pass over.</param>
    public static async IAsyncEnumerable<TableRow> ReadAllAsync(Func<long, Task<RowPage>> read, long after = 0)
    {
        List<TableRow> unsettled = [];
        RowPage page;
        do
        {
            page = await read(after + unsettled.Count).ConfigureAwait(false);
            if (unsettled.Count > 0 && page.Settled != after)
            {
                // A checkpoint has put them in another order.
                unsettled.Clear();
                page = await read(after).ConfigureAwait(false);
            }

            int settled = (int)Math.Clamp(page.Settled - after, 0, page.Rows.Length);
            foreach (TableRow row in page.Rows.Take(settled))
            {
                yield return row;
            }

            after += settled;
            unsettled.AddRange(page.Rows.Skip(settled));
        }
        while (page.Rows.Length > 0 && after + unsettled.Count < page.Total);

        foreach (TableRow row in unsettled)
        {
            yield return row;
        }
    }
}
