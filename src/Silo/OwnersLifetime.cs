using Microsoft.Extensions.Hosting;

namespace ChaosOpt.Silo;

/// <summary>Leaves Ctrl+C and SIGTERM to the program that owns the silo, which decides how it stops.</summary>
internal sealed class OwnersLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
