using ChaosOpt.Docs.Tests;

[assembly: AssemblyFixture(typeof(LoneSilo))]

namespace ChaosOpt.Docs.Tests;

/// <summary>The silo that the pages tell the reader to start, on free ports and only once it is needed.</summary>
public sealed class LoneSilo : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly Lazy<Task<SiloProcess>> silo;

    public LoneSilo() => silo = new(() => SiloProcess.StartAsync(workspace.Folder, []));

    public async Task<string> GatewayAsync() => (await silo.Value).Gateway;

    public void Dispose()
    {
        if (silo is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            silo.Value.Result.Dispose();
        }

        workspace.Dispose();
    }
}
