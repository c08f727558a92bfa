using System.Net;
using ChaosOpt.Grains.Placement;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ChaosOpt.Silo.Server;

/// <summary>Logs who comes and goes, in one line each.</summary>
internal sealed partial class MembershipLog(IClusterMembershipService membership, ILogger<MembershipLog> logger)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        HashSet<SiloAddress> before = [];
        await foreach (ClusterMembershipSnapshot view in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            HashSet<SiloAddress> active = [.. view.ActiveSilos()];
            foreach (SiloAddress silo in active.Except(before))
            {
                LogJoined(silo.Endpoint, active.Count, view.VersionOf(silo));
            }

            foreach (SiloAddress silo in before.Except(active))
            {
                LogGone(silo.Endpoint, active.Count);
            }

            before = active;
        }
    }

    [LoggerMessage(LogLevel.Information, "Silo {Silo} is in the cluster. Active silos: {Count}. It runs {Version}")]
    private partial void LogJoined(IPEndPoint silo, int count, string version);

    [LoggerMessage(LogLevel.Information, "Silo {Silo} is out of the cluster. Active silos: {Count}")]
    private partial void LogGone(IPEndPoint silo, int count);
}
