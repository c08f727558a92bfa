using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using static ChaosOpt.Site.Tests.Pages.PageSteps;

namespace ChaosOpt.Site.Tests.Pages;

public sealed class LiveStudyTests(SharedSilo silo, Browser browser)
{
    private const string Reach = $"({Plot}?.data.datasets[0].data.at(-1).x ?? 0)";

    [Fact]
    public async Task A_study_is_submitted_advances_on_its_plot_pauses_is_cancelled_and_is_deleted()
    {
        await using Tab tab = await browser.OpenAsync(silo, "/new");
        await tab.PasteAsync(
            """
            name = "watched"
            objective = { benchmark = "rastrigin", dimension = 30 }
            search = { algorithm = "caamm", islands = 2 }
            stop = { time = "5m" }
            """);
        await tab.GoAsync(() => tab.Page.ClickAsync("[type=submit]"));
        string id = new Uri(tab.Page.Url).Segments[^1];

        await tab.UntilAsync($"() => document.querySelector('#convergence') && {Reach} > 0");
        double reach = await tab.EvaluateAsync<double>(Reach);
        await tab.Page.EvaluateExpressionAsync(
            "hold.focus(), getSelection().selectAllChildren(document.querySelector('.heading code')), scrollTo(0, 40)");
        await tab.UntilAsync($"reach => {Reach} > reach", reach);
        Assert.Equal($"hold {id} 40", await tab.EvaluateAsync<string>(
            "`${document.activeElement.id} ${getSelection()} ${scrollY}`"));
        Assert.Equal(
            new[] { "Overall", "Island 1", "Island 2" },
            await tab.EvaluateAsync<string[]>($"{Plot}.data.datasets.map(each => each.label)"));
        await tab.ShowsAsync($"{silo.Process.Address}\tcoordinator, belief space, islands 1–2");

        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.ShowsAsync("paused", "h1");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.ShowsAsync("running", "h1");
        await tab.Page.ClickAsync("#cancel");
        await tab.ShowsAsync("Cancel watched?", "dialog");
        await tab.Page.ClickAsync("#confirm");
        await tab.ShowsAsync("cancelled", "h1");

        StudyResult result = await silo.Api.ResultAsync(id);
        Assert.Equal(StudyStatus.Cancelled, result.Status);
        Assert.Equal(result.Evaluations, await tab.EvaluateAsync<long>(Reach));
        Assert.Equal(new[] { 2, 2 }, await tab.EvaluateAsync<int[]>(
            "[...document.querySelectorAll('#beliefs canvas')].map(c => Chart.getChart(c).data.datasets.length)"));

        // Longer than the page waits between two questions.
        int requests = tab.Requests.Count;
        await Task.Delay(2000, TestContext.Current.CancellationToken);
        Assert.Equal(requests, tab.Requests.Count);

        await tab.Page.ClickAsync("#delete");
        await tab.Page.Keyboard.PressAsync("Enter");
        (await silo.Api.GetAsync(id)).Expect(200);
        await tab.Page.ClickAsync("#delete");
        await tab.GoAsync(() => tab.Page.ClickAsync("#confirm"));
        (await silo.Api.GetAsync(id)).Expect(404);
    }

    [Fact]
    public async Task A_lost_connection_is_shown_and_mends_itself_and_a_deleted_study_is_not_found()
    {
        string id = await silo.Api.SubmitAsync(Waiting);
        await using Tab tab = await browser.OpenAsync(silo, $"/studies/{id}");
        tab.Excuse("ERR_INTERNET_DISCONNECTED");
        tab.Excuse("status of 404");
        await tab.ShowsAsync($"chaosopt work {id} -- PROGRAM");

        await tab.Page.SetOfflineModeAsync(true);
        await tab.ShowsAsync("The silo cannot be reached", "#connection");
        await tab.Page.ClickAsync("#hold");
        await tab.ShowsAsync("Could not pause the study", "dialog");
        (await silo.Api.PostAsync($"{id}/pause")).Expect(200);
        await tab.Page.SetOfflineModeAsync(false);
        await tab.ShowsAsync("paused", "h1");
        Assert.Empty(await tab.TextAsync("#connection"));

        (await silo.Api.DeleteAsync(id)).Expect(204);
        await tab.ShowsAsync("No such study");
    }

