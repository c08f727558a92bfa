namespace ChaosOpt.Site.Tests.Pages;

public sealed class AssetTests(SharedSilo silo)
{
    [Theory]
    [InlineData("/")]
    [InlineData("/new")]
    [InlineData("/studies/a.b")]
    public async Task Each_address_of_the_page_forbids_inline_code_and_other_hosts(string path)
    {
        Reply page = await silo.Api.GetAsync(path);

        Assert.Equal((200, "text/html; charset=utf-8"), (page.Status, page.Headers["Content-Type"]));
        string policy = page.Headers["Content-Security-Policy"];
        Assert.StartsWith("default-src 'none';", policy, StringComparison.Ordinal);
        Assert.Contains("frame-ancestors 'none'", policy, StringComparison.Ordinal);
        Assert.Contains("require-trusted-types-for 'script'", policy, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"unsafe|\*|http|data:", policy);
    }

    [Fact]
    public async Task The_chart_library_carries_its_licence_and_is_sent_once()
    {
        const string Library = "/assets/vendor/chart.js";
        Reply first = await silo.Api.GetAsync(Library);

        Assert.Matches(@"^/\*\nChart\.js\s+The MIT License", first.Text);
        Assert.DoesNotContain("sourceMappingURL", first.Text, StringComparison.Ordinal);
        Assert.Equal(304, (await silo.Api.GetAsync(Library, ("If-None-Match", first.Headers["ETag"]))).Status);
        Assert.Equal(404, (await silo.Api.GetAsync("/assets/package.json")).Status);
    }
}
