using System.Net;
using System.Text.RegularExpressions;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>A real <c>chaosopt silo</c> that is ready. It is killed on disposal if it still runs.</summary>
internal sealed partial class SiloProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    private SiloProcess(CliProcess process, string readyLine)
    {
        (Process, ReadyLine) = (process, readyLine);
        GroupCollection found = Ready().Match(readyLine).Groups;
        (Address, Gateway, Site) = (found[1].Value, found[2].Value, new Uri(found[3].Value));
    }

    public CliProcess Process { get; }

    public string ReadyLine { get; }

    /// <summary>Its address among silos, as <c>127.0.0.1:port</c>.</summary>
    public string Address { get; }

    /// <summary>What <c>--gateway</c> takes.</summary>
    public string Gateway { get; }

    public Uri Site { get; }

    /// <summary>What it has logged so far.</summary>
    public string Log => Process.Error;

    /// <summary>The flags that would start another silo on the same ports.</summary>
    public string[] Ports =>
        ["--silo-port", Address.Split(':')[1], "--gateway-port", Gateway.Split(':')[1], "--http-port", $"{Site.Port}"];

    /// <summary>Starts one without waiting for it: on free ports and one thread, unless it is told otherwise.</summary>
    public static CliProcess Launch(string folder, string[] arguments, params (string, string)[] environment) =>
        Launch(CliProcess.Command, folder, arguments, environment);

    /// <summary>Likewise with another build of the command.</summary>
    public static CliProcess Launch(
        string command, string folder, string[] arguments, (string, string)[] environment) => new(
        [CliProcess.Dotnet, command, "silo", .. arguments],
        folder,
        [
            ("CHAOSOPT_SILO_PORT", "0"),
            ("CHAOSOPT_GATEWAY_PORT", "0"),
            ("CHAOSOPT_HTTP_PORT", "0"),
            ("CHAOSOPT_THREADS", "1"),

            // A developer's own cluster is no place for a test's silo.
            ("CHAOSOPT_DATABASE", ""),
            .. environment,
        ]);

    /// <summary>Starts one of the usual build, and waits until it is ready.</summary>
    public static Task<SiloProcess> StartAsync(
        string folder, string[] arguments, params (string, string)[] environment) =>
        ReadyAsync(Launch(folder, arguments, environment));

    public static async Task<SiloProcess> ReadyAsync(CliProcess process)
    {
        Task<string?> line = process.Output.ReadLineAsync();
        await Task.WhenAny(line.WaitAsync(Patience));
        if (line.IsCompletedSuccessfully && await line is { } text && Ready().IsMatch(text))
        {
            return new SiloProcess(process, text);
        }

        process.Dispose();
        throw new InvalidOperationException($"The silo did not get ready. It said: {process.Error}");
    }

    /// <summary>Asks <c>/health/live</c> or <c>/health/ready</c>.</summary>
    public async Task<HttpStatusCode> HealthAsync(string kind)
    {
        using HttpResponseMessage response = await Http.GetAsync(new Uri(Site, $"health/{kind}"));
        return response.StatusCode;
    }

    /// <summary>The body of its answer, whatever the status.</summary>
    public async Task<string> GetAsync(string path)
    {
        using HttpResponseMessage response = await Http.GetAsync(new Uri(Site, path));
        return await response.Content.ReadAsStringAsync();
    }

    /// <summary>Sends a signal such as KILL or TERM, and gives the exit code.</summary>
    public Task<int> EndAsync(string signal)
    {
        Process.Signal(signal);
        return Process.ExitCodeAsync();
    }

    public void Dispose() => Process.Dispose();

    [GeneratedRegex("^ready: silo ([^,]+), gateway ([^,]+), (http://[^,]+),")]
    private static partial Regex Ready();
}
