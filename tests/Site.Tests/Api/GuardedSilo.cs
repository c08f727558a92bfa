namespace ChaosOpt.Site.Tests.Api;

/// <summary>A silo whose HTTP port is open on every address, with a token. Tests reach it through loopback.</summary>
public sealed class GuardedSilo : IAsyncLifetime
{
    public const string PublicUrl = "https://opt.example";

    public static readonly string Token = Guid.NewGuid().ToString();

    private readonly Workspace workspace = new();

    internal SiloProcess Process { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        workspace.Write("token.txt", $"\uFEFF{Token}\r\n");
        Process = await SiloProcess.StartAsync(
            workspace.Folder,
            ["--http-listen", "0.0.0.0", "--http-token-file", "token.txt", "--public-url", PublicUrl],
            ("Logging__LogLevel__Microsoft.AspNetCore", "Trace"));
    }

    public ValueTask DisposeAsync()
    {
        Process?.Dispose();
        workspace.Dispose();
        return default;
    }
}
