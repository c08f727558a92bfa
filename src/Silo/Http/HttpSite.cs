using System.Net;
using System.Text;
using System.Text.Json.Serialization;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Silo.Http.Access;
using ChaosOpt.Silo.Http.Routes;
using ChaosOpt.Silo.Reports;
using ChaosOpt.Silo.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace ChaosOpt.Silo.Http;

/// <summary>
/// What a silo serves over HTTP. It knows nothing of clusters or stores, so any host that has an
/// <see cref="IGrainFactory"/> can have it.
/// </summary>
internal static class HttpSite
{
    public const string Api = "/api";
    public const string Studies = Api + "/v1/studies";
    public const string Experiments = Api + "/v1/experiments";
    public const string Live = "/health/live";
    public const string Ready = "/health/ready";

    /// <summary>Long enough for a cluster to get over the death of a silo.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>Adds the server. Readiness is whatever health checks the host registers.</summary>
    public static void AddSite(this WebApplicationBuilder builder, SiteOptions options)
    {
        if (options.Token is null && !IPAddress.IsLoopback(options.EndPoint.Address))
        {
            throw new ArgumentException("Beyond loopback a site needs a token.", nameof(options));
        }

        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;

            // As Python sends headers. Any bytes can be read so, where UTF-8 would fail with a 400 that names no cause.
            kestrel.RequestHeaderEncodingSelector = _ => Encoding.Latin1;
            kestrel.Listen(options.EndPoint);
        });
        builder.Services.TryAddSingleton(TimeProvider.System);
        builder.Services
            .AddSingleton(options)
            .AddSingleton<Submissions>()
            .AddSingleton<ExperimentViewers>()
            .AddSingleton(host => new ExperimentClient(host.GetRequiredService<IGrainFactory>(), Patience))
            .AddSingleton<Viewers>()
            .AddSingleton<Replays>()
            .AddSingleton(host => new StudyOperations(
                host.GetRequiredService<IGrainFactory>(), Patience, host.GetRequiredService<TimeProvider>()))
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
                StudyResult.JsonOptions.Converters.ToList().ForEach(json.SerializerOptions.Converters.Add);
            })
            .AddOpenApi(ApiDocument.Configure)
            .AddRoutingCore()
            .AddHealthChecks();
    }

    /// <summary>Whatever else the host maps or uses after this is behind the <see cref="Guard"/> too.</summary>
    public static void MapSite(this WebApplication app)
    {
        app.UseMiddleware<Problems>().UseMiddleware<Guard>().UseMiddleware<Availability>().UseRouting();

        // These answer anyone who reaches the port, so they tell nothing but a state.
        app.MapHealthChecks(Live, new HealthCheckOptions { Predicate = _ => false });
        app.MapHealthChecks(Ready, new HealthCheckOptions { ResponseWriter = WriteReadinessAsync });
        app.MapSignIn();
        app.MapPage();
        app.MapOpenApi();

        RouteGroupBuilder studies = app.MapGroup(Studies).WithTags("studies").CheckQueries();
        studies.MapStudies();
        studies.MapWorkers();
        studies.MapTrials();
        studies.MapViews();
        app.MapGroup(Experiments).WithTags("experiments").CheckQueries().MapExperiments();
    }

    /// <summary>The one word that probes may compare, and with <c>?verbose</c> a line for each reason.</summary>
    private static Task WriteReadinessAsync(HttpContext context, HealthReport report)
    {
        IEnumerable<string> reasons = context.Request.Query.ContainsKey("verbose")
            ? report.Entries.Values.Where(check => check.Exception is null).Select(check => check.Description)
                .OfType<string>()
            : [];
        context.Response.ContentType = "text/plain";
        return context.Response.WriteAsync(string.Join('\n', reasons.Prepend(report.Status.ToString())));
    }
}
