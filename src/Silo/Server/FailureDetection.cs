using Orleans.Configuration;

namespace ChaosOpt.Silo.Server;

/// <summary>How soon silos give one another up. Orleans' defaults are too slow for a study.</summary>
internal static class FailureDetection
{
    public static void Configure(ClusterMembershipOptions options)
    {
        // A killed process drops its connections, and is given up after three probes. One that is only silent keeps
        // them, and Orleans then waits for three of the longest probes, which spares a silo on a busy machine.
        options.ProbeTimeout = options.MinProbeTimeout = TimeSpan.FromSeconds(1);
        options.MaxProbeTimeout = TimeSpan.FromSeconds(3);
        options.NumMissedProbesLimit = 3;

        // Nobody waits for the vote of a silo whose heartbeat has stopped, so a restart after all died is quick.
        options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
        options.NumMissedTableIAmAliveLimit = 3;
        options.TableRefreshTimeout = TimeSpan.FromSeconds(2);

        // Two hiccups that lie far apart must not add up to a death.
        options.DeathVoteExpirationTimeout = TimeSpan.FromSeconds(20);
        options.MaxJoinAttemptTime = TimeSpan.FromMinutes(1);
    }
}
