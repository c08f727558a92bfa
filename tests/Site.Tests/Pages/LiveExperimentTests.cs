using ChaosOpt.Site.Tests.Reports;
using static ChaosOpt.Site.Tests.ApiClient;

namespace ChaosOpt.Site.Tests.Pages;

public sealed class LiveExperimentTests(SharedSilo silo, Browser browser)
{
    [Fact]
    public async Task An_experiment_is_submitted_followed_paused_listed_and_deleted()
    {
        await using Tab tab = await browser.OpenAsync(silo, "/new-experiment");

        // The runs of the second problem never end.
        await tab.PasteAsync("""
            name = "<b>mine</b>"
            algorithms = ["random", "cma-es"]
            problems = [{ name = "sphere", dimensions = 2, budget = 600 }, { name = "rastrigin", budget = 1e12 }]
            dimensions = 100
            seeds = 5
            """);
        await tab.GoAsync(() => tab.Page.ClickAsync("[type=submit]"));

        await tab.ShowsAsync("'cma-es' ranks first", "#findings");
        Assert.Contains("<b>mine</b>", await tab.TextAsync("h1"));
        Assert.Equal([$"{silo.Process.Address} 10 100%"], (await tab.RowsAsync("Silos")).Select(row => row.Trim()));
        Assert.StartsWith("cma-es 1.00 5", (await tab.RowsAsync("Standings"))[0].Trim());

        await tab.Page.ClickAsync("#hold");
        await tab.ShowsAsync("sphere, 2-D: convergence");
        await tab.ShowsAsync("covers 10 of its 20 runs", "#findings");

        string address = tab.Page.Url;
        await tab.Page.GoToAsync(new Uri(silo.Site, "/?status=paused").AbsoluteUri);
        await tab.ShowsAsync("10 of 20", ".experiments");
        await tab.GoAsync(() => tab.Page.ClickAsync(".experiments a"));
        Assert.Equal(address, tab.Page.Url);
        await tab.ShowsAsync("sphere, 2-D: convergence");

        // A poll may come between the deletion and the next page.
        tab.Excuse("status of 404");
        await tab.Page.ClickAsync("#delete");
        await tab.GoAsync(() => tab.Page.ClickAsync("#confirm"));
        (await silo.Api.GetAsync($"{AllExperiments}/{address.Split('/')[^1]}")).Expect(404);
    }

    [Fact]
    public async Task The_silo_takes_every_example_of_the_form()
    {
        await using Tab tab = await browser.OpenAsync(silo, "/new-experiment");

        string[] examples = await tab.EvaluateAsync<string[]>(
            "import('app/examples.js').then((all) => all.experimentExamples.map(each => each.text))");

        Assert.NotEmpty(examples);
        foreach (string example in examples)
        {
            Reply accepted = await silo.Api.PostAsync(AllExperiments, example);
            accepted.Expect(201);
            (await silo.Api.DeleteAsync(accepted.Headers["Location"])).Expect(204);
        }
    }
}
