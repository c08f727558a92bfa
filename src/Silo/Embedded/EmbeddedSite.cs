using System.Net;
using ChaosOpt.Grains;
using ChaosOpt.Silo.Http;
using ChaosOpt.Silo.Server;
using ChaosOpt.Silo.Storage;
using ChaosOpt.Silo.Web;
using Microsoft.AspNetCore.Builder;

namespace ChaosOpt.Silo.Embedded;

/// <summary>A silo's whole site on a loopback port, for an embedded silo. That port is its only socket.</summary>
internal sealed class EmbeddedSite : IDisposable
{
    private readonly Ports ports = new();
    private readonly IPEndPoint endPoint;

    /// <summary>Takes the port at once, so that one in use is reported before anything is stored or replaced.</summary>
    /// <exception cref="SiloException">It cannot be had.</exception>
    public EmbeddedSite(int port) => endPoint = ports.Take(IPAddress.Loopback, port, "--http-port");

    public Uri PageOf(string study) => new($"http://{endPoint}{PageRoutes.PathOf(study)}");

    public Task<EmbeddedSilo> StartAsync(SqliteStore store, StudyHostOptions options, SubmissionFilter gate)
    {
        // An empty builder, so that no ASPNETCORE_URLS can open another address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        ConsoleLog.AddErrorsTo(builder.Logging, typeof(HttpSite).Namespace!);
        builder.AddSite(new SiteOptions(endPoint));
        ports.HandTo(builder.Services);
        EmbeddedSilo.AddTo(
            builder, store, options, silo => silo.AddIncomingGrainCallFilter(gate).AddClusterDashboard());
        WebApplication app = builder.Build();
        app.MapSite();
        app.MapClusterDashboard();
        return EmbeddedSilo.StartAsync(app);
    }

    public void Dispose() => ports.Dispose();
}
