using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Dashboard;

namespace ChaosOpt.Silo.Http;

/// <summary>
/// Orleans' own dashboard of silos, grains and calls, without its views of grains' state and of the log.
/// </summary>
internal static class ClusterDashboard
{
    private const string Prefix = "/orleans";

    /// <summary>Its pages set styles in place, and take nothing from elsewhere.</summary>
    private const string Policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        + "font-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>It times grain calls only while someone looks, and for a minute or two after.</summary>
    public static void AddClusterDashboard(this ISiloBuilder silo)
    {
        IServiceCollection services = silo.Services;
        int before = services.Count;
        silo.AddDashboard(options => options.HideTrace = true);
        foreach (ServiceDescriptor added in services.Skip(before).ToArray())
        {
            if (added.ServiceType == typeof(ILoggerProvider))
            {
                // It would ask for every message of every level, to feed the view that is off.
                services.Remove(added);
            }
            else if (added.ServiceType == typeof(IHostedService) && added.ImplementationFactory is { } host)
            {
                services.Remove(added);
                services.AddSingleton<IHostedService>(all =>
                    new LateStart((IHostedService)host(all), all.GetRequiredService<IHostApplicationLifetime>()));
            }
        }
    }

    /// <summary>Call it after <see cref="HttpSite.MapSite"/>, whose guard then covers it.</summary>
    public static void MapClusterDashboard(this WebApplication app) =>
        app.MapOrleansDashboard(Prefix).AddEndpointFilter((call, next) =>
        {
            HttpContext context = call.HttpContext;
            context.Response.Headers.ContentSecurityPolicy = Policy;

            // To find a state, it would activate any grain and call its methods by reflection, all on a GET.
            return context.GetEndpoint() is RouteEndpoint { RoutePattern.RawText: $"{Prefix}/GrainState" }
                ? new(Results.Json("ChaosOpt does not show its grains' state here. A study's own page shows it."))
                : next(call);
        });

    /// <summary>
    /// The dashboard calls grains as it starts, so it must wait for the silo, which must not wait for it.
    /// </summary>
    private sealed class LateStart(IHostedService dashboard, IHostApplicationLifetime lifetime) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken)
        {
            lifetime.ApplicationStarted.Register(
                () => Task.Run(() => dashboard.StartAsync(lifetime.ApplicationStopping)).Ignore());
            return Task.CompletedTask;
        }

        public Task StopAsync(CancellationToken cancellationToken) => dashboard.StopAsync(cancellationToken);
    }
}
