using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace ChaosOpt.Silo.Server;

/// <summary>
/// A silo is ready from joining its cluster until it begins to stop, whenever its store works. Anyone may read the
/// reasons, so they quote no error.
/// </summary>
internal sealed class Readiness(IHostApplicationLifetime lifetime, StoreWatch store) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default) =>
        !lifetime.ApplicationStarted.IsCancellationRequested ? HealthCheckResult.Unhealthy("The silo is joining.")
        : lifetime.ApplicationStopping.IsCancellationRequested ? HealthCheckResult.Unhealthy("The silo is stopping.")
        : await store.CheckAsync() is { } outage
        ? HealthCheckResult.Unhealthy($"The store has failed since {outage.Start}.")
        : HealthCheckResult.Healthy();
}
