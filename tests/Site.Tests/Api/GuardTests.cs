using static ChaosOpt.Site.Tests.ApiClient;

namespace ChaosOpt.Site.Tests.Api;

/// <summary>What browsers send to a silo on loopback. The names stand only in headers.</summary>
public sealed class GuardTests(SharedSilo silo, Browser browser)
{
    private readonly ApiClient api = silo.Api;

    [Theory]
    [InlineData("Host", "site.example")]
    [InlineData("Host", "localhost.site.example:8080")]
    [InlineData("Host", "127.0.0.1.site.example")]
    [InlineData("Host", "0.0.0.0")]
    [InlineData("Origin", "https://site.example")]
    [InlineData("Origin", "null")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "http://127.0.0.1")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    public async Task Another_site_can_neither_read_nor_submit(string header, string value)
    {
        Reply[] replies =
        [
            await api.PostAsync($"{Studies}?id=foreign", Samples.Quick, (header, value)),
            await api.SendAsync(HttpMethod.Options, Studies, null, (header, value)),
            await api.GetAsync(Studies, (header, value)),
            await api.GetAsync("/", (header, value)),
            await api.GetAsync("/orleans", (header, value)),
        ];

        Assert.All(replies, reply => reply.ExpectProblem(403, header));
        Assert.DoesNotContain(
            replies.SelectMany(reply => reply.Headers.Keys),
            name => name.StartsWith("Access-Control", StringComparison.OrdinalIgnoreCase));
        (await api.GetAsync("foreign")).ExpectProblem(404, "id");
    }

    [Fact]
    public async Task A_script_of_another_site_in_a_real_browser_submits_and_reads_nothing()
    {
        // To a browser, localhost is another site than 127.0.0.1.
        await using Tab tab = await browser.OpenAsync(new Uri($"http://localhost:{silo.Site.Port}/health/live"));
        tab.Excuse(silo.Site.AbsoluteUri);
        tab.Excuse("favicon.ico");

        string[] outcomes = await tab.Page.EvaluateFunctionAsync<string[]>(
            """
            async (foreign, own, body) => (await Promise.allSettled([
              fetch(`${foreign}?id=blind`, { method: "POST", mode: "no-cors", body }),
              fetch(foreign),
              fetch(`${own}?id=own`, { method: "POST", body }),
            ])).map(each => each.status)
            """,
            new Uri(silo.Site, Studies).AbsoluteUri,
            Studies,
            Samples.Quick);

        Assert.Equal(["rejected", "rejected", "fulfilled"], outcomes);
        (await api.GetAsync("blind")).ExpectProblem(404, "id");
        (await api.GetAsync("own")).Expect(200);
    }

    [Theory]
    [InlineData("127.0.0.1:8080")]
    [InlineData("LOCALHOST:9000")]
    [InlineData("[::1]:8080")]
    public async Task Its_own_page_can_use_it_even_through_a_tunnel(string host) =>
        (await api.PostAsync(
            Studies, Samples.Quick, ("Host", host), ("Origin", $"http://{host}"), ("Sec-Fetch-Site", "same-origin")))
        .Expect(201);

    [Theory]
    [InlineData("GET", "/", "document", 200)]
    [InlineData("GET", "/", "iframe", 403)]
    [InlineData("POST", "/sign-in", "document", 403)]
    [InlineData("GET", "/API/v1/studies", "document", 403)]
    public async Task Another_site_can_link_to_the_page_and_no_more(string method, string path, string into, int status)
    {
        (string, string)[] link =
            [("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Mode", "navigate"), ("Sec-Fetch-Dest", into)];

        Assert.Equal(status, (await api.SendAsync(new HttpMethod(method), path, null, link)).Status);
    }

    [Theory]
    [InlineData("/")]
    [InlineData(Studies)]
    [InlineData("missing")]
    public async Task No_answer_can_be_framed_embedded_or_taken_for_another_type(string path)
    {
        Dictionary<string, string> headers = (await api.GetAsync(path)).Headers;

        Assert.Equal(
            ("DENY", "same-origin", "nosniff"),
            (headers["X-Frame-Options"], headers["Cross-Origin-Resource-Policy"], headers["X-Content-Type-Options"]));
    }

    [Fact]
    public async Task A_health_check_may_call_it_by_any_name() =>
        Assert.Equal("Healthy", (await api.GetAsync("/health/ready", ("Host", "pod.example"))).Text);
}
