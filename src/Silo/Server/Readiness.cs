using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace ChaosOpt.Silo.Server;

/// <summary>A silo is ready from joining its cluster until it begins to stop, whenever its store answers.</summary>
internal sealed class Readiness(IHostApplicationLifetime lifetime, IClusterStore store) : IHealthCheck
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default) =>
        !lifetime.ApplicationStarted.IsCancellationRequested ? HealthCheckResult.Unhealthy("The silo is joining.")
        : lifetime.ApplicationStopping.IsCancellationRequested ? HealthCheckResult.Unhealthy("The silo is stopping.")
        : !await store.AnswersAsync(cancellationToken) ? HealthCheckResult.Unhealthy("The store does not answer.")
        : HealthCheckResult.Healthy();
}
