using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Grains.Health;

/// <summary>Tells failures that keep coming from the one or two that any restart of a silo brings.</summary>
internal sealed class FaultStreak(TimeProvider clock)
{
    private static readonly TimeSpan Lasting = TimeSpan.FromSeconds(2);

    /// <summary>Well above the time between two tries. Where no failure follows for this long, it is over.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(10);

    private volatile Streak? streak;

    /// <summary>Null unless failures have kept coming for a while, and still do.</summary>
    public Outage? Current =>
        streak is { IsLasting: true } known && clock.GetUtcNow() < known.Ends ? known.Outage : null;

    /// <summary>Notes a try that has just failed. A slow one is remembered longer, as the next may be slow.</summary>
    public Outage Add(string cause, TimeSpan took = default)
    {
        DateTimeOffset now = clock.GetUtcNow();
        DateTimeOffset since = streak is { } known && now - took < known.Ends ? known.Outage.Since : now - took;
        var outage = new Outage(cause, since);
        streak = new Streak(outage, now - since >= Lasting, now + took + Quiet);
        return outage;
    }

    public void End() => streak = null;

    private sealed record Streak(Outage Outage, bool IsLasting, DateTimeOffset Ends);
}
