using System.Globalization;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Trials;

/// <summary>
/// A study's answers, in numbered pages of which only the last is ever written, so a late answer costs what an early
/// one does. The registry hears of an answer only once it is stored. Two activations that both write meet on the same
/// page, where one of them fails and then reads what the other wrote.
/// </summary>
/// <param name="records">Where the pages are.</param>
/// <param name="registry">Hears of each stored answer.</param>
/// <param name="isOpen">Whether the store still holds the queue's other record, which stands before page 0.</param>
internal sealed class Journal(GrainRecords records, TrialRegistry registry, Func<Task<bool>> isOpen)
{
    public const int PageEntries = 64;

    /// <summary>A page is full once its answers have about this many characters.</summary>
    private const int PageText = 16 << 10;

    private readonly SerialQueue turns = new();
    private readonly List<JournalEntry> waiting = [];
    private Durable<JournalPage>? last;
    private int pages;
    private bool isClosed;

    /// <summary>Whether another activation has removed the journal, as it does once the study has ended.</summary>
    public bool IsRemoved { get; private set; }

    public static async Task<bool> ExistsAsync(GrainRecords records, int page = 0) =>
        (await OpenAsync(records, page)).Value is not null;

    /// <summary>Removes a journal from its end, so that what a crash leaves of it can still be found.</summary>
    public static async Task RemoveAsync(GrainRecords records)
    {
        int count = 0;
        while (await ExistsAsync(records, count))
        {
            count++;
        }

        while (count > 0)
        {
            await (await OpenAsync(records, --count)).ChangeAsync(_ => null);
        }
    }

    /// <summary>Hands the registry all that is stored, up to a page that has room.</summary>
    public async Task ReadAsync()
    {
        while (true)
        {
            if (last is not null)
            {
                JournalPage? page = await last.SettleAsync();
                foreach (JournalEntry entry in page?.Entries ?? [])
                {
                    registry.Add(entry);
                }

                if (page is not { IsFull: true })
                {
                    return;
                }
            }

            last = await OpenAsync(records, pages);
            pages++;
        }
    }

    /// <summary>Reads what other activations have stored. Gives the first key of the page that was the last.</summary>
    public async Task<Guid?> CatchUpAsync()
    {
        PageKeys? page = (await records.OpenAsync<PageKeys>(NameOf(pages - 1))).Value;
        if (IsAhead())
        {
            await turns.TakeAsync(async () =>
            {
                // Mostly it was this activation's own write, which has ended now.
                if (IsAhead())
                {
                    last!.Doubt();
                    await ReadAsync();
                }

                return true;
            });
        }

        return page?.Entries[0].Key;

        bool IsAhead() => page is not null && (page.IsFull || !registry.HasAnswer(page.Entries[^1].Key));
    }

    /// <summary>Stores an answer unless its trial has one. Answers that come during a write share the next.</summary>
    public async Task AppendAsync(JournalEntry entry)
    {
        waiting.Add(entry);
        try
        {
            await turns.TakeAsync(async () =>
            {
                while (!isClosed && !registry.HasAnswer(entry.Key))
                {
                    // After a write that failed, this finds out whether it happened.
                    await ReadAsync();
                    await WriteAsync();
                    await ReadAsync();
                }

                return true;
            });
        }
        finally
        {
            waiting.Remove(entry);
        }
    }

    /// <summary>Waits for the write under way, and makes no other.</summary>
    public Task CloseAsync()
    {
        isClosed = true;
        return turns.TakeAsync(() => Task.FromResult(true));
    }

    private static Task<Durable<JournalPage>> OpenAsync(GrainRecords records, int page) =>
        records.OpenAsync<JournalPage>(NameOf(page));

    private static string NameOf(int page) => string.Create(CultureInfo.InvariantCulture, $"journal/{page}");

    private static bool Fills(List<JournalEntry> entries) =>
        entries.Count >= PageEntries || entries.Sum(entry => entry.Characters()) >= PageText;

    /// <summary>
    /// A version fences a page that exists, but nothing keeps a silo that was thought dead from making one. No removal
    /// would find that page, since the one before it is gone.
    /// </summary>
    private async Task WriteAsync()
    {
        bool isNew = last!.Value is null;
        IsRemoved |= last.HasVanished || (isNew && await IsCutOffAsync());
        if (!IsRemoved)
        {
            await last.ChangeAsync(Extend);

            // The silo may have stood still between the look and the write.
            IsRemoved = isNew && await IsCutOffAsync();
            await last.ChangeAsync(page => IsRemoved ? null : page);
        }

        if (IsRemoved)
        {
            throw new InvalidOperationException("The study has ended.");
        }

        async Task<bool> IsCutOffAsync() => !await (pages == 1 ? isOpen() : ExistsAsync(records, pages - 2));
    }

    private JournalPage? Extend(JournalPage? page)
    {
        List<JournalEntry> entries = [.. page?.Entries ?? []];
        int before = entries.Count;
        IEnumerable<JournalEntry> fresh =
            waiting.Where(each => !registry.HasAnswer(each.Key)).DistinctBy(each => each.Key);
        foreach (JournalEntry entry in fresh.TakeWhile(_ => !Fills(entries)))
        {
            entries.Add(entry);
        }

        return entries.Count == before ? page : new JournalPage(entries, Fills(entries));
    }

    /// <summary>A stored page without its answers, which take long to read.</summary>
    private sealed record PageKeys(IReadOnlyList<EntryKey> Entries, bool IsFull);

    private sealed record EntryKey(Guid Key);
}

/// <summary>One stored page of a journal.</summary>
/// <param name="Entries">The answers, in the order of their arrival.</param>
/// <param name="IsFull">Whether the journal goes on in the next page.</param>
internal sealed record JournalPage(IReadOnlyList<JournalEntry> Entries, bool IsFull);
