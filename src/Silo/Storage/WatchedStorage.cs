using System.Data.Common;
using System.Net.Sockets;
using ChaosOpt.Grains.Health;
using ChaosOpt.Grains.Interfaces;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Providers;
using Orleans.Storage;

namespace ChaosOpt.Silo.Storage;

/// <summary>
/// Notes the failures of a server's store in its <see cref="SiloHealth"/>, and turns them into errors that say since
/// when it fails, and that can travel to any silo or client.
/// </summary>
internal sealed class WatchedStorage(IGrainStorage storage, SiloHealth health, TimeProvider clock) : IGrainStorage
{
    /// <summary>The call that failed last. Another's success says little: a full store takes small writes.</summary>
    private volatile Call? failed;

    /// <summary>Puts it around the storage that has been added.</summary>
    public static void AddTo(IServiceCollection services) => services.AddSingleton<IGrainStorage>(silo =>
        new WatchedStorage(
            silo.GetService<SingleWriter>()
                ?? silo.GetRequiredKeyedService<IGrainStorage>(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME),
            silo.GetRequiredService<SiloHealth>(),
            silo.GetRequiredService<TimeProvider>()));

    /// <summary>Whether the store itself is at fault, as opposed to one record or its writer.</summary>
    public static bool IsOfStore(Exception error) =>
        error is DbException or SocketException or IOException or TimeoutException
        || (error.InnerException is { } inner && IsOfStore(inner));

    public static string Tell(Exception error) =>
        $"The store fails: {error.GetBaseException().Message.ReplaceLineEndings(" ").TrimEnd('.')}.";

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        WatchAsync(new(stateName, grainId, false), () => storage.ReadStateAsync(stateName, grainId, grainState));

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        WatchAsync(new(stateName, grainId, true), () => storage.WriteStateAsync(stateName, grainId, grainState));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        WatchAsync(new(stateName, grainId, true), () => storage.ClearStateAsync(stateName, grainId, grainState));

    private async Task WatchAsync(Call call, Func<Task> use)
    {
        long start = clock.GetTimestamp();
        try
        {
            await use();
        }
        catch (Exception error) when (IsOfStore(error))
        {
            failed = call;
            Outage outage = health.Records.Add(Tell(error), clock.GetElapsedTime(start));
            throw new OrleansException($"{outage.Cause} It has done so since {(health.Store ?? outage).Start}.");
        }

        if (failed == call)
        {
            failed = null;
            health.Records.End();
        }
    }

    private sealed record Call(string Record, GrainId Grain, bool Writes);
}
