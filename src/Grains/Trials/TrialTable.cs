using System.Globalization;
using System.Text.Json.Serialization;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Trials;

/// <summary>
/// A study's trials in their final order, in numbered pages of which only the last is ever written. It holds no row in
/// memory but that page's, and finds a row by bisection. Its owner makes one change at a time.
/// </summary>
internal sealed class TrialTable(GrainRecords records)
{
    private const int PageRows = 128, PageText = 64 << 10;

    /// <summary>The characters that one read may give, about.</summary>
    private const int ReadText = 1 << 20;

    private (int Number, Durable<TablePage> Page)? last;

    public async Task<long> CountAsync() => (await LastAsync()).Page.Value?.End ?? 0;

    /// <summary>Up to so many of the rows that follow the first so many. Large rows make it fewer, but one.</summary>
    public async Task<List<TableRow>> ReadAsync(long after, int most)
    {
        int lastPage = (await LastAsync()).Number, low = 0;
        for (int high = lastPage; low < high;)
        {
            int middle = high - ((high - low) / 2);
            (low, high) = await FirstOfAsync(middle) <= after ? (middle, high) : (low, middle - 1);
        }

        List<TableRow> rows = [];
        for (int text = 0; low <= lastPage && rows.Count < most && text < ReadText; low++)
        {
            TablePage? page = (await OpenAsync(low)).Value;
            TableRow[] part = [.. page?.Rows.Skip((int)Math.Clamp(after - page.First, 0, PageRows)) ?? []];
            rows.AddRange(part.Take(most - rows.Count));
            text += part.Sum(row => row.Entry.Characters());
        }

        return rows;
    }

    /// <summary>Appends rows to a table that has so many. Those that an earlier try has stored are left out.</summary>
    public async Task AppendAsync(long count, IReadOnlyList<TableRow> rows)
    {
        while (await CountAsync() is var stored && stored < count + rows.Count)
        {
            (int number, Durable<TablePage> page) = await LastAsync();
            if (page.Value is { IsFull: true })
            {
                (number, page) = (number + 1, await OpenAsync(number + 1));
            }

            try
            {
                await page.ChangeAsync(old => Extend(old ?? new(stored, [], false), rows.Skip((int)(stored - count))));
                last = (number, page);
            }
            catch
            {
                // The write may have happened, or another activation's.
                last = null;
                throw;
            }
        }

        TablePage Extend(TablePage page, IEnumerable<TableRow> fresh)
        {
            List<TableRow> all = [.. page.Rows];
            int text = all.Sum(row => row.Entry.Characters());
            foreach (TableRow row in fresh.TakeWhile(_ => all.Count < PageRows && text < PageText))
            {
                all.Add(row);
                text += row.Entry.Characters();
            }

            return page with { Rows = all, IsFull = all.Count >= PageRows || text >= PageText };
        }
    }

    /// <summary>Removes it from its end, so that what a crash leaves of it can still be found.</summary>
    public async Task RemoveAsync()
    {
        for (int number = (await LastAsync()).Number; number >= 0; number--)
        {
            await (await OpenAsync(number)).ChangeAsync(_ => null);
        }

        last = null;
    }

    private static string NameOf(int page) => string.Create(CultureInfo.InvariantCulture, $"table/{page}");

    /// <summary>The last page that is stored, or the first where none is.</summary>
    private async Task<(int Number, Durable<TablePage> Page)> LastAsync()
    {
        if (last is { } known)
        {
            return known;
        }

        (int stored, int missing) = (0, 1);
        while (await FirstOfAsync(missing) is not null)
        {
            (stored, missing) = (missing, 2 * missing);
        }

        while (missing - stored > 1)
        {
            int middle = stored + ((missing - stored) / 2);
            (stored, missing) = await FirstOfAsync(middle) is null ? (stored, middle) : (middle, missing);
        }

        return (last = (stored, await OpenAsync(stored))).Value;
    }

    private Task<Durable<TablePage>> OpenAsync(int page) => records.OpenAsync<TablePage>(NameOf(page));

    private async Task<long?> FirstOfAsync(int page) => (await records.OpenAsync<PageStart>(NameOf(page))).Value?.First;

    /// <summary>A stored page without its rows, which take long to read.</summary>
    private sealed record PageStart(long First);
}

/// <summary>One stored page of a trial table.</summary>
/// <param name="First">How many rows come before it.</param>
/// <param name="Rows">Its rows.</param>
/// <param name="IsFull">Whether the table goes on in the next page.</param>
internal sealed record TablePage(long First, IReadOnlyList<TableRow> Rows, bool IsFull)
{
    [JsonIgnore]
    public long End => First + Rows.Count;
}
