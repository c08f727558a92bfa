[assembly: AssemblyFixture(typeof(ChaosOpt.Site.Tests.SharedSilo))]

namespace ChaosOpt.Site.Tests;

/// <summary>
/// One <c>chaosopt silo</c> on SQLite for all the tests, which take it in their constructors. They run side by side,
/// so each keeps to studies of its own, and ends those that would run on.
/// </summary>
public sealed class SharedSilo : IAsyncLifetime
{
    internal SiloProcess Process { get; private set; } = null!;

    /// <summary>Its page, as <c>http://127.0.0.1:port/</c>.</summary>
    public Uri Site => Process.Site;

    internal ApiClient Api { get; private set; } = null!;

    /// <summary>The folder in which it runs.</summary>
    internal Workspace Workspace { get; } = new();

    public async ValueTask InitializeAsync()
    {
        Process = await SiloProcess.StartAsync(Workspace.Folder, ["--max-running", "100"]);
        Api = new ApiClient(Site);
    }

    public ValueTask DisposeAsync()
    {
        Api?.Dispose();
        Process?.Dispose();
        Workspace.Dispose();
        return default;
    }
}
