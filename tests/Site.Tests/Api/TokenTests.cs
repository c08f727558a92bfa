using System.Net;
using ChaosOpt.Silo.Http.Access;
using ChaosOpt.Silo.Server;
using static ChaosOpt.Site.Tests.ApiClient;

namespace ChaosOpt.Site.Tests.Api;

public sealed class TokenTests(GuardedSilo silo, Browser browser) : IClassFixture<GuardedSilo>, IDisposable
{
    private static readonly (string, string) Bearer = ("Authorization", $"Bearer {GuardedSilo.Token}");

    private readonly ApiClient api = new(silo.Process.Site);

    [Theory]
    [InlineData("GET", "/")]
    [InlineData("GET", "/orleans")]
    [InlineData("GET", "/orleans/DashboardCounters")]
    [InlineData("GET", "/openapi/v1.json")]
    [InlineData("GET", "/health/other")]
    [InlineData("GET", "any/events")]
    [InlineData("POST", "any/lease")]
    [InlineData("POST", Studies)]
    [InlineData("POST", "/sign-in")]
    public async Task Nothing_is_served_without_the_token(string method, string path)
    {
        string token = GuardedSilo.Token;
        string cookie = $"chaosopt-{silo.Process.Site.Port}";
        (string, string)[] attempts =
        [
            ("Accept", "*/*"),
            ("Authorization", "Bearer "),
            ("Authorization", $"Bearer {token[..^1]}"),
            ("Authorization", $"Basic {token}"),
            ("Cookie", $"{cookie}=99999999999."),
            ("Cookie", $"{cookie}={new AccessToken(token).Pass(DateTimeOffset.UtcNow.AddSeconds(-1))}"),
            ("Cookie", $"{cookie}={new AccessToken($"{token}2").Pass(DateTimeOffset.UtcNow.AddDays(1))}"),
        ];

        foreach ((string, string) attempt in attempts)
        {
            Reply reply = await api.SendAsync(new HttpMethod(method), path, null, attempt);
            reply.ExpectProblem(401, "Authorization");
            Assert.StartsWith("Bearer", reply.Headers["WWW-Authenticate"], StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task Health_checks_need_no_token() => Assert.Equal(
        (HttpStatusCode.OK, HttpStatusCode.OK),
        (await silo.Process.HealthAsync("live"), await silo.Process.HealthAsync("ready")));

    [Fact]
    public async Task The_token_opens_it_under_any_name_and_stays_out_of_the_log()
    {
        (await api.PostAsync(Studies, Samples.Quick, Bearer, ("Host", "silo-1:8080"))).Expect(201);
        (await api.GetAsync("logged", Bearer)).ExpectProblem(404, "id");

        await LoggedAsync("/logged - 404");
        Assert.DoesNotContain(GuardedSilo.Token, silo.Process.Log + silo.Process.ReadyLine, StringComparison.Ordinal);
    }

    /// <summary>It is here because this silo logs the end of each request.</summary>
    [Fact]
    public async Task Events_stop_when_their_client_goes()
    {
        api.Http.DefaultRequestHeaders.Authorization = new("Bearer", GuardedSilo.Token);
        string id = await api.SubmitAsync(Samples.Waiting);

        (await EventReader.OpenAsync(api, id)).Dispose();

        await LoggedAsync($"/{id}/events - 200");
    }

    [Fact]
    public async Task A_cookie_stands_for_the_token_but_not_for_another_site()
    {
        (string, string) proxied = ("Origin", GuardedSilo.PublicUrl);
        string set = (await api.PostAsync("/sign-in", "", Bearer, proxied)).Headers["Set-Cookie"];
        (string, string) cookie = ("Cookie", set.Split(';')[0]);

        Assert.EndsWith("; secure; samesite=strict; httponly", set, StringComparison.Ordinal);
        Assert.DoesNotContain(GuardedSilo.Token, set, StringComparison.Ordinal);
        (await api.PostAsync(Studies, Samples.Quick, cookie, proxied)).Expect(201);
        (await api.PostAsync(Studies, Samples.Quick, cookie, ("Origin", "http://opt.example")))
            .ExpectProblem(403, "Origin");
        Assert.DoesNotContain("Set-Cookie", (await api.PostAsync("/sign-in", "", cookie)).Headers.Keys);
    }

    [Fact]
    public async Task A_person_signs_in_once_for_the_page_its_events_and_links_from_other_sites()
    {
        Reply submitted = await api.PostAsync($"{Studies}?name=guarded", Samples.Waiting, Bearer);
        string id = (string)submitted.Expect(201)["id"]!;
        var page = new Uri(silo.Process.Site, $"/studies/{id}");
        await using Tab tab = await browser.OpenAsync(page);
        tab.Excuse("status of 401");

        await tab.Page.TypeAsync("#token", "wrong\n");
        await tab.ShowsAsync("not the silo's token", "#fault");
        await tab.Page.EvaluateExpressionAsync("document.forms[0].reset()");
        await tab.Page.TypeAsync("#token", $"{GuardedSilo.Token}\n");
        await tab.ShowsAsync("guarded", "h1");

        Assert.Equal(id, await tab.EvaluateAsync<string>($$"""
            new Promise((done, failed) => Object.assign(new EventSource("{{Studies}}/{{id}}/events"), {
              onmessage: event => { event.target.close(); done(JSON.parse(event.data).id); },
              onerror: failed,
            }))
            """));
        Assert.Equal(200, await tab.EvaluateAsync<int>("fetch('/orleans/').then(reply => reply.status)"));
        Assert.Equal("", await tab.EvaluateAsync<string>("document.cookie"));
        Assert.DoesNotContain(tab.Requests, url => url.Contains(GuardedSilo.Token, StringComparison.Ordinal));

        // To a browser, localhost is another site than 127.0.0.1.
        string other = $"http://localhost:{page.Port}/";
        tab.Excuse(other);
        await tab.Page.GoToAsync($"{other}health/live");
        await tab.Page.EvaluateExpressionAsync($"location.href = '{page}'");
        await tab.ShowsAsync("guarded", "h1");
    }

    [Theory]
    [InlineData("--listen=0.0.0.0 --insecure=true", "--http-listen 127.0.0.1")]
    [InlineData("--http-listen=::", "CHAOSOPT_HTTP_TOKEN")]
    [InlineData("--public-url=https://opt.example", "CHAOSOPT_HTTP_TOKEN")]
    [InlineData("--public-url=opt.example", "--public-url: Expected addresses")]
    [InlineData("--public-url=https://opt.example/silo", "no path")]
    [InlineData("CHAOSOPT_HTTP_TOKEN=secret", "CHAOSOPT_HTTP_TOKEN: A token has 16 to")]
    [InlineData("CHAOSOPT_HTTP_TOKEN=secret-secret-secret-é", "ASCII")]
    [InlineData("--http-token-file=missing.txt", "--http-token-file: There is no such file")]
    public void A_silo_does_not_start_open_to_others(string given, string message)
    {
        Dictionary<string, string> settings =
            given.Split(' ').Select(each => each.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);

        StudyException error = Assert.Throws<StudyException>(
            () => new SiloSettings(new SettingSources(settings, settings.GetValueOrDefault)));

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", error.Message, StringComparison.Ordinal);
    }

    public void Dispose() => api.Dispose();

    private Task LoggedAsync(string words) =>
        silo.Process.Process.WaitUntilAsync(() => silo.Process.Log.Contains(words, StringComparison.Ordinal));
}
