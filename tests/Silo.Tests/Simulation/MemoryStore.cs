using System.Collections.Concurrent;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Silo.Storage;
using Orleans.Storage;

namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>A safeguard that a store can take away, to show that the simulation notices.</summary>
internal enum StoreFlaw
{
    None,

    /// <summary>A write succeeds whatever version its writer has read.</summary>
    NoFencing,

    /// <summary>A write to a journal is acknowledged, and dropped.</summary>
    NoJournal,
}

/// <summary>A cluster's records in their stored form, with PostgreSQL's rules for versions.</summary>
internal sealed class MemoryStore(StoreFlaw flaw)
{
    private static readonly RecordSerializer Serializer = new();

    private readonly ConcurrentDictionary<(string Name, GrainId Grain), Row> rows = [];
    private readonly Lock sync = new();
    private long versions;

    /// <summary>A record as it is stored now. Looking wakes no grain.</summary>
    public T? Peek<T>(string name, GrainId grain)
        where T : class => (rows.GetValueOrDefault((name, grain))?.State as Slot<T>)?.Value;

    /// <summary>One silo's way to the store.</summary>
    /// <param name="awake">Holds its calls up while it is frozen.</param>
    /// <param name="beforeRead">May fail a read of that record.</param>
    public IGrainStorage ConnectionOf(Gate awake, Action<string> beforeRead) => new Connection(this, awake, beforeRead);

    private void Change<T>(string name, GrainId grain, IGrainState<T> state, BinaryData? payload)
    {
        if (flaw == StoreFlaw.NoJournal && name.StartsWith("journal/", StringComparison.Ordinal))
        {
            return;
        }

        lock (sync)
        {
            if (flaw != StoreFlaw.NoFencing && rows.GetValueOrDefault((name, grain))?.Version != state.ETag)
            {
                throw new InconsistentStateException($"Another version of {name} is stored.");
            }

            if (payload is null)
            {
                rows.TryRemove((name, grain), out _);
                (state.State, state.ETag, state.RecordExists) = (Activator.CreateInstance<T>(), null, false);
            }
            else
            {
                (state.ETag, state.RecordExists) = (FormattableString.Invariant($"{++versions}"), true);
                rows[(name, grain)] = new Row(state.ETag, payload, state.State!);
            }
        }
    }

    private sealed record Row(string Version, BinaryData Payload, object State);

    private sealed class Connection(MemoryStore store, Gate awake, Action<string> beforeRead) : IGrainStorage
    {
        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => CallAsync(() =>
        {
            beforeRead(stateName);
            Row? row = store.rows.GetValueOrDefault((stateName, grainId));
            grainState.State = row is null ? Activator.CreateInstance<T>() : Serializer.Deserialize<T>(row.Payload);
            (grainState.ETag, grainState.RecordExists) = (row?.Version, row is not null);
        });

        public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
        {
            BinaryData payload = Serializer.Serialize(grainState.State);
            return CallAsync(() => store.Change(stateName, grainId, grainState, payload));
        }

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            CallAsync(() => store.Change(stateName, grainId, grainState, payload: null));

        /// <summary>The grain takes other turns meanwhile, as it does while a database works.</summary>
        private async Task CallAsync(Action call)
        {
            await awake.PassAsync().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            call();
        }
    }
}
