using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace ChaosOpt.Silo.Http;

/// <summary>What a silo serves over HTTP. It knows nothing of clusters or stores, so any silo can have it.</summary>
internal static class HttpSite
{
    /// <summary>Adds the server. Readiness is whatever health checks the host registers.</summary>
    public static void AddSite(this WebApplicationBuilder builder, IPEndPoint endPoint)
    {
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(endPoint);
        });
        builder.Services.AddRoutingCore().AddHealthChecks();
    }

    /// <summary>
    /// These answer anyone who reaches the port, with no certificate, so they tell nothing but a state.
    /// </summary>
    public static void MapSite(this WebApplication app)
    {
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false });
        app.MapHealthChecks("/health/ready");
    }
}
