namespace ChaosOpt.Site.Tests;

public sealed class DashboardTests(SharedSilo silo, Browser browser)
{
    [Fact]
    public async Task Shows_the_silo_and_its_grains_with_nothing_from_outside()
    {
        await using Tab tab = await browser.OpenAsync(new Uri(silo.Site, "orleans"));

        await tab.UntilAsync(@"() => /ACTIVE SILOS\s+1/.test(document.body.innerText)");
        await tab.Page.ClickAsync("a[href='#/grains']");
        await tab.ShowsAsync("IndexGrain");
        string address = (string)(await silo.Api.GetAsync("/orleans/DashboardCounters"))
            .Expect(200)["hosts"]![0]!["siloAddress"]!;
        Assert.StartsWith(silo.Process.Address, address);

        // It learns this only if it starts after the silo has.
        Assert.NotNull((await silo.Api.GetAsync($"/orleans/SiloProperties/{address}")).Expect(200)["orleansVersion"]);
        Assert.StartsWith(
            "default-src 'self'", (await silo.Api.GetAsync("/orleans/")).Headers["Content-Security-Policy"]);
    }

    [Theory]
    [InlineData("/orleans/GrainState?grainId=study/a&grainType=ChaosOpt.Grains.Studies.StudyGrain", 200, "not show")]
    [InlineData("/Orleans/grainstate/", 200, "not show")]
    [InlineData("/orleans/Trace", 403, "disabled")]
    public async Task Shows_neither_state_nor_log(string path, int status, string words)
    {
        Reply reply = await silo.Api.GetAsync(path);

        Assert.Contains(words, reply.Expect(status).ToJsonString());
    }

    [Theory]
    [InlineData("/orleans/", "Origin", "http://other.example")]
    [InlineData("/orleans/DashboardCounters", "Origin", "http://other.example")]
    [InlineData("/orleans/DashboardCounters", "Host", "other.example")]
    public async Task Refuses_another_site(string path, string header, string value) =>
        (await silo.Api.GetAsync(path, (header, value))).ExpectProblem(403, header);
}
