using System.Collections;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;

namespace ChaosOpt.Grains.Experiments;

/// <summary>
/// An experiment's finished runs, stored in the order in which they ended. Every page but the last is full, and only
/// that one is held in memory or written again.
/// </summary>
internal sealed class RunPages
{
    private const int Capacity = FinishedRun.PageSize;

    private readonly GrainRecords records;
    private readonly BitArray stored;
    private Durable<RunPage> last;
    private int page;

    private RunPages(GrainRecords records, int runs, Durable<RunPage> first) =>
        (this.records, stored, last) = (records, new BitArray(runs), first);

    /// <summary>How many runs are stored.</summary>
    public int Count => (page * Capacity) + Tail.Length;

    public bool IsComplete => Count >= stored.Length;

    public IEnumerable<int> Missing => Enumerable.Range(0, stored.Length).Where(run => !stored[run]);

    private FinishedRun[] Tail => last.Value?.Runs ?? [];

    /// <summary>Reads all pages, to learn which runs they hold.</summary>
    public static async Task<RunPages> OpenAsync(GrainRecords records, int runs)
    {
        var pages = new RunPages(records, runs, await OpenPageAsync(records, 0));
        await pages.AdvanceAsync();
        return pages;
    }

    public static async Task<FinishedRun[]> ReadAsync(GrainRecords records, int page) =>
        (await OpenPageAsync(records, page)).Value?.Runs ?? [];

    /// <summary>Removes the last page first, so that a crash leaves no gap behind which pages would be lost.</summary>
    public static async Task RemoveAsync(GrainRecords records, int atLeast)
    {
        int end = atLeast / Capacity;
        while (await ReadAsync(records, end) is not [])
        {
            end++;
        }

        while (--end >= 0)
        {
            await (await OpenPageAsync(records, end)).ChangeAsync(_ => null);
        }
    }

    /// <summary>Stores runs that are missing. After a fault the pages must be opened again.</summary>
    public async Task AddAsync(ReadOnlyMemory<FinishedRun> runs)
    {
        while (!runs.IsEmpty)
        {
            int count = Math.Min(runs.Length, Capacity - Tail.Length);
            var longer = new RunPage([.. Tail, .. runs.Span[..count]]);
            await last.ChangeAsync(_ => longer);
            await AdvanceAsync();
            runs = runs[count..];
        }
    }

    private static Task<Durable<RunPage>> OpenPageAsync(GrainRecords records, int page) =>
        records.OpenAsync<RunPage>(FormattableString.Invariant($"runs-{page}"));

    /// <summary>Takes note of the last page's runs, and goes on to the first page that has room.</summary>
    private async Task AdvanceAsync()
    {
        while (true)
        {
            Array.ForEach(Tail, each => stored[each.Run] = true);
            if (Tail.Length < Capacity)
            {
                return;
            }

            last = await OpenPageAsync(records, page + 1);
            page++;
        }
    }
}

/// <summary>One stored page.</summary>
internal sealed record RunPage(FinishedRun[] Runs);
