using System.Diagnostics;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Grains.Telemetry;
using Orleans.Core;

namespace ChaosOpt.Grains.Storage;

/// <summary>
/// A stored record of a reentrant grain. Changes take turns, and <see cref="Value"/> only ever shows what is known to
/// be stored. A write that failed may have happened all the same, so the record is read again before the next one.
/// </summary>
/// <typeparam name="T">An immutable record.</typeparam>
internal sealed class Durable<T>(IStorage<Slot<T>> stored)
    where T : class
{
    private readonly SerialQueue writes = new();
    private Slot<T>? known;
    private bool inDoubt;

    /// <summary>The record; null where there is none.</summary>
    public T? Value => (known ??= stored.State ?? new()).Value;

    /// <summary>Whether this activation has written the record, or tried to.</summary>
    public bool HasChanged { get; private set; }

    /// <summary>Whether a record that was known here turned out to be gone, after a write had failed.</summary>
    public bool HasVanished { get; private set; }

    /// <summary>
    /// Stores what the function makes of the record: null removes it, and the same record writes nothing.
    /// </summary>
    public Task<T?> ChangeAsync(Func<T?, T?> change) => writes.TakeAsync(async () =>
    {
        if (inDoubt)
        {
            bool wasStored = Value is not null;
            await stored.ReadStateAsync();
            (known, inDoubt) = (null, false);
            HasVanished |= wasStored && Value is null;
        }

        T? changed = change(Value);
        if (!ReferenceEquals(changed, Value))
        {
            using Activity? span = SiloSpans.Write(typeof(T));
            (inDoubt, HasChanged) = (true, true);
            stored.State = new Slot<T> { Value = changed };
            await span.WatchAsync(changed is null ? stored.ClearStateAsync() : stored.WriteStateAsync());
            (known, inDoubt) = (new Slot<T> { Value = changed }, false);
        }

        return Value;
    });

    /// <summary>The record, read again if a failed write has left it in doubt.</summary>
    public Task<T?> SettleAsync() => ChangeAsync(value => value);

    /// <summary>Has it read again before its next use. Call it while no change is under way.</summary>
    public void Doubt() => inDoubt = true;
}

/// <summary>What Orleans stores. It makes one of these itself where nothing is stored yet.</summary>
internal sealed class Slot<T>
    where T : class
{
    public T? Value { get; init; }
}
