using ChaosOpt.Client.Telemetry;
using ChaosOpt.Grains.Interfaces.Telemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ChaosOpt.Client.Connecting;

/// <summary>
/// An Orleans client that starts when it is first needed, in services of its own. A start that failed is made anew
/// for the next call; once it has started, Orleans replaces lost connections.
/// </summary>
internal sealed class Connection(ChaosOptClientOptions options, TimeProvider clock) : IAsyncDisposable
{
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(1);

    private readonly ClusterRoute route = new(options);
    private readonly TimeSpan patience = options.ConnectTimeout;
    private readonly CancellationTokenSource closing = new();
    private readonly Lock gate = new();
    private Task<ServiceProvider>? started;
    private bool disposed;

    public CancellationToken Closed => closing.Token;

    /// <exception cref="ClusterException">The cluster cannot be reached.</exception>
    public async Task<IGrainFactory> GetAsync(CancellationToken cancellation)
    {
        Task<ServiceProvider> starting;
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(disposed, typeof(ChaosOptClient));
            starting = started = started is null or { IsFaulted: true } ? Task.Run(StartAsync, Closed) : started;
        }

        return (await starting.WaitAsync(cancellation).ConfigureAwait(false)).GetRequiredService<IClusterClient>();
    }

    public async ValueTask DisposeAsync()
    {
        Task<ServiceProvider>? last;
        lock (gate)
        {
            (last, started, disposed) = (started, null, true);
        }

        await closing.CancelAsync().ConfigureAwait(false);
        if (last is not null)
        {
            await ((Task)last).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await (last.IsCompletedSuccessfully ? StopAsync(last.Result) : Task.CompletedTask).ConfigureAwait(false);
        }
    }

    private async Task<ServiceProvider> StartAsync()
    {
        long? firstFault = null;
        IServiceCollection collection = new ServiceCollection().AddLogging().AddMetrics();
        TelemetryExport.AddTo(collection, TelemetryNames.Service.Client);
        collection.AddOrleansClient(client => route.Configure(client.UseConnectionRetryFilter(TryAgainAsync)));
        ServiceProvider services = collection.BuildServiceProvider();
        try
        {
            foreach (IHostedService service in services.GetServices<IHostedService>())
            {
                await service.StartAsync(Closed).WaitAsync(Closed).ConfigureAwait(false);
            }

            return services;
        }
        catch (Exception error)
        {
            await StopAsync(services).ConfigureAwait(false);
            string advice = Faults.IsOfDatabase(error) ? "" : $" {route.Advice}";
            throw error.GetBaseException() as StudyException as Exception
                ?? new ClusterException($"The cluster {route} cannot be reached. {Faults.Tell(error)}{advice}", error);
        }

        async Task<bool> TryAgainAsync(Exception error, CancellationToken cancellation)
        {
            route.Listed.Doubt();
            firstFault ??= clock.GetTimestamp();
            bool inTime = patience == Timeout.InfiniteTimeSpan || clock.GetElapsedTime(firstFault.Value) < patience;
            if (!inTime || Faults.IsFinal(error))
            {
                return false;
            }

            await Task.Delay(Rest, clock, Closed).ConfigureAwait(false);
            return true;
        }
    }

    /// <summary>Says goodbye to the gateways, but does not wait long for ones that have gone.</summary>
    private async Task StopAsync(ServiceProvider services)
    {
        using var limit = new CancellationTokenSource(Farewell, clock);
        await Task.WhenAll(services.GetServices<IHostedService>().Select(service => service.StopAsync(limit.Token)))
            .WaitAsync(limit.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await services.DisposeAsync().ConfigureAwait(false);
    }
}
