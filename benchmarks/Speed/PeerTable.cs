namespace ChaosOpt.Measurements.Speed;

/// <summary>Algorithms against pagmo's, and against the objective alone.</summary>
internal static class PeerTable
{
    private static readonly Pairing[] Pairings =
    [
        new("pso", 30, 10_000_000, "pso", 30),
        new("pso", 1000, 300_000, "pso", 30),
        new("de", 30, 10_000_000, "de", 50),
        new("de", 1000, 300_000, "de", 50),
        new("cma-es", 30, 2_000_000, "cmaes", 14),
        new("chaos-pso", 30, 10_000_000, "pso", 50),
        new("caamm", 30, 4_000_000, "pso", 50),
    ];

    public static async Task RunAsync(string[] words)
    {
        SpeedSuite.Header(
            "work", "against", "ratio (range)", "M evaluations/s", "of the limit", "best value", "collapsed");
        foreach (Pairing row in Pairings.Where(row => SpeedSuite.IsAsked(row.Work, words)))
        {
            Study study = Ours.Rastrigin(row.Algorithm, row.Dimension, row.Evaluations);

            // pagmo's rate does not depend on the budget, and a tenth of ours is enough to time it.
            long theirs = row.Evaluations / 10;
            Race race = await Race.RunAsync(
                Ours.OnGrains(study),
                Peers.Pagmo(row.Peer, row.Dimension, theirs, row.Population),
                Peers.BareObjective(row.Dimension));
            Race equal = await Race.RunAsync(Ours.InProcess(Ours.Rastrigin(row.Algorithm, row.Dimension, theirs)));
            SpeedSuite.Row(
                row.Work,
                $"pagmo's {row.Peer}",
                race.Ratio,
                race.Rates,
                $"{100 * race.Median(turn => turn[0].Rate / turn[2].Rate):0}%",
                $"{equal.Median(turn => turn[0].Best):G3} / {race.Median(turn => turn[1].Best):G3}",
                $"{100 * await Collapse.ShareAsync(study):0}%");
        }
    }

    private sealed record Pairing(string Algorithm, int Dimension, long Evaluations, string Peer, int Population)
    {
        public string Work => $"`{Algorithm}`, {Dimension:N0}-D";
    }
}
