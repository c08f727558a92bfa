using Orleans.Core;
using Orleans.Storage;

namespace ChaosOpt.Grains.Storage;

/// <summary>The records that a grain keeps for one submission, as many as it needs.</summary>
internal sealed class GrainRecords(IGrainContext grain, IGrainStorage storage, string incarnation)
{
    public async Task<Durable<T>> OpenAsync<T>(string name)
        where T : class
    {
        var record = new StateStorageBridge<Slot<T>>($"{name}/{incarnation}", grain, storage);
        await record.ReadStateAsync();
        return new Durable<T>(record);
    }
}
