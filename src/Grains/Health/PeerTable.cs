namespace ChaosOpt.Grains.Health;

/// <summary>
/// Decides whether this silo must leave, for the two faults that Orleans' probes let pass: it alone has lost the store,
/// or it has lost one peer that the others reach. A silo removes only itself, and only on a peer's word, so a fault
/// that all share removes none. Time is counted in steps of a second, so that a stall of this process does not count.
/// </summary>
internal sealed class PeerTable(SiloAddress self)
{
    /// <summary>The steps that a fault must last.</summary>
    public const int Patience = 10;

    /// <summary>After an outage of all, a silo may wait on dead connections for a command's 30 s, and more.</summary>
    public const int PatienceAfterOutage = 45;

    /// <summary>The steps for which an answer counts.</summary>
    private const int Fresh = 3;

    private readonly Dictionary<SiloAddress, Peer> peers = [];
    private int storeWorks;
    private int storeFails;

    public PeerReport Report => new(storeWorks, Heard.ToDictionary(peer => peer.Key, peer => peer.Value.Heard.Count));

    /// <summary>A peer that has had the store all the while that this silo has not; null to stay.</summary>
    public SiloAddress? HasStore => storeFails < Patience ? null : Heard
        .FirstOrDefault(peer => peer.Value.StoreSeconds >= Math.Min(storeFails, PatienceAfterOutage)).Key;

    /// <summary>
    /// A peer to make way for; null to stay. Of two that cannot reach each other, the one with fewer links leaves, or
    /// else the younger.
    /// </summary>
    public SiloAddress? Outranks => peers.Keys.FirstOrDefault(peer => peers[peer].CutFor >= Patience
        && (LinksOf(peer), self).CompareTo((Heard.Count(), peer)) > 0);

    /// <summary>The peers whose link has just been found cut.</summary>
    public IEnumerable<SiloAddress> NewlyCut => peers.Keys.Where(peer => peers[peer].CutFor == Patience / 2);

    private IEnumerable<KeyValuePair<SiloAddress, PeerReport>> Heard => peers
        .Where(peer => peer.Value.IsHeard)
        .Select(peer => KeyValuePair.Create(peer.Key, peer.Value.Report!));

    public void Hear(SiloAddress from, PeerReport report)
    {
        if (peers.TryGetValue(from, out Peer? peer))
        {
            (peer.Report, peer.Age) = (report, 0);
        }
    }

    /// <summary>A second has passed.</summary>
    /// <param name="others">The other active silos.</param>
    /// <param name="hasStore">Whether the store passed its last probe.</param>
    public void Step(IReadOnlyCollection<SiloAddress> others, bool hasStore)
    {
        (storeWorks, storeFails) = hasStore ? (storeWorks + 1, 0) : (0, storeFails + 1);
        Array.ForEach([.. peers.Keys.Except(others)], gone => peers.Remove(gone));
        foreach (SiloAddress other in others)
        {
            peers.TryAdd(other, new Peer());
            peers[other].Age++;
        }

        foreach ((SiloAddress address, Peer peer) in peers)
        {
            peer.CutFor = !peer.IsHeard && LinksOf(address) >= 0 ? peer.CutFor + 1 : 0;
        }
    }

    /// <summary>How many peers answer that silo, as third silos tell it; -1 where none hears from it.</summary>
    private int LinksOf(SiloAddress silo) =>
        Heard.Select(witness => witness.Value.Heard.GetValueOrDefault(silo, -1)).DefaultIfEmpty(-1).Max();

    private sealed class Peer
    {
        public PeerReport? Report { get; set; }

        public int Age { get; set; }

        /// <summary>The steps in a row in which it has answered another silo, and not this one.</summary>
        public int CutFor { get; set; }

        public bool IsHeard => Report is not null && Age <= Fresh;
    }
}
