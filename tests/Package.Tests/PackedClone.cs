using System.Security;

namespace ChaosOpt.Package.Tests;

/// <summary>
/// What a newcomer has after cloning, packing and installing, all in a temporary folder. The user's cache of packages
/// is only read, and never for one of ChaosOpt's own.
/// </summary>
public sealed class PackedClone : IAsyncLifetime
{
    private static readonly string UsersCache = BuildPath.Of("PackageCache");

    /// <summary>Its name has a space, as people's folders do.</summary>
    public string Packages => Workspace.PathOf("my packages");

    public string Tool => Workspace.PathOf(Path.Combine("tool", "chaosopt"));

    internal Workspace Workspace { get; } = new();

    public string Source(string path) => Workspace.PathOf(Path.Combine("my clone", path));

    public async ValueTask InitializeAsync()
    {
        await CloneAsync();
        ReuseImages();

        // The analyzers have seen this code in the build of the tests.
        await RunAsync(
            [CliProcess.Dotnet, "pack", "ChaosOpt.sln", "-o", Packages, "-p:RunAnalyzers=false"],
            Source(""),
            ("NUGET_FALLBACK_PACKAGES", UsersCache));

        Workspace.Write("nuget.config", "<configuration><packageSources><clear /></packageSources></configuration>");
        await DotnetAsync("", "tool", "install", "ChaosOpt.Cli", "--tool-path", "tool", "--source", Packages);
    }

    /// <summary>Builds a program that references one package, and gives its command line.</summary>
    public async Task<string[]> BuildAsync(string package, string program)
    {
        string name = $"Uses{package.Split('.')[^1]}";
        Directory.CreateDirectory(Workspace.PathOf(name));
        Workspace.Write($"{name}/Program.cs", program);
        Workspace.Write($"{name}/{name}.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="{package}" Version="*" /></ItemGroup>
            </Project>
            """);
        Workspace.Write($"{name}/nuget.config", $"""
            <configuration>
              <packageSources>
                <clear />
                <add key="packed" value="{SecurityElement.Escape(Packages)}" />
                <add key="others" value="{SecurityElement.Escape(UsersCache)}" />
              </packageSources>
              <packageSourceMapping>
                <packageSource key="packed"><package pattern="ChaosOpt.*" /></packageSource>
                <packageSource key="others"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
        await DotnetAsync(name, "build", "-o", "out");
        return [CliProcess.Dotnet, Workspace.PathOf($"{name}/out/{name}.dll")];
    }

    public ValueTask DisposeAsync()
    {
        // Git's objects are read-only, and Windows refuses to delete such files.
        foreach (string file in Directory.EnumerateFiles(Workspace.Folder, "*", SearchOption.AllDirectories))
        {
            new FileInfo(file).IsReadOnly = false;
        }

        Workspace.Dispose();
        return default;
    }

    /// <summary>Runs a command line, which must succeed.</summary>
    internal async Task<Outcome> RunAsync(
        string[] command, string? folder = null, params (string Name, string Value)[] environment)
    {
        (string, string)[] isolated =
        [
            ("NUGET_PACKAGES", Workspace.PathOf("cache")),
            ("NUGET_FALLBACK_PACKAGES", ""),
            ("NUGET_HTTP_CACHE_PATH", Workspace.PathOf("http-cache")),
            ("MSBUILDDISABLENODEREUSE", "1"),
            ("npm_config_logs_max", "0"),

            // Each of these would ask a server.
            ("NuGetAudit", "false"),
            ("DOTNET_NUGET_SIGNATURE_VERIFICATION", "false"),
            ("DOTNET_CLI_TELEMETRY_OPTOUT", "1"),
            ("DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE", "true"),
            ("npm_config_update_notifier", "false"),
        ];
        using var process = new CliProcess(command, folder ?? Workspace.Folder, [.. isolated, .. environment]);
        return (await process.EndAsync(TimeSpan.FromMinutes(10))).Expect(0);
    }

    private Task<Outcome> DotnetAsync(string folder, params string[] arguments) => RunAsync(
        [CliProcess.Dotnet, .. arguments],
        Workspace.PathOf(folder),
        ("DOTNET_CLI_HOME", Workspace.PathOf("home")),
        ("DOTNET_ADD_GLOBAL_TOOLS_TO_PATH", "false"),
        ("DOTNET_GENERATE_ASPNET_CERTIFICATE", "false"));

    /// <summary>The checkout is committed as it stands, so it may have changes, or be no repository at all.</summary>
    private async Task CloneAsync()
    {
        string origin = Workspace.PathOf("origin.git");
        string[] there = ["--git-dir", origin, "--work-tree", BuildPath.Of("Checkout")];
        await GitAsync("init", "--bare", origin);
        await GitAsync([.. there, "add", "--all"]);
        await GitAsync([.. there, "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "All"]);
        await GitAsync("clone", new Uri(origin).AbsoluteUri, Source(""));
    }

    /// <summary>Others' assemblies take long to precompile, and the checkout's build has done just that.</summary>
    private void ReuseImages()
    {
        const string Images = "src/Cli/obj/images";
        string built = Path.Combine(BuildPath.Of("Checkout"), Images);
        string[] files = Directory.Exists(built) ? Directory.GetFiles(built, "*", SearchOption.AllDirectories) : [];
        foreach (string file in files)
        {
            if (!Path.GetFileName(file).StartsWith("ChaosOpt", StringComparison.OrdinalIgnoreCase))
            {
                var copy = new FileInfo(Path.Combine(Source(Images), Path.GetRelativePath(built, file)));
                copy.Directory!.Create();
                File.Copy(file, copy.FullName);
            }
        }
    }

    private Task<Outcome> GitAsync(params string[] arguments) =>
        RunAsync(["git", .. arguments], null, ("GIT_CONFIG_GLOBAL", Workspace.PathOf("no-settings")));
}
