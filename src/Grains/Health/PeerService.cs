using Microsoft.Extensions.Logging;
using Orleans.Runtime.Services;
using Orleans.Services;

namespace ChaosOpt.Grains.Health;

/// <summary>A call to one chosen silo, which needs neither the grain directory nor the store.</summary>
[Alias("peer")]
internal interface IPeerService : IGrainService
{
    [Alias("report")]
    Task<PeerReport> ReportAsync();
}

/// <inheritdoc cref="IPeerService"/>
internal sealed class PeerService(GrainId id, Silo silo, ILoggerFactory loggers, SiloHealth health)
    : GrainService(id, silo, loggers), IPeerService
{
    public Task<PeerReport> ReportAsync() => Task.FromResult(health.Report);
}

/// <summary>Calls other silos' <see cref="IPeerService"/>.</summary>
internal sealed class PeerClient(IServiceProvider services) : GrainServiceClient<IPeerService>(services)
{
    public Task<PeerReport> AskAsync(SiloAddress peer) => GetGrainService(peer).ReportAsync();
}
