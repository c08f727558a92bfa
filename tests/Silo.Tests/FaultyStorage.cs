using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace ChaosOpt.Silo.Tests;

/// <summary>
/// The real storage, with faults where a test wants them. Pass <see cref="AddTo"/> to an <see cref="EmbeddedSilo"/>.
/// </summary>
/// <param name="decide">What becomes of a write. It is asked by one thread at a time.</param>
internal sealed class FaultyStorage(Func<Write, Fault> decide) : IGrainStorage
{
    private readonly Lock gate = new();
    private IGrainStorage? real;

    public void AddTo(ISiloBuilder silo) => silo.Services.AddSingleton<IGrainStorage>(services =>
    {
        real = services.GetService<SingleWriter>() ?? services.GetRequiredKeyedService<IGrainStorage>("Default");
        return this;
    });

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        real!.ReadStateAsync(stateName, grainId, grainState);

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => TryAsync(
        new Write(stateName, grainId, Clears: false),
        grainState, state => real!.WriteStateAsync(stateName, grainId, state));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => TryAsync(
        new Write(stateName, grainId, Clears: true),
        grainState, state => real!.ClearStateAsync(stateName, grainId, state));

    private async Task TryAsync<T>(Write write, IGrainState<T> state, Func<IGrainState<T>, Task> store)
    {
        Fault fault;
        lock (gate)
        {
            fault = decide(write);
        }

        if (fault != Fault.Before)
        {
            // Where the answer is lost, the grain does not learn the new version either.
            await store(fault == Fault.None ? state : new GrainState<T>(state.State!, state.ETag));
        }

        if (fault != Fault.None)
        {
            throw new IOException($"A test's fault {fault} the write of {write.Record}.");
        }
    }
}

internal sealed record Write(string Record, GrainId Grain, bool Clears);

internal enum Fault
{
    None,

    /// <summary>The write fails, and has not happened.</summary>
    Before,

    /// <summary>The write has happened, and fails all the same.</summary>
    After,
}
