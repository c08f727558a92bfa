using System.Globalization;
using static ChaosOpt.Site.Tests.Pages.PageSteps;

namespace ChaosOpt.Site.Tests.Pages;

public sealed class TrialPageTests(SharedSilo silo, Browser browser)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private const string Mixed = $$"""
        objective = { external = true }
        search = { algorithm = "random", islands = 1 }
        stop = { evaluations = 4 }
        [variables]
        rate = { min = 1e-6, max = 1, scale = "log" }
        n = { min = 1, max = 3, type = "integer" }
        alloy = { choices = ["{{Markup}}", "brass"] }
        fixed = [2, 2]
        cooled = { choices = [true, false] }
        """;

    [Fact]
    public async Task Trials_appear_as_they_are_answered_and_their_text_stays_text()
    {
        string id = await silo.Api.SubmitAsync(Mixed);
        await using Tab tab = await browser.OpenAsync(silo, $"/studies/{id}", width: 380);
        await tab.ShowsAsync("None yet.", "#trials");

        await silo.Api.AnswerAsync(id, "w", "\"value\": 30, \"constraints\": [-1]", $"\"failure\": \"{Markup}\"");
        await tab.ShowsAsync(Markup, "#trial-table tr:nth-child(2) > :last-child");
        await silo.Api.AnswerAsync(
            id, "w", "\"value\": 4, \"constraints\": [2]", "\"value\": 20, \"constraints\": [0]");
        await tab.ShowsAsync("completed", "h1");
        await tab.ShowsAsync("4 trials.", "#trials");
        await tab.ShowsAsync("Too few trials", "#importance");

        Assert.Equal("Feasible 1,4; Infeasible 3; Failed 2", await tab.EvaluateAsync<string>(
            $"{Plot}.data.datasets.slice(1).map(s => `${{s.label}} ${{s.data.map(dot => dot.x)}}`).join('; ')"));
        const string Axes = "logarithmic; linear 1,2,3; linear <img src=x…r=alert(1)>,brass; linear false,true";
        Assert.Equal(Axes, await tab.EvaluateAsync<string>("""
            [...document.querySelectorAll("#slices canvas")].map((canvas) => Chart.getChart(canvas).scales.x)
              .map((x) => (x.type === "linear" ? `linear ${x.ticks.map((tick) => tick.label)}` : x.type)).join("; ")
            """));
        Assert.Equal("3 4 1 2", await SortAsync(tab, "Value", "ascending"));
        Assert.Equal("1 4 3 2", await SortAsync(tab, "Value", "descending"));
        Assert.True(await tab.EvaluateAsync<bool>(
            "!document.querySelector('main img') && document.documentElement.scrollWidth <= innerWidth"));
        Assert.Equal(
            (await silo.Api.GetAsync($"{id}/trials.csv")).Text,
            await tab.EvaluateAsync<string>("fetch(csv.href).then((reply) => reply.text())"));

        string child = await silo.Api.SubmitAsync(Mixed, $"?continue={id}&evaluations=5");
        await tab.Page.GoToAsync(new Uri(silo.Site, $"/studies/{child}").AbsoluteUri);
        await tab.ShowsAsync("continues another, and took over its 4 trials");
        await tab.ShowsAsync("4 trials.", "#trials");
        (await silo.Api.PostAsync($"{child}/cancel")).Expect(200);
    }

    [Fact]
    public async Task A_hundred_thousand_trials_come_after_the_first_paint_once_each_and_sort_as_a_whole()
    {
        string id = await silo.Api.SubmitAsync(Api.Samples.Quick, "?algorithm=random&evaluations=100000");
        StudyResult result = await silo.Api.ResultAsync(id);
        await using Tab tab = await browser.OpenAsync(silo, "/new");
        await tab.Page.EvaluateExpressionOnNewDocumentAsync("""
            const usual = fetch;
            const released = new Promise((resolve) => (globalThis.release = resolve));
            globalThis.fetch = async (url, more) => (url.includes("/trials?") && await released, usual(url, more));
            """);
        await tab.Page.GoToAsync(new Uri(silo.Site, $"/studies/{id}").AbsoluteUri);
        await tab.UntilAsync($"() => document.querySelector('#convergence') && {Plot}");
        await tab.ShowsAsync("Loading", "#trials");

        await tab.Page.EvaluateExpressionAsync("release()");
        await tab.ShowsAsync("100,000 trials, computed again", "#trials");
        await tab.ShowsAsync("that overlap others are left out", "#convergence");

        Assert.Equal(100, tab.Requests.Count(url => url.Contains("/trials?", StringComparison.Ordinal)));
        long[] dots = await tab.EvaluateAsync<long[]>(
            $"{Plot}.data.datasets.find((set) => set.label === 'Feasible').data.map((dot) => dot.x)");
        Assert.InRange(dots.Length, 500, 16_000);
        Assert.Subset(dots.ToHashSet(), result.History.Select(point => point.Evaluations).ToHashSet());
        Assert.StartsWith("100000 99999 ", await SortAsync(tab, "Trial", "descending"), StringComparison.Ordinal);
        Assert.Equal(
            result.History[^1].Evaluations.ToString(CultureInfo.InvariantCulture),
            (await SortAsync(tab, "Value", "ascending")).Split(' ')[0]);
    }

    [Fact]
    public async Task Hundreds_of_variables_get_a_few_plots_and_a_costly_study_names_the_command()
    {
        const string Wide = """
            objective = { benchmark = "rastrigin", dimension = 300 }
            search = { algorithm = "random" }
            """;
        string id = await silo.Api.SubmitAsync(Wide, "?evaluations=200");
        await using Tab tab = await browser.OpenAsync(silo, $"/studies/{id}");
        await tab.ShowsAsync("the first 11 of 300 variables", "#parallel");
        await tab.Page.SelectAsync("#slices select", "x[300]");

        Assert.Equal("x[300] x[2] x[3] x[4]", await tab.EvaluateAsync<string>("""
            [...document.querySelectorAll("#slices canvas")]
              .map((canvas) => Chart.getChart(canvas).options.scales.x.title.text).join(" ")
            """));

        string costly = await silo.Api.SubmitAsync(Wide, "?evaluations=5000");
        await tab.Page.GoToAsync(new Uri(silo.Site, $"/studies/{costly}").AbsoluteUri);
        await tab.ShowsAsync($"chaosopt trials {costly}", "#trials");
        Assert.DoesNotContain(tab.Requests, url => url.Contains($"{costly}/trials", StringComparison.Ordinal));
    }

    /// <summary>Sorts by keyboard, and gives the numbers of the trials in view.</summary>
    private static async Task<string> SortAsync(Tab tab, string title, string order)
    {
        await tab.Page.EvaluateFunctionAsync(
            "title => [...document.querySelectorAll('#trials th button')].find(b => b.textContent === title).focus()",
            title);
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.ShowsAsync(title, $"#trial-table [aria-sort={order}]");
        return await tab.EvaluateAsync<string>(
            "[...document.querySelectorAll('#trial-table tbody th')].map((cell) => cell.innerText).join(' ')");
    }
}
