using ChaosOpt.Grains.Index;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using Orleans.Concurrency;
using Orleans.Placement;

namespace ChaosOpt.Grains.Experiments;

/// <inheritdoc cref="IExperimentIndexGrain"/>
[Reentrant, Immovable, GrainType("experiment-index")]
internal sealed class ExperimentIndexGrain(
    [PersistentState("experiments")] IPersistentState<Slot<ExperimentList>> stored, TimeProvider clock)
    : Grain, IExperimentIndexGrain
{
    private const int Capacity = 1000;

    private readonly Durable<ExperimentList> list = new(stored);

    /// <summary>The entries that need no waking. An id that is added again gets a new entry.</summary>
    private readonly HashSet<ExperimentEntry> resting = [];

    private IReadOnlyList<ExperimentEntry> Entries => list.Value?.Entries ?? [];

    public async Task<bool> AddAsync(string id)
    {
        await list.ChangeAsync(old =>
        {
            ExperimentEntry? before = Entries.FirstOrDefault(entry => entry.Id == id);
            long ticks = Math.Max(clock.GetUtcNow().UtcTicks, before?.Ticks + 1 ?? 0);
            return before is null && Entries.Count >= Capacity ? old : new([new(id, ticks), .. Without(id)]);
        });
        return Entries.Any(entry => entry.Id == id);
    }

    public Task RemoveAsync(string id) => list.ChangeAsync(old => old is null ? null : new([.. Without(id)]));

    public Task<string[]> ListAsync() => Task.FromResult<string[]>([.. Entries.Select(entry => entry.Id)]);

    public async Task SweepAsync()
    {
        await list.SettleAsync();
        resting.IntersectWith(Entries);
        List<Task> wakes = [];
        foreach (ExperimentEntry entry in Entries.Where(entry => !resting.Contains(entry)))
        {
            wakes.Add(WakeAsync(entry));
            await Task.WhenAny(wakes[^1]);
        }

        await Task.WhenAll(wakes);
    }

    private IEnumerable<ExperimentEntry> Without(string id) => Entries.Where(entry => entry.Id != id);

    private async Task WakeAsync(ExperimentEntry entry)
    {
        bool overdue = entry.Ticks < (clock.GetUtcNow() - IndexGrain.Overdue).UtcTicks;
        if (await GrainFactory.Experiment(entry.Id).WakeAsync(overdue) && overdue)
        {
            resting.Add(entry);
        }
    }
}

/// <summary>The stored list of experiments, the latest first.</summary>
internal sealed record ExperimentList(IReadOnlyList<ExperimentEntry> Entries);

/// <summary>An experiment's id, and when it was last submitted.</summary>
internal sealed record ExperimentEntry(string Id, long Ticks);
