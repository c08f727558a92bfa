using System.Net;
using ChaosOpt.Silo.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using static ChaosOpt.Site.Tests.ApiClient;

namespace ChaosOpt.Site.Tests.Api;

/// <summary>The site on a host that stays in the states which a silo passes through too quickly to be called.</summary>
public sealed class AvailabilityTests
{
    [Fact]
    public async Task A_silo_that_is_starting_or_stopping_is_alive_and_tells_callers_to_come_again()
    {
        var joining = new Joining();
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.AddSite(new SiteOptions(new IPEndPoint(IPAddress.Loopback, 0)));
        builder.Services.AddSingleton<IHostLifetime, Silo.OwnersLifetime>().AddHostedService(_ => joining);
        await using WebApplication app = builder.Build();
        app.MapSite();
        Task start = app.StartAsync(TestContext.Current.CancellationToken);
        await await Task.WhenAny(joining.Listens.Task, start);
        using var api = new ApiClient(new Uri(app.Urls.Single()));

        await ExpectRefusalAsync("starting");
        joining.Joined.SetResult();
        await start;
        (await api.GetAsync("/nothing")).ExpectProblem(404, null);
        app.Lifetime.StopApplication();
        await ExpectRefusalAsync("stopping");

        async Task ExpectRefusalAsync(string state)
        {
            Reply reply = await api.PostAsync(Studies, Samples.Quick);
            reply.ExpectProblem(503, null, state);
            Assert.Equal(("5", 200), (reply.Headers["Retry-After"], (await api.GetAsync(HttpSite.Live)).Status));
        }
    }

    /// <summary>Holds up the host's start, once its server listens.</summary>
    private sealed class Joining : IHostedLifecycleService
    {
        public TaskCompletionSource Listens { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource Joined { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task StartedAsync(CancellationToken cancellationToken)
        {
            Listens.SetResult();
            return Joined.Task;
        }

        public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
