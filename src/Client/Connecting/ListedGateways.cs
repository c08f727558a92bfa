using Orleans.Messaging;

namespace ChaosOpt.Client.Connecting;

/// <summary>
/// The silos that the database lists. A cluster may have more workers than its database has connections, so a client
/// holds none, and asks seldom for as long as its calls are answered.
/// </summary>
internal sealed class ListedGateways(TimeProvider clock) : IOutgoingGrainCallFilter
{
    private static readonly TimeSpan LongestAge = TimeSpan.FromSeconds(20);

    /// <summary>How long after a fault the list may yet change: silos take a while to notice a death.</summary>
    private static readonly TimeSpan Unsettled = TimeSpan.FromSeconds(15);

    private volatile Listing? known;
    private long lastFault;

    private bool IsSettled =>
        Volatile.Read(ref lastFault) is var at && (at == 0 || clock.GetElapsedTime(at) > Unsettled);

    /// <summary>Takes note that a silo may have gone.</summary>
    public void Doubt() => Volatile.Write(ref lastFault, clock.GetTimestamp());

    public async Task<IList<Uri>> ReadAsync(IGatewayListProvider database)
    {
        if (known is not { Gateways.Count: > 0 } list || !IsSettled || clock.GetElapsedTime(list.Read) > LongestAge)
        {
            known = list = new Listing(await database.GetGateways().ConfigureAwait(false), clock.GetTimestamp());
        }

        return list.Gateways;
    }

    public async Task Invoke(IOutgoingGrainCallContext context)
    {
        try
        {
            await context.Invoke().ConfigureAwait(false);
        }
        catch
        {
            Doubt();
            throw;
        }
    }

    private sealed record Listing(IList<Uri> Gateways, long Read);
}
