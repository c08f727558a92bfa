using System.Text.Json.Nodes;

namespace ChaosOpt.Site.Tests.Pages;

/// <summary>What the page's tests do again and again.</summary>
internal static class PageSteps
{
    /// <summary>A study that stands still until a test answers for it, and so costs nothing meanwhile.</summary>
    public const string Waiting = "[objective]\nexternal = true\n[variables]\nx = [0, 1]\n";

    /// <summary>The convergence plot's chart, as an expression.</summary>
    public const string Plot = "Chart.getChart(document.querySelector('#convergence canvas'))";

    public static Task<Tab> OpenAsync(this Browser browser, SharedSilo silo, string path, int width = 1280) =>
        browser.OpenAsync(new Uri(silo.Site, path), width);

    /// <summary>Replaces the form's text as pasting would.</summary>
    public static async Task PasteAsync(this Tab tab, string text)
    {
        await tab.TextAsync("#study");
        await tab.Page.EvaluateExpressionAsync("study.focus(), study.select()");
        await tab.Page.Keyboard.SendCharacterAsync(text);
    }

    /// <summary>Does something that opens another address, and waits for that page.</summary>
    public static Task GoAsync(this Tab tab, Func<Task> step) =>
        Task.WhenAll(tab.Page.WaitForNavigationAsync(), step());

    /// <summary>Answers a trial for each of these members of an answer, such as <c>"value": 3</c>.</summary>
    public static async Task AnswerAsync(this ApiClient api, string id, string worker, params string[] answers)
    {
        string name = $"\"worker\": \"{worker}\"";
        foreach (string answer in answers)
        {
            JsonNode trial = (await api.PostAsync($"{id}/lease", $"{{{name}}}")).Expect(200)["trials"]![0]!;
            (await api.PostAsync($"{id}/answer", $"{{{name}, \"trial\": \"{trial["id"]}\", {answer}}}")).Expect(200);
        }
    }
}
