using System.Diagnostics;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary><c>deploy/local</c> on a folder of its own. Whatever it started is taken down on disposal.</summary>
internal sealed class LocalScript : IAsyncDisposable
{
    private static readonly string Script = Path.Combine(BuildPath.Of("Checkout"), "deploy", "local");

    public LocalScript() => Assert.SkipWhen(OperatingSystem.IsWindows(), "The script needs a Unix shell.");

    /// <summary>Its name has a space, as people's folders do.</summary>
    public string Folder { get; } = Path.Combine(Path.GetTempPath(), $"chaosopt local {Guid.NewGuid():N}");

    /// <summary>Runs a line of bash, in which <c>$1</c> and on are the arguments.</summary>
    public static async Task<Outcome> ShellAsync(string line, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo("bash", ["-c", line, "bash", .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // At this level Orleans lists its options, where a password would show.
            Environment = { ["CHAOSOPT_LOG_LEVEL"] = "information", ["OTEL_EXPORTER_OTLP_TIMEOUT"] = "30000" },
        })!;
        (Task<string> output, Task<string> error) =
            (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await Task.WhenAll(process.WaitForExitAsync(), output, error).WaitAsync(TimeSpan.FromMinutes(10));
        return new Outcome(process.ExitCode, await output, await error);
    }

    public Task<Outcome> RunAsync(string command, params string[] options) =>
        ShellAsync("bash \"$@\"", [Script, command, "--dir", Folder, .. options]);

    /// <summary>Brings up the executable under test on free ports. The script itself installs the dashboard.</summary>
    public async Task<Outcome> UpAsync(params string[] options)
    {
        string[] chosen = ["database", "dashboard", "otlp", "otlp-http"];
        Outcome outcome = await RunAsync(
            "up",
            [
                "--chaosopt", Path.ChangeExtension(CliProcess.Command, null),
                "--silo-port=0", "--gateway-port=0", "--http-port=0",
                .. chosen.Select(name => $"--{name}-port={FreePort.Next()}"),
                .. options,
            ]);
        bool lacking = outcome.Code != 0 && outcome.Error.Contains(" installed", StringComparison.Ordinal);
        Assert.SkipWhen(lacking && Environment.GetEnvironmentVariable("CI") is null or "", outcome.Error);
        return outcome;
    }

    public async ValueTask DisposeAsync()
    {
        (await RunAsync("down")).Expect(0);
        if (Directory.Exists(Folder))
        {
            Directory.Delete(Folder, recursive: true);
        }
    }
}
