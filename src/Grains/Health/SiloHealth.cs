using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Grains.Health;

/// <summary>What a silo's host has found out about its store and its peers. It stays well where none looks.</summary>
internal sealed class SiloHealth(TimeProvider clock)
{
    /// <summary>Null while the store passes its probe.</summary>
    public Outage? Probe { get; set; }

    /// <summary>The grains' own reads and writes. A nearly full store fails those, and may pass the probe.</summary>
    public FaultStreak Records { get; } = new(clock);

    /// <summary>Null while the store works.</summary>
    public Outage? Store => new[] { Probe, Records.Current }.OfType<Outage>().MinBy(outage => outage.Since);

    /// <summary>What the silo tells a peer that asks.</summary>
    public PeerReport Report { get; set; } = new(0, []);
}

/// <summary>How a silo stands.</summary>
/// <param name="StoreSeconds">For how long its store has passed every probe.</param>
/// <param name="Heard">The peers that answer it, each with the number of peers that answer that one.</param>
[GenerateSerializer, Immutable, Alias("peer-report")]
internal sealed record PeerReport(int StoreSeconds, Dictionary<SiloAddress, int> Heard);
