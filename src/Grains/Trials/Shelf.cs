using ChaosOpt.Grains.Storage;
using Orleans.Core;
using Orleans.Storage;

namespace ChaosOpt.Grains.Trials;

/// <summary>The records that a queue keeps for one submission of its study, as many as it needs.</summary>
internal sealed class Shelf(IGrainContext grain, IGrainStorage storage, string incarnation)
{
    public async Task<Durable<T>> OpenAsync<T>(string name)
        where T : class
    {
        var record = new StateStorageBridge<Slot<T>>($"{name}/{incarnation}", grain, storage);
        await record.ReadStateAsync();
        return new Durable<T>(record);
    }
}
