using static ChaosOpt.Site.Tests.ApiClient;

namespace ChaosOpt.Site.Tests.Api;

/// <summary>What needs a silo of its own. Starting one is costly, so it is one story.</summary>
public sealed class BusySiloTests
{
    private const string Token = "a-token-on-loopback";

    [Fact]
    public async Task A_silo_behind_a_proxy_refuses_studies_when_full_and_ends_open_calls_when_it_stops()
    {
        using var workspace = new Workspace();
        using SiloProcess silo = await SiloProcess.StartAsync(
            workspace.Folder,
            ["--max-running", "1", "--max-queued", "1", "--public-url", "https://opt.example"],
            ("CHAOSOPT_HTTP_TOKEN", Token));
        using var api = new ApiClient(silo.Site);

        (await api.GetAsync(Studies)).ExpectProblem(401, "Authorization");
        api.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        (await api.GetAsync(Studies, ("Host", "opt.example"))).Expect(200);
        (await api.GetAsync(Studies, ("Host", "site.example"))).ExpectProblem(403, "Host");

        string idle = await api.SubmitAsync(Samples.Waiting);
        await api.PostAsync($"{idle}/pause");
        Task<Reply> result = api.GetAsync($"{idle}/result?wait=1h");
        Task<Reply> lease = api.PostAsync($"{idle}/lease", """{"worker": "w", "wait": 3600}""");
        using EventReader events = await EventReader.OpenAsync(api, idle);
        (await EventReader.OpenAsync(api, idle)).Dispose();

        string running = await api.SubmitAsync(Samples.Quick, "?evaluations=1e12");
        await api.SubmitAsync(Samples.Quick);
        Reply full = await api.PostAsync(Studies, Samples.Quick);
        await api.PostAsync($"{running}/cancel");
        full.ExpectProblem(429, null, "queue is full");
        Assert.Equal("5", full.Headers["Retry-After"]);

        Assert.Equal(0, await silo.EndAsync("TERM"));
        (await result).ExpectProblem(503, null, "stopping");
        (await lease).ExpectProblem(503, null, "stopping");
        Assert.DoesNotContain("id: end", await events.RestAsync(), StringComparison.Ordinal);

        // Orleans may tell of a message that the stop overtook, but no request is a fault.
        Assert.DoesNotMatch(@" (warning|error) (ChaosOpt\.Silo\.Http|Microsoft\.AspNetCore)", silo.Log);
    }
}
