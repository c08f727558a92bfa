using System.Collections.Concurrent;
using System.Net;
using ChaosOpt.Grains.Health;
using ChaosOpt.Grains.Placement;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ChaosOpt.Silo.Server;

/// <summary>Asks every peer once a second, and ends the silo if the <see cref="PeerTable"/> says so.</summary>
internal sealed partial class PeerWatch(
    PeerClient client,
    IClusterMembershipService membership,
    ILocalSiloDetails local,
    SiloHealth health,
    FatalErrors fatal,
    TimeProvider clock,
    ILogger<PeerWatch> logger) : BackgroundService
{
    private static readonly TimeSpan Step = TimeSpan.FromSeconds(1);

    private readonly ConcurrentQueue<(SiloAddress From, PeerReport Report)> answers = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var table = new PeerTable(local.SiloAddress);
        while (true)
        {
            await Task.Delay(Step, clock, stoppingToken);
            while (answers.TryDequeue(out (SiloAddress From, PeerReport Report) answer))
            {
                table.Hear(answer.From, answer.Report);
            }

            List<SiloAddress> active = [.. membership.CurrentSnapshot.ActiveSilos()];
            List<SiloAddress> others = active.Remove(local.SiloAddress) ? active : [];
            table.Step(others, hasStore: health.Probe is null);
            health.Report = table.Report;
            others.ForEach(peer => AskAsync(peer).Ignore());
            Act(table);
        }
    }

    [LoggerMessage(23, LogLevel.Warning, "Silo {Silo} answers others but not this silo. One of the two will leave")]
    private partial void LogCut(IPEndPoint silo);

    private async Task AskAsync(SiloAddress peer) => answers.Enqueue((peer, await client.AskAsync(peer)));

    private void Act(PeerTable table)
    {
        foreach (SiloAddress peer in table.NewlyCut)
        {
            LogCut(peer.Endpoint);
        }

        if (table.HasStore is { } served && health.Probe is { } outage)
        {
            fatal.Leave(
                $"it has had no database since {outage.Start}, while silo {served.Endpoint} has. {outage.Cause}");
        }
        else if (table.Outranks is { } cut)
        {
            fatal.Leave($"it cannot reach silo {cut.Endpoint}, which other silos can. Check the link between the two.");
        }
    }
}
