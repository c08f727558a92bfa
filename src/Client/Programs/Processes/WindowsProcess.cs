using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.Versioning;

namespace ChaosOpt.Client.Programs.Processes;

/// <summary>A program on Windows, where its tree is its living descendants.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsProcess : IChildProcess
{
    private readonly Process process;

    public WindowsProcess(Launch launch)
    {
        var start = new ProcessStartInfo(launch.File, launch.Arguments)
        {
            WorkingDirectory = launch.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNewProcessGroup = true,
        };
        foreach ((string name, string value) in launch.Environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        (Id, Input) = (process.Id, process.StandardInput.BaseStream);
        (Output, Error) = (process.StandardOutput.BaseStream, process.StandardError.BaseStream);
        Exit = WaitAsync();
    }

    public int Id { get; }

    public Stream Input { get; }

    public Stream Output { get; }

    public Stream Error { get; }

    public Task<int> Exit { get; }

    public Task EndTreeAsync()
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is Win32Exception or AggregateException or InvalidOperationException)
        {
            // What is left has other rights than this process, or is ending already.
        }

        return Task.CompletedTask;
    }

    public void EndLeftovers()
    {
    }

    public void Dispose() => Array.ForEach<IDisposable>([Input, Output, Error, process], each => each.Dispose());

    private async Task<int> WaitAsync()
    {
        await process.WaitForExitAsync().ConfigureAwait(false);
        return process.ExitCode;
    }
}
