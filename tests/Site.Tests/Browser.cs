using PuppeteerSharp;

[assembly: AssemblyFixture(typeof(ChaosOpt.Site.Tests.Browser))]

namespace ChaosOpt.Site.Tests;

/// <summary>One headless Chromium for all the tests, started when the first of them opens a tab.</summary>
public sealed class Browser : IAsyncDisposable
{
    private const string Setting = "TEST_CHROMIUM";
    private const string Missing = $"No Chromium is on the PATH, and {Setting} names none.";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private static readonly string? Program = Environment.GetEnvironmentVariable(Setting) is [_, ..] named
        ? named
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);

    private readonly Lazy<Task<IBrowser>> chromium = new(() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Program,
        Headless = true,
        Timeout = Tab.Patience,
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--no-proxy-server",

            // A page that does ask for something outside fails its test, and reaches nothing.
            "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost\"",

            // Chromium refuses to start as root with its sandbox.
            .. OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    }));

    /// <summary>Opens a page of a silo, or a report by its <c>file:</c> address, with storage of its own.</summary>
    internal async Task<Tab> OpenAsync(Uri address, int width = 1280, bool dark = false)
    {
        Assert.SkipWhen(Program is null && Environment.GetEnvironmentVariable("CI") is null or "", Missing);
        Assert.True(Program is not null, Missing);

        IBrowserContext context = await (await chromium.Value).CreateBrowserContextAsync();
        var tab = new Tab(await context.NewPageAsync(), address);
        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        await tab.SetThemeAsync(dark);
        await tab.Page.GoToAsync(address.AbsoluteUri);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        if (chromium.IsValueCreated && chromium.Value.IsCompletedSuccessfully)
        {
            await (await chromium.Value).DisposeAsync();
        }
    }
}
