using ChaosOpt.Space;

namespace ChaosOpt.Rounds;

/// <summary>Routes the islands' best points along a topology.</summary>
internal static class Migration
{
    /// <summary>For each island, the best point of its neighbours, where that beats its own.</summary>
    public static Candidate?[] Route(Topology topology, IReadOnlyList<Candidate?> bests)
    {
        Candidate? overall = null;
        foreach (Candidate? best in bests)
        {
            overall = best is not null && best.Beats(overall) ? best : overall;
        }

        var migrants = new Candidate?[bests.Count];
        for (int island = 0; island < migrants.Length; island++)
        {
            Candidate? offer = topology switch
            {
                Topology.Ring => bests[(island + bests.Count - 1) % bests.Count],
                Topology.Full => overall,
                Topology.Star => island == 0 ? overall : bests[0],
                _ => null,
            };
            migrants[island] = offer is not null && offer.Beats(bests[island]) ? offer : null;
        }

        return migrants;
    }
}
