using System.Net;
using ChaosOpt.Grains.Interfaces;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Connections.Security;
using Orleans.Core.Internal;
using Orleans.Runtime.Placement;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>
/// An Orleans client with none of our client's checks and retries, so that only the silo can refuse it.
/// </summary>
internal static class BareClient
{
    /// <summary>Moves a grain to that silo.</summary>
    public static Task MoveAsync(Func<IGrainFactory, IGrain> find, SiloProcess to) => UseAsync(to, null, async grains =>
    {
        IManagementGrain management = grains.GetGrain<IManagementGrain>(0);
        SiloAddress target = (await management.GetHosts(onlyActive: true)).Keys
            .Single(silo => silo.Endpoint.ToString() == to.Address);
        IGrain grain = find(grains);
        RequestContext.Set(IPlacementDirector.PlacementHintKey, target);
        await grain.AsReference<IGrainManagementExtension>().MigrateOnIdle();
        await Eventually.UntilAsync(async () => await management.GetActivationAddress(grain), target.Equals);
    });

    public static async Task UseAsync(SiloProcess silo, Action<TlsOptions>? tls, Func<IGrainFactory, Task> use)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { DisableDefaults = true });
        builder.Services.AddStudyMessages();
        builder.UseOrleansClient(client =>
        {
            client.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "chaosopt");
            client.UseStaticClustering(IPEndPoint.Parse(silo.Gateway));
            client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            if (tls is not null)
            {
                client.UseTls(tls);
            }
        });
        using IHost host = builder.Build();
        await host.StartAsync();
        await use(host.Services.GetRequiredService<IGrainFactory>());
        await host.StopAsync();
    }
}