    [Fact]
    public async Task The_page_of_a_run_offers_nothing_that_needs_a_gateway()
    {
        using var workspace = new Workspace();
        await using EmbeddedRun run = await EmbeddedRun.StartAsync(
            StudyPlan.Create(StudyFile.Parse(Waiting)),
            new EmbeddedRunOptions { Store = workspace.PathOf("store"), HttpPort = 0 });
        await using Tab tab = await browser.OpenAsync(run.Page!);

        await tab.ShowsAsync($"python3 worker.py {new Uri(run.Page!, $"{ApiClient.Studies}/{run.Id}")}");
        Assert.DoesNotMatch("chaosopt work|Silos", await tab.TextAsync());
    }

    [Fact]
    public async Task Names_choices_and_failures_stay_text_and_fit_a_narrow_window()
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        string id = await silo.Api.SubmitAsync(
            $$"""
            name = "{{Markup}} study"
            objective = { external = true }
            variables = { x = [0, 1], y = [0, 1], alloy = { choices = ["{{Markup}} a", "{{Markup}} b"] } }
            search = { algorithm = "random" }
            stop = { evaluations = 2 }
            """);
        await using Tab tab = await browser.OpenAsync(silo, $"/studies/{id}", width: 360);

        await silo.Api.AnswerAsync(id, $"{Markup} worker", "\"value\": 1");
        await tab.ShowsAsync($"{Markup} worker", "th");
        await silo.Api.AnswerAsync(id, $"{Markup} worker", $"\"failure\": \"{Markup} failure\"");
        await tab.ShowsAsync($"{Markup} failure", "#message");
        await tab.ShowsAsync($"{Markup} study", "h1");
        await tab.ShowsAsync(Markup, "#variables mark");
        await AssertPlainAsync();

        await tab.Page.GoToAsync(new Uri(silo.Site, "/?limit=200").AbsoluteUri);
        await tab.ShowsAsync($"{Markup} study", "a");
        await AssertPlainAsync();

        async Task AssertPlainAsync() => Assert.Equal(new[] { 0, 360 }, await tab.EvaluateAsync<int[]>(
            "[document.querySelectorAll('main img').length, document.documentElement.scrollWidth]"));
    }

    [Fact]
    public async Task The_list_has_pages_which_the_back_button_walks_and_its_states_are_live()
    {
        string[] ids = [await silo.Api.SubmitAsync(Waiting), await silo.Api.SubmitAsync(Waiting)];
        await using Tab tab = await browser.OpenAsync(silo, "/?limit=1");
        await tab.TextAsync("[rel=next]");
        await tab.GoAsync(() => tab.Page.EvaluateExpressionAsync("document.querySelector('[rel=next]').click()"));
        await tab.ShowsAsync("Newest");
        Assert.Contains("cursor=", tab.Page.Url, StringComparison.Ordinal);
        await tab.Page.EvaluateExpressionAsync("history.back()");
        await tab.UntilAsync(
            "() => location.search === '?limit=1' && document.querySelectorAll('.studies tbody tr').length === 1");

        await tab.Page.GoToAsync(new Uri(silo.Site, "/?limit=200").AbsoluteUri);
        await tab.ShowsAsync("running", $"[data-key='{ids[0]}']");
        (await silo.Api.PostAsync($"{ids[0]}/cancel")).Expect(200);
        (await silo.Api.DeleteAsync(ids[1])).Expect(204);
        await tab.ShowsAsync("cancelled", $"[data-key='{ids[0]}']");
        await tab.UntilAsync("id => !document.body.innerText.includes(id)", ids[1]);
    }
}
