using ChaosOpt.Grains.Storage;
using Orleans.Storage;

namespace ChaosOpt.Silo.Storage;

/// <summary>
/// Lets a silo's writes to SQLite take turns. It admits one writer, and its driver has any other sleep for 150 ms on
/// a thread of the pool that carries the silo's messages.
/// </summary>
internal sealed class SingleWriter(IGrainStorage storage) : IGrainStorage, IDisposable
{
    private readonly SerialQueue writes = new();
    private readonly object gate = new();
    private int inUse;
    private bool closed;

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        UseAsync(() => storage.ReadStateAsync(stateName, grainId, grainState));

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        InTurnAsync(() => storage.WriteStateAsync(stateName, grainId, grainState));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        InTurnAsync(() => storage.ClearStateAsync(stateName, grainId, grainState));

    /// <summary>
    /// Waits for the calls under way and refuses all others, so that a silo that has stopped leaves the file alone.
    /// </summary>
    public void Dispose()
    {
        lock (gate)
        {
            closed = true;
            while (inUse > 0)
            {
                Monitor.Wait(gate);
            }
        }
    }

    /// <summary>Waits outside the calling grain, so that no turn depends on that grain's scheduler.</summary>
    private Task<bool> InTurnAsync(Func<Task> write) => Task.Run(() => writes.TakeAsync(() => UseAsync(write)));

    private Task<bool> UseAsync(Func<Task> call) => Task.Run(async () =>
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(closed, this);
            inUse++;
        }

        try
        {
            await call();
            return true;
        }
        finally
        {
            lock (gate)
            {
                inUse--;
                Monitor.PulseAll(gate);
            }
        }
    });
}
