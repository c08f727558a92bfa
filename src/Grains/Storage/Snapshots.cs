namespace ChaosOpt.Grains.Storage;

/// <summary>
/// The checkpoints of one part of a study: the committed one, and a newer one that the coordinator may commit next.
/// Rounds replay exactly, so a round's snapshot is the same whichever epoch took it.
/// </summary>
internal sealed class Snapshots(IPersistentState<Slot<StoredSnapshots>> state)
{
    private readonly Durable<StoredSnapshots> stored = new(state);
    private Snapshot? held;
    private long epoch;

    /// <summary>
    /// Admits a coordinator's call, and says whether it opens a new epoch, which voids all that is in memory.
    /// </summary>
    /// <exception cref="InvalidOperationException">A newer coordinator has taken over.</exception>
    public bool Admit(long callersEpoch)
    {
        if (callersEpoch < Math.Max(epoch, stored.Value?.Epoch ?? 0))
        {
            throw new InvalidOperationException("A newer coordinator has taken over the study.");
        }

        bool opens = callersEpoch > epoch;
        epoch = callersEpoch;
        return opens;
    }

    /// <summary>The state after that round; null for round 0, before there was any.</summary>
    /// <exception cref="InvalidOperationException">It was only in the memory of a grain that has gone.</exception>
    public async Task<byte[]?> LoadAsync(long round)
    {
        if (round == 0)
        {
            return null;
        }

        if (await FindAsync() is { } known)
        {
            return known;
        }

        // An activation on a silo that was thought dead may have stored it. The stored epoch still fences writes.
        stored.Doubt();
        return await FindAsync() ?? throw Lost(round);

        async Task<byte[]?> FindAsync() =>
            (await stored.SettleAsync())?.Kept.FirstOrDefault(each => each.Round == round)?.State;
    }

    /// <summary>Keeps a snapshot for <see cref="StoreAsync"/>, and gives its size.</summary>
    public int Hold(long round, byte[] snapshot) => (held = new Snapshot(round, snapshot)).State.Length;

    public async Task StoreAsync(long callersEpoch, long round, long committedRound)
    {
        Snapshot snapshot = held?.Round == round ? held : throw Lost(round);
        await stored.ChangeAsync(old =>
        {
            Admit(callersEpoch);
            return new StoredSnapshots(
                epoch, [.. old?.Kept.Where(each => each.Round == committedRound) ?? [], snapshot]);
        });
    }

    /// <summary>Removes what is stored, and admits no call after this.</summary>
    public Task ClearAsync()
    {
        (held, epoch) = (null, long.MaxValue);
        return stored.ChangeAsync(_ => null);
    }

    public static InvalidOperationException Lost(long round) => new($"The state after round {round} is lost.");
}

internal sealed record StoredSnapshots(long Epoch, IReadOnlyList<Snapshot> Kept);

internal sealed record Snapshot(long Round, byte[] State);
