using ChaosOpt.Grains.Storage;
using Orleans.Storage;

namespace ChaosOpt.Silo.Storage;

/// <summary>
/// Lets a silo's writes to SQLite take turns. It admits one writer, and its driver has any other sleep for 150 ms on
/// a thread of the pool that carries the silo's messages.
/// </summary>
internal sealed class SingleWriter(IGrainStorage storage) : IGrainStorage
{
    private readonly Turns turns = new();

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        storage.ReadStateAsync(stateName, grainId, grainState);

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        InTurnAsync(() => storage.WriteStateAsync(stateName, grainId, grainState));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        InTurnAsync(() => storage.ClearStateAsync(stateName, grainId, grainState));

    /// <summary>Waits outside the calling grain, so that no turn depends on that grain's scheduler.</summary>
    private Task<bool> InTurnAsync(Func<Task> write) => Task.Run(() => turns.TakeAsync(async () =>
    {
        await write();
        return true;
    }));
}
