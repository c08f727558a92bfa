using System.Collections.Concurrent;
using PuppeteerSharp;

namespace ChaosOpt.Site.Tests;

/// <summary>An open page. Disposing it fails the test if it logged an error or asked for anything outside.</summary>
internal sealed class Tab : IAsyncDisposable
{
    /// <summary>In milliseconds; enough for a machine that other tests keep busy.</summary>
    public const int Patience = 90_000;

    private readonly ConcurrentQueue<string> faults = new();
    private readonly List<string> excuses = [];

    public Tab(IPage page, Uri address)
    {
        Page = page;
        page.DefaultTimeout = page.DefaultNavigationTimeout = Patience;
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Error += (_, crash) => faults.Enqueue(crash.Error);
        page.Console += (_, line) =>
        {
            if (line.Message.Type == ConsoleType.Error)
            {
                faults.Enqueue($"{line.Message.Text} {line.Message.Location?.URL}");
            }
        };

        string inside = address.IsFile ? address.AbsoluteUri : new Uri(address, "/").AbsoluteUri;
        page.Request += (_, sent) =>
        {
            string url = sent.Request.Url;
            if (url.Split(':')[0] is not ("data" or "blob"))
            {
                Requests.Enqueue(url);
                if (!url.StartsWith(inside, StringComparison.Ordinal))
                {
                    faults.Enqueue($"An outside request: {url}");
                }
            }
        };
    }

    public IPage Page { get; }

    /// <summary>Every address that it has asked for.</summary>
    public ConcurrentQueue<string> Requests { get; } = new();

    /// <summary>Excuses errors with these words. Chromium logs every refusal, such as "status of 404".</summary>
    public void Excuse(string words) => excuses.Add(words);

    public Task SetThemeAsync(bool dark) => Page.EmulateMediaFeaturesAsync(
        [new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = dark ? "dark" : "light" }]);

    public Task<T> EvaluateAsync<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    /// <summary>The visible text of the first element that matches, once there is one.</summary>
    public async Task<string> TextAsync(string selector = "body")
    {
        await UntilAsync("selector => document.querySelector(selector)", selector);
        return await Page.EvaluateFunctionAsync<string>("s => document.querySelector(s).innerText", selector);
    }

    /// <summary>Waits until an element that matches shows these words.</summary>
    public Task ShowsAsync(string words, string selector = "body") => UntilAsync(
        "(words, selector) => [...document.querySelectorAll(selector)].some(e => e.innerText.includes(words))",
        words, selector);

    /// <summary>Waits until a JavaScript function gives something true.</summary>
    public async Task UntilAsync(string function, params object[] arguments)
    {
        try
        {
            await Page.WaitForFunctionAsync(function, new WaitForFunctionOptions { PollingInterval = 50 }, arguments);
        }
        catch (WaitTaskTimeoutException)
        {
            string shown = await EvaluateAsync<string>("document.body.innerText");
            string logged = string.Join('\n', faults);
            Assert.Fail($"Never true: {function} of {string.Join(", ", arguments)}\n{logged}\n{shown}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        string[] found = [.. faults.Where(fault => !excuses.Any(fault.Contains))];
        await Page.BrowserContext.CloseAsync();
        Assert.True(found is [], string.Join('\n', found));
    }
}
