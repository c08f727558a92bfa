using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace ChaosOpt.Cli.Tests;

/// <summary>A real <c>chaosopt</c> process. It is killed on disposal if it still runs.</summary>
internal sealed class CliProcess : IDisposable
{
    /// <summary>Only a hang takes this long, however loaded the machine is.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly StringBuilder error = new();
    private readonly Task errorRead;
    private Task<string>? outputRead;

    public CliProcess(string folder, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
        : this([Dotnet, Command, .. arguments], folder, environment)
    {
    }

    /// <summary>Starts any command line, such as that of an installed tool.</summary>
    public CliProcess(string[] command, string folder, params (string Name, string Value)[] environment)
    {
        // A shell's background job ignores SIGINT, and its children would inherit that.
        command = OperatingSystem.IsLinux() ? ["env", "--default-signal=INT", .. command] : command;
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        errorRead = ReadErrorAsync();
    }

    public static string Dotnet => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    /// <summary>The command's own build, which is precompiled, unlike the assemblies beside the tests.</summary>
    public static string Command => BuildPath.Of("Command");

    public StreamWriter Input => process.StandardInput;

    /// <summary>Standard output, for a test that reads it as it comes.</summary>
    public StreamReader Output => process.StandardOutput;

    /// <summary>What it has written to standard error so far.</summary>
    public string Error
    {
        get
        {
            lock (error)
            {
                return error.ToString();
            }
        }
    }

    /// <summary>Waits until something holds, and fails if the process ends first.</summary>
    public async Task WaitUntilAsync(Func<bool> condition)
    {
        long start = Stopwatch.GetTimestamp();
        while (!condition())
        {
            Assert.False(errorRead.IsCompleted && !condition(), $"The process ended too early. It said: {Error}");
            Assert.True(Stopwatch.GetElapsedTime(start) < Patience, $"The process hangs. It said: {Error}");
            await Task.Delay(10);
        }
    }

    /// <summary>Sends a signal, such as INT or KILL.</summary>
    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        string id = process.Id.ToString(CultureInfo.InvariantCulture);
        using var kill = Process.Start("sh", ["-c", "kill -s \"$0\" \"$1\"", name, id]);
        kill.WaitForExit();
        Assert.Equal(0, kill.ExitCode);
    }

    public async Task<int> ExitCodeAsync(TimeSpan? patience = null)
    {
        await Task.WhenAll(process.WaitForExitAsync(), errorRead).WaitAsync(patience ?? Patience);
        return process.ExitCode;
    }

    /// <summary>Closes its input, and waits for its end.</summary>
    public async Task<Outcome> EndAsync(TimeSpan? patience = null)
    {
        outputRead ??= Output.ReadToEndAsync();
        Input.Close();
        return new Outcome(await ExitCodeAsync(patience), await outputRead, Error);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private async Task ReadErrorAsync()
    {
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            lock (error)
            {
                error.Append(line).Append('\n');
            }
        }
    }
}
