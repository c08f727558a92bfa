using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using Orleans.Concurrency;
using Orleans.Placement;

namespace ChaosOpt.Grains.Index;

/// <inheritdoc cref="IIndexGrain"/>
[Reentrant, Immovable, GrainType("index")]
internal sealed class IndexGrain(
    [PersistentState(RecordNames.Index)] IPersistentState<Slot<StoredIndex>> stored,
    TimeProvider clock) : Grain, IIndexGrain
{
    /// <summary>The most entries in one part, which is written whole.</summary>
    public const int Capacity = 1000;

    /// <summary>Longer than a silo that has been declared dead goes on with a command.</summary>
    public static readonly TimeSpan Overdue = TimeSpan.FromSeconds(45);

    /// <summary>All parts sweep at once, and each study that wakes reads the store.</summary>
    private const int WakesAtOnce = 4;

    private readonly Durable<StoredIndex> index = new(stored);

    public async Task<long?> OpenAsync(string id, StudyEntry? entry)
    {
        long? mark = null;
        await EditAsync(id, (old, count) =>
        {
            if (old is null && (entry is null || count >= Capacity))
            {
                return null;
            }

            mark = Math.Max(clock.GetUtcNow().UtcTicks, old?.Mark + 1 ?? 0);
            return new IndexLine(entry ?? old!.Entry, mark.Value, IsOpen: true);
        });
        return mark;
    }

    public Task CloseAsync(string id, long mark, StudyEntry? entry) => EditAsync(id, (old, _) =>
        old is not { IsOpen: true } || old.Mark != mark ? old
        : entry is null ? null
        : new IndexLine(entry, mark, IsOpen: false));

    public Task<IndexLine[]> ListAsync(StudyStatus? status, ListPlace? after, int count) => Task.FromResult(
        (index.Value?.Lines ?? [])
            .Where(line => status is null || line.IsOpen || line.Entry.Status == status)
            .Where(line => after is null || ListPlace.Order.Compare(ListPlace.Of(line), after) > 0)
            .OrderBy(ListPlace.Of, ListPlace.Order)
            .Take(count)
            .ToArray());

    public async Task SweepAsync()
    {
        IEnumerable<IndexLine> open = (await index.SettleAsync())?.Lines.Where(line => line.IsOpen) ?? [];
        long overdue = (clock.GetUtcNow() - Overdue).UtcTicks;
        List<Task> wakes = [];
        foreach (IndexLine[] some in open.Chunk(WakesAtOnce))
        {
            wakes.Add(Task.WhenAll(
                some.Select(line => GrainFactory.Study(line.Entry.Id).WakeAsync(line.Mark, line.Mark < overdue))));
            await Task.WhenAny(wakes[^1]);
        }

        await Task.WhenAll(wakes);
    }

    /// <summary>Replaces a study's line by what the function makes of it and of the number of lines.</summary>
    private Task<StoredIndex?> EditAsync(string id, Func<IndexLine?, int, IndexLine?> edit) => index.ChangeAsync(old =>
    {
        IReadOnlyList<IndexLine> lines = old?.Lines ?? [];
        IndexLine? before = lines.FirstOrDefault(line => line.Entry.Id == id);
        IndexLine? after = edit(before, lines.Count);
        if (ReferenceEquals(before, after))
        {
            return old;
        }

        // An empty part is kept: removing it would start its versions anew, and a stale activation could then write.
        IEnumerable<IndexLine> others = lines.Where(line => line.Entry.Id != id);
        return new StoredIndex([.. after is null ? others : others.Append(after)]);
    });
}

/// <summary>A part of the index, in the order in which its lines were written.</summary>
internal sealed record StoredIndex(IReadOnlyList<IndexLine> Lines);
